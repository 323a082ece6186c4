"""What a voice is expected to say when nobody has said: ordinary text in its own language."""

import itertools
from collections.abc import Iterator

from sayso.builder.preselect import english, vocabulary
from sayso.formats.container import Sections
from sayso.formats.voice import VoiceData


def endless_sentences(models: Sections) -> Iterator[str]:
    if vocabulary.SECTION in models:
        return vocabulary.endless_sentences(models[vocabulary.SECTION])
    return english.endless_sentences()


def default_sentences(voice: VoiceData, n_sentences: int) -> list[str]:
    """Always the same ones, and a longer list starts with a shorter."""
    return list(itertools.islice(endless_sentences(voice.models), n_sentences))
