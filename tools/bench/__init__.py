"""Times Sayso and its peers in one process, on the same sentences."""
