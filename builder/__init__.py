"""Recordings in, voice out; one module or folder a stage. Not public API."""
