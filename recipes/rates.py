"""Writes fast speech three ways, at the same words a minute, for a recogniser to compare.

usage: python recipes/rates.py CORPUS FOLDER RATE [RATE ...]

The text is that of the corpus's last clips. FOLDER gets text.txt and, for each rate, sayso-RATE
(the bundled voice), recorded-RATE (the speaker, sped up evenly by SoX) and espeak-RATE.
"""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import soundfile

import sayso
from sayso.formats.corpus import read_corpus

_N_CLIPS = 60
_USUAL_ESPEAK_WPM = 175

# Writes one sentence, by its number, at a speed about 1.
_Speaker = Callable[[int, float, Path], object]


def _spoken_seconds(path: Path) -> float:
    """Without the ends that are 40 dB under the peak."""
    samples, rate = soundfile.read(path)
    loud = np.flatnonzero(np.abs(samples) > 0.01 * np.abs(samples).max())
    return float((loud[-1] - loud[0]) / rate)


def _write(speak: _Speaker, speed: float, folder: Path, n_sentences: int) -> float:
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{number + 1:04}.wav" for number in range(n_sentences)]
    for number, path in enumerate(paths):
        speak(number, speed, path)
    return sum(map(_spoken_seconds, paths))


def main(corpus: str, folder: str, *rates: str) -> None:
    clips, voice, out = read_corpus(corpus).clips[-_N_CLIPS:], sayso.Voice(), Path(folder)
    texts = [clip.text or "" for clip in clips]

    def ours(number: int, speed: float, path: Path) -> None:
        voice.say(texts[number], rate=speed).save(path)

    def recorded(number: int, speed: float, path: Path) -> None:
        source = clips[number].audio_path
        subprocess.run(["sox", "-V1", "-R", source, path, "tempo", "-s", str(speed)], check=True)

    def espeak(number: int, speed: float, path: Path) -> None:
        options = ["-v", "en-us", "-s", str(round(_USUAL_ESPEAK_WPM * speed)), "-w", str(path)]
        subprocess.run(["espeak-ng", *options], input=texts[number].encode(), check=True)

    for rate in rates:
        wanted = _write(ours, float(rate), out / f"sayso-{rate}", len(texts))
        for name, speak in (("recorded", recorded), ("espeak", espeak)):
            speed = float(rate)
            for _ in range(5):
                excess = _write(speak, speed, out / f"{name}-{rate}", len(texts)) / wanted
                if abs(excess - 1) < 0.01:
                    break
                speed *= excess
            print(f"{name}-{rate} lasts {excess:.3f} times as long as sayso-{rate}")
    (out / "text.txt").write_text("".join(f"{text}\n" for text in texts), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
