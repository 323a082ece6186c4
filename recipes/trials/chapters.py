"""Joins a corpus's clips into long recordings, with no text or with a text that has errors in it.

example: python recipes/trials/chapters.py arctic_bdl chapters --altered 0.05 --score

Prints where each clip starts in which file. With --score, splits the result instead, and prints
how much of the speech is in right words at each threshold of confidence.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from sayso.builder.analysis.signal import resample
from sayso.builder.arrays import Floats
from sayso.builder.options import ExamineOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split import MIN_CONFIDENCE, split_recordings
from sayso.builder.workers import use_workers
from sayso.formats.atomic import atomic_output, write_bytes
from sayso.formats.corpus import Clip, read_corpus
from sayso.formats.errors import SaysoError
from sayso.formats.recording import read_recording
from sayso.runtime.language import Language

_WORD = re.compile(r"\w[\w'’-]*")


class Placed(NamedTuple):
    """Where an original clip went."""

    name: str
    text: str  # what is really said
    path: Path
    start_seconds: float
    end_seconds: float


class Scored(NamedTuple):
    """A word of a part."""

    part: str
    spelling: str
    n_phones: int
    confidence: float
    is_right: bool  # it sounds as the true word does


def alter(text: str, share: float, rng: random.Random) -> str:
    """Replaces, deletes or inserts `share` of the words, a third each, using the text's own."""
    tokens, vocabulary = text.split(), _WORD.findall(text.lower())
    for n, i in enumerate(rng.sample(range(len(tokens)), round(share * len(tokens)))):
        other = rng.choice([word for word in vocabulary if word not in tokens[i].lower()] or ["x"])
        replaced, deleted = (_WORD.sub(new, tokens[i], count=1) for new in (other, ""))
        tokens[i] = (replaced, deleted, f"{other} {tokens[i]}")[n % 3]
    return re.sub(r" (?=[.,;:!?])", "", " ".join(filter(None, tokens)))


def _groups(
    clips: Sequence[Clip], seconds: float
) -> Iterator[tuple[list[tuple[Clip, Floats]], int]]:
    group: list[tuple[Clip, Floats]] = []
    rate = n_samples = 0
    for clip in clips:
        samples, own_rate = read_recording(clip.audio_path)
        rate = rate or own_rate
        samples = resample(samples, own_rate, rate)
        if group and n_samples + len(samples) > seconds * rate:
            yield group, rate
            group, n_samples = [], 0
        group.append((clip, samples))
        n_samples += len(samples)
    if group:
        yield group, rate


def join_clips(
    clips: Sequence[Clip],
    folder: Path,
    altered: float | None = None,
    minutes: float = 10,
    seed: int = 0,
) -> list[Placed]:
    """Writes chapter01.flac and so on, and a .txt beside each unless `altered` is None."""
    folder.mkdir(parents=True, exist_ok=True)
    rng, placed = random.Random(seed), []
    for number, (group, rate) in enumerate(_groups(clips, 60 * minutes), 1):
        path, start = folder / f"chapter{number:02}.flac", 0
        for clip, samples in group:
            end = start + len(samples)
            placed.append(Placed(clip.name, clip.text or "", path, start / rate, end / rate))
            start = end
        joined = np.concatenate([samples for _, samples in group]) * 32768
        with atomic_output(path) as stream:
            narrow = joined.round().clip(-32768, 32767).astype(np.int16)
            soundfile.write(stream, narrow, rate, format="FLAC")
        if altered is not None:
            text = alter(" ".join(clip.text or "" for clip, _ in group), altered, rng)
            write_bytes(path.with_suffix(".txt"), f"{text}\n".encode())
    return placed


def score_words(
    parts: Sequence[Clip], placed: Sequence[Placed], language: Language
) -> tuple[list[Scored], int]:
    """Each word of the parts, and how many phones were really spoken."""
    scored, n_phones = [], 0
    for path in dict.fromkeys(clip.path for clip in placed):
        true = [word for clip in placed if clip.path == path for word in language.read(clip.text)]
        found = [
            (part, word)
            for part in parts
            if part.part_of and part.part_of.path.name == path.name
            for word in language.read(part.text or "")
        ]
        sounds = [word.phones for _, word in found], [word.phones for word in true]
        blocks = SequenceMatcher(None, *sounds, autojunk=False).get_matching_blocks()
        right = {i for start, _, n in blocks for i in range(start, start + n)}
        n_phones += sum(len(word.phones) for word in true)
        for i, (part, word) in enumerate(found):
            confidence = part.confidences[len((part.text or "")[: word.start + 1].split()) - 1]
            scored.append(
                Scored(part.name, word.spelling, len(word.phones), confidence, i in right)
            )
    return scored, n_phones


def print_scores(scored: Sequence[Scored], n_phones: int) -> None:
    print("threshold\twords kept\tof which right\tspeech in right words kept")
    for threshold in (0, 0.3, 0.5, MIN_CONFIDENCE, 0.7, 0.8, 0.9):
        kept = [word for word in scored if word.confidence >= threshold]
        right = [word.n_phones for word in kept if word.is_right]
        shares = len(kept) / max(len(scored), 1), len(right) / max(len(kept), 1)
        print(threshold, *(f"{share:.1%}" for share in (*shares, sum(right) / n_phones)), sep="\t")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path)
    parser.add_argument("folder", type=Path, help="a new folder for the recordings")
    parser.add_argument("--altered", type=float, help="write texts, with this share of errors")
    parser.add_argument("--clips", type=int, help="use only the first so many")
    parser.add_argument("--score", nargs="?", const="sphinx", metavar="RECOGNISER")
    options = parser.parse_args()
    if not 0 <= (options.altered or 0) <= 1:
        parser.error("--altered is a share from 0 to 1")
    if options.folder.exists():
        parser.error(f"{options.folder} exists; name a new folder")
    clips = read_corpus(options.corpus).clips[: options.clips]
    placed = join_clips(clips, options.folder, options.altered)
    if not options.score:
        for clip in placed:
            print(clip.path.name, f"{clip.start_seconds:.3f}", clip.name, clip.text, sep="\t")
        return
    corpus, english = read_corpus(options.folder), Pronouncer()
    with use_workers():
        parts = split_recordings(corpus, english, ExamineOptions(recogniser=options.score))
    for dropped in parts.dropped:
        print(dropped, file=sys.stderr)
    print_scores(*score_words(parts.kept, placed, english.language))


if __name__ == "__main__":
    try:
        main()
    except SaysoError as error:
        sys.exit(str(error))
