"""The builder's first stages, with options named as `sayso.build` names them."""

from sayso.builder import build, keywords
from sayso.builder.align import align
from sayso.builder.api import workers_and_cache
from sayso.builder.language_sources import read_language
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.transcribe import transcribe


def examined(corpus, work, **options):
    with workers_and_cache({"jobs": 2, "work": work}):
        asked = keywords.examine_options(corpus, options)
        return build.examine(corpus, read_language(corpus, asked.pronounce), asked)


def alignments(corpus, work, **options):
    asked, english = keywords.examine_options(corpus, options), Pronouncer()
    with workers_and_cache({"jobs": 2, "work": work}):
        own, *helpers = (
            transcribe(build.measure(c, english, asked)[0], english)
            for c in (corpus, *asked.align.pool_with)
        )
        utterances = align(own, helpers, english.phone_set, asked.align, None).kept
    return {utterance.transcript.name: utterance.alignment for utterance in utterances}
