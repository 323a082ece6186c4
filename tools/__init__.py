"""The command line, benchmarks, reports and servers. Only the commands are public."""
