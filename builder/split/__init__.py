"""Cuts long recordings into clips, and finds the words of each."""
