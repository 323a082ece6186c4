"""Compiles a dictionary and a phone set into a language. See docs/pronunciation.md."""
