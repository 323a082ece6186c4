"""Files on disk: the voice, corpus layouts, labels and dictionaries. Not public API."""
