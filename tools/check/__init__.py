"""The page on which a corpus is reviewed."""
