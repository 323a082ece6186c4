"""Finds what should not go into a voice."""
