"""What a user should know besides the dropped clips: of missing text, and of an unused review."""

import textwrap
from collections import defaultdict
from pathlib import Path

from sayso.builder.examination import Examination
from sayso.formats.corpus import Corpus
from sayso.formats.review import unused
from sayso.runtime.language import Language

_QUOTED_CHARACTERS = 60
_NAMES_SHOWN = 5


def _unlisted(corpus: Corpus) -> list[str]:
    if not (paths := corpus.unlisted):
        return []
    names = ", ".join(path.name for path in paths[:_NAMES_SHOWN])
    listing = corpus.listing or corpus.folder
    more = f" and {len(paths) - _NAMES_SHOWN:,} more" if paths[_NAMES_SHOWN:] else ""
    return [f"{listing}: gives no text for {names}{more}, which the voice does not use."]


def _text_notes(corpus: Corpus, examined: Examination) -> list[str]:
    utterances, kept_ms = examined.utterances, examined.kept_ms
    bare = [clip for clip in corpus.clips if clip.text is None]
    if len(bare) == len(corpus.clips):
        return [f"{corpus.folder}: no text was found, so all the words are a recogniser's."]
    parts: dict[str, list[int]] = defaultdict(list)
    for number, utterance in enumerate(utterances):
        if whole := utterance.transcript.clip.part_of:
            parts[whole.name].append(number)
    notes = _unlisted(corpus)
    for clip in bare:
        fate = "is left out"
        if seconds := kept_ms[parts[clip.name]].sum() / 1000:
            heard = utterances[parts[clip.name][0]].transcript.clip.text or ""
            quoted = textwrap.shorten(heard, _QUOTED_CHARACTERS, placeholder="...")
            fate = f'a recogniser heard "{quoted}"; {seconds:.1f} s of it is kept'
        notes.append(f"{clip.audio_path}: has no text, and {fate}.")
    return notes


def _number_notes(language: Language) -> list[str]:
    if language.is_english or "lang.numbers" in language.sections:
        return []
    return [
        f'Sayso has no number words for "{language.tag}", so the voice will skip digits. '
        "docs/numbers.md shows how to list them."
    ]


def notes_on(corpus: Corpus, examined: Examination, review: Path | None) -> list[str]:
    clips = [utterance.transcript.clip for utterance in examined.utterances]
    return [
        *corpus.notes,
        *_text_notes(corpus, examined),
        *_number_notes(examined.language),
        *examined.bank.notes,
        *(unused(review, clips) if review else []),
    ]
