"""Takes for the studio: the bundled voice in a quiet room, ready for faults to be planted."""

import functools
import io

import numpy as np
import soundfile

import sayso

RATE = 16_000


@functools.cache
def speech(text):
    """At an RMS of 0.05."""
    samples = sayso.Voice().say(text, sample_rate=RATE).samples.astype(float)
    sounding = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())
    samples = samples[sounding[0] : sounding[-1]]
    return 0.05 * samples / samples.std()


def in_room(samples, *, noise=1e-4, before=0.4, after=0.5, seed=0):
    padded = np.pad(samples, (round(before * RATE), round(after * RATE)))
    return padded + np.random.default_rng(seed).normal(0, noise, len(padded))


def wav(samples):
    soundfile.write(file := io.BytesIO(), np.clip(samples, -1, 1), RATE, "PCM_16", format="WAV")
    return file.getvalue()


def take(text, **room):
    return wav(in_room(speech(text), **room))
