"""Measures one recording: level, spectrum, F0 and pitch marks."""
