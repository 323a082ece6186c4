"""What the trials share: the corpora, building, and a word error rate."""

import functools
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.builder import workers
from sayso.builder.align import align
from sayso.builder.align.alignment import Utterance
from sayso.builder.build import build, examine, measure
from sayso.builder.cache import digest
from sayso.builder.examination import Examination
from sayso.builder.language_sources import read_language
from sayso.builder.options import BuildOptions, ExamineOptions, ShrinkOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.transcribe import transcribe
from sayso.formats.atomic import write_bytes
from sayso.formats.corpus import Corpus, read_corpus
from sayso.formats.voice import to_bytes
from sayso.tools.tradeoff.recogniser import load_recogniser
from sayso.tools.word_scores import word_error_rate

_recogniser = functools.cache(load_recogniser)


def _hear(path: Path, sentence: str) -> str:
    if not (recognise := _recogniser()):
        raise SaysoError("The word error rate needs a recogniser: pip install '.[wer]'")
    import_module("torch").set_num_threads(1)
    speech = Voice(path).say(sentence)
    return recognise(speech.samples, speech.sample_rate)


def aligned(corpus: Corpus, options: ExamineOptions) -> Sequence[Utterance]:
    english = Pronouncer()
    transcripts = transcribe(measure(corpus, english, options)[0], english)
    return align(transcripts, [], english.phone_set, options.align, None).kept


def examined(corpus: Corpus, options: ExamineOptions) -> Examination:
    return examine(corpus, read_language(corpus, options.pronounce), options)


def print_table(*rows: Iterable[object]) -> None:
    """In Markdown, with the first row as the header."""
    header, *body = ([str(cell) for cell in row] for row in rows)
    for cells in (header, ["---"] * len(header), *body):
        print("| " + " | ".join(cells) + " |")
    print(flush=True)


@dataclass(frozen=True)
class Bench:
    corpora: Path
    folder: Path
    sentences: list[str]  # for the word error rate; with none, no voice is built

    def corpus(self, speaker: str) -> Corpus:
        return read_corpus(self.corpora / f"arctic_{speaker}")

    def wer(self, name: str, corpus: Corpus, options: ExamineOptions) -> str:
        """Of the full, uncoded voice, which stays in the folder. The same voice is heard once."""
        if not self.sentences:
            return "not measured"
        data = to_bytes(build(corpus, BuildOptions(options, shrink=ShrinkOptions("none"))).voice)
        write_bytes(path := self.folder / f"{name}.voice", data)
        kept = self.folder / f"heard-{digest(data, self.sentences)}.json"
        if not kept.exists():
            heard = workers.map("Recognising", functools.partial(_hear, path), self.sentences)
            write_bytes(kept, json.dumps(heard).encode())
        return f"{word_error_rate(self.sentences, json.loads(kept.read_text())):.1f}"
