"""The page on which a user reviews what the detectors found in a corpus."""
