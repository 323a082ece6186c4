"""Cleans home recordings."""
