"""What a change to a voice alters, and what a text covers."""
