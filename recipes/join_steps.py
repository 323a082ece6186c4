"""Measures the step in F0 at joins, beside the step where the speaker's own units run on.

usage: python recipes/join_steps.py VOICE TEXT [NAME=VALUE ...]

F0 is tracked in the finished speech, 10 ms either side of each boundary between voiced phones.
"""

import sys

import numpy as np

import sayso
from sayso.builder.analysis.pitch import F0_FRAME_SECONDS, PitchRange, track_f0
from sayso.formats.textfile import read_text
from sayso.runtime._engine import SynthHandle, VoiceHandle


def main(path: str, text: str, *settings: str) -> None:
    tuning = {name: float(value) for name, value in (item.split("=") for item in settings)}
    voice, chooser = sayso.Voice(path, tuning=tuning), SynthHandle(VoiceHandle(path), tuning)
    steps: dict[bool, list[float]] = {False: [], True: []}
    for sentence in read_text(text).splitlines():
        speech, choices = voice.say(sentence), chooser.choose(sentence)
        f0_hz = track_f0(speech.samples / np.float32(32768), speech.sample_rate, PitchRange())
        first_halves = choices[(choices["phone"] > 0) & (choices["half"] == 0)]
        for phone, choice in zip(speech.phones, first_halves, strict=True):
            frame = round(phone.start / speech.sample_rate / F0_FRAME_SECONDS)
            if frame >= 2 and f0_hz[frame - 2 : frame + 3].all():
                semitones = 12 * np.log2(f0_hz[frame + 1] / f0_hz[frame - 1])
                steps[bool(choice["is_natural"])].append(abs(semitones))
    for name, found in (("At joins", steps[False]), ("With no join", steps[True])):
        median, high = np.percentile(found, [50, 90])
        print(f"{name}: median {median:.2f}, 90th percentile {high:.2f} semitones, of {len(found)}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
