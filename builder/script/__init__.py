"""Choosing what to record: text, then sentences, then their sounds, then a greedy choice."""
