"""Measures how well a text is found in its recording with no recogniser, in any language.

example: python recipes/trials/following.py kerstin_de de --clips 150

The clips are joined into one recording. Their words' true times come from the builder's aligner,
run on the clips as they were. A part is right if its words are exactly those said in its span.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from chapters import Placed, join_clips

from sayso.builder.align.automatic import run_aligner
from sayso.builder.analysis import analyse
from sayso.builder.cache import Cache, use_cache
from sayso.builder.clips import Clips
from sayso.builder.language.general import compile_language
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.by_sound import split_by_sound
from sayso.builder.split.chapter import Chapter
from sayso.builder.split.stretches import cut
from sayso.builder.transcribe import transcribe
from sayso.formats.corpus import Clip, read_corpus
from sayso.formats.errors import SaysoError
from sayso.formats.recording import recording_seconds

_PREAMBLE_CLIPS, _CLIPS_A_FAULT = 3, 10


class Said(NamedTuple):
    spelling: str
    middle_seconds: float
    seconds: float


def true_words(
    clips: Sequence[Clip], placed: Sequence[Placed], pronouncer: Pronouncer
) -> list[Said]:
    transcripts = transcribe(analyse(Clips(Path(), clips), 16_000), pronouncer).kept
    starts = {place.name: place.start_seconds for place in placed}
    said = []
    alignments = run_aligner([transcripts], pronouncer.phone_set, None)
    for transcript, alignment in zip(transcripts, alignments, strict=True):
        for number, word in enumerate(transcript.words):
            if alignment:
                times = alignment.times[alignment.words == number] + starts[transcript.name]
                start, end = times.min(), times.max()
                said.append(Said(word.spelling, (start + end) / 2, end - start))
    return said


def with_faults(texts: Sequence[str], others: Sequence[str]) -> list[str]:
    """Lacks the first few sentences and one in ten, and has one in ten that nobody says."""
    kept = []
    for i in range(_PREAMBLE_CLIPS, len(texts)):
        kept += [texts[i]] * (i % _CLIPS_A_FAULT != 0)
        kept += [others[i]] * (i % _CLIPS_A_FAULT == _CLIPS_A_FAULT // 2)
    return kept


def shares(parts: Sequence[Clip], said: Sequence[Said], pronouncer: Pronouncer) -> list[float]:
    """Of the speech: in right parts, and in wrong ones."""
    seconds = [0.0, 0.0]
    for part in parts:
        start, end = part.start_seconds, part.start_seconds + recording_seconds(part.audio_path)
        inside = [word for word in said if start <= word.middle_seconds < end]
        given = [word.spelling for word in pronouncer.read(part.text or "")]
        seconds[given != [word.spelling for word in inside]] += sum(w.seconds for w in inside)
    return [part / sum(word.seconds for word in said) for part in seconds]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpus", type=Path)
    parser.add_argument("tag")
    parser.add_argument("--clips", type=int, default=150, help="use the first so many")
    options = parser.parse_args()
    every = read_corpus(options.corpus).clips
    if len(every) < 2 * options.clips:
        parser.error("--clips may be half of the corpus: the rest serves as a wrong text")
    clips = every[: options.clips]
    texts, others = ([c.text or "" for c in some] for some in (clips, every[-options.clips :]))
    pronouncer = Pronouncer(compile_language(options.tag, text=texts + others))
    with tempfile.TemporaryDirectory() as name:
        placed = join_clips(clips, Path(name), minutes=24 * 60)
        said, path = true_words(clips, placed, pronouncer), placed[0].path
        print(f"{placed[-1].end_seconds / 60:.1f} minutes\ntext\tright\twrong\tCPU seconds")
        cases = {"exact": texts, "faulty": with_faults(texts, others), "another": others}
        with use_cache(cache := Cache(Path(name) / "cache")):
            chapter = Chapter(Clip("chapter", None, path), cut(cache, path))
            for label, lines in cases.items():
                started, clip = time.process_time(), replace(chapter.clip, text=" ".join(lines))
                parts = split_by_sound(pronouncer, replace(chapter, clip=clip))
                cpu = time.process_time() - started
                found = shares([p for p in parts if isinstance(p, Clip)], said, pronouncer)
                print(label, *(f"{share:.1%}" for share in found), f"{cpu:.1f}", sep="\t")


if __name__ == "__main__":
    try:
        main()
    except SaysoError as error:
        sys.exit(str(error))
