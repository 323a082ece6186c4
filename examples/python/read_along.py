"""Speaks text while it is still arriving, as a chat model's answer does, and prints each word.

python read_along.py answer.wav < answer.txt
"""

import sys
import wave

import sayso

with sayso.Voice() as voice, wave.open(sys.argv[1], "wb") as sound:
    sound.setparams((1, 2, voice.sample_rate, 0, "NONE", ""))
    for chunk in voice.stream(sys.stdin):
        sound.writeframes(chunk.samples.tobytes())
        for word in chunk.words:
            print(f"{word.start / chunk.sample_rate:6.2f}  {word.spelling}", flush=True)
