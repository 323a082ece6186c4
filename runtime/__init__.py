"""The C engine, and the Python classes that speak with it. Import those from `sayso`."""
