"""Banks the speaker's own names and phrases, which the voice then plays as they were recorded.

The bank has its own audio and its own codec, so detectors, preselection and shrinking never reach
it. runtime/src/bank/layout.h lists its sections.
"""
