"""Have Kokoro read a script, a sentence a line, into a corpus in the Festvox layout.

It may be stopped and run again: a clip is made again only if its phones or the speed changed.

example: python recipes/voice/read_aloud.py script.txt corpus --hours 3 --cache cache
"""

import argparse
import hashlib
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import soundfile
from kokoro_phones import spell
from numpy.typing import NDArray

from sayso.formats.atomic import atomic_output, write_bytes
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text
from sayso.runtime.language import Language

SAMPLE_RATE = 24_000
SPEED = 0.83  # of Kokoro's own pace: about 200 words a minute
_CLIPS_A_LISTING = 25
_PEAK = 0.99

Speaker = Callable[[str, float], NDArray[np.float32]]


def read_aloud(
    sentences: Iterable[str], corpus: Path, say: Speaker, max_seconds: float, speed: float = SPEED
) -> float:
    """Make clips until they pass `max_seconds` or the script ends. Returns their length."""
    language = Language()
    phone_names = [phone.name for phone in language.phones]
    for folder in ("wav", "etc"):
        (corpus / folder).mkdir(parents=True, exist_ok=True)
    clips: dict[str, str] = {}
    seconds, made_seconds, n_made, started = 0.0, 0.0, 0, time.process_time()
    for sentence in sentences:
        symbols = spell(language.read(sentence), phone_names)
        # Named by content, so that a new script or dictionary reuses all that still holds.
        name = hashlib.sha256(f"{speed} {symbols}".encode()).hexdigest()[:8]
        if not symbols or name in clips:
            continue
        path = corpus / "wav" / f"{name}.flac"
        is_new = not path.exists()
        if is_new:
            samples = say(symbols, speed)
            samples = samples * (_PEAK / max(_PEAK, np.abs(samples).max()))
            with atomic_output(path) as stream:
                soundfile.write(stream, samples, SAMPLE_RATE, "PCM_16", format="FLAC")
            made_seconds += len(samples) / SAMPLE_RATE
            n_made += 1
        clips[name] = sentence
        seconds += soundfile.info(path).duration
        if is_new and n_made % _CLIPS_A_LISTING == 0:
            _write_listing(corpus, clips)
            cost = (time.process_time() - started) / made_seconds
            report = f"{len(clips)} clips, {seconds / 60:.1f} min, {cost:.2f} CPU s for each second"
            print(report, file=sys.stderr, flush=True)
        if seconds > max_seconds:
            break
    _write_listing(corpus, clips)
    return seconds


def _write_listing(corpus: Path, clips: dict[str, str]) -> None:
    quoted = {name: text.replace("\\", "\\\\").replace('"', '\\"') for name, text in clips.items()}
    lines = "".join(f'( {name} "{text}" )\n' for name, text in quoted.items())
    write_bytes(corpus / "etc" / "txt.done.data", lines.encode())


def main() -> None:
    from kokoro import Kokoro  # here, so that the rest needs no onnxruntime

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("script", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--cache", type=Path, required=True, help="folder for downloads")
    parser.add_argument("--hours", type=float, default=3.0, help="stop just after this much")
    parser.add_argument("--style", default="af_heart", help="one for each corpus folder")
    parser.add_argument("--speed", type=float, default=SPEED)
    parser.add_argument("--threads", type=int, default=1)
    args = parser.parse_args()
    try:
        sentences = read_text(args.script).splitlines()
        args.cache.mkdir(parents=True, exist_ok=True)
        say = Kokoro(args.cache, args.style, args.threads).say
        seconds = read_aloud(sentences, args.corpus, say, args.hours * 3600, args.speed)
    except (SaysoError, OSError) as error:
        sys.exit(f"read_aloud: {error}")
    print(f"{args.corpus}: {seconds / 3600:.2f} hours")


if __name__ == "__main__":
    main()
