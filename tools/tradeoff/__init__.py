"""Measures what size costs in speed and quality, and reports it."""
