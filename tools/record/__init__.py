"""The recording studio: a page on this machine that fills a corpus folder, a take at a time."""
