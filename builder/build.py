"""The whole build, stage by stage. Each stage is in the module or folder that it is imported from.

A stage takes values and returns new ones. Workers, the cache and progress are set up around all of
them, in api.py.
"""

from sayso.builder.align import align
from sayso.builder.analysis import AnalysedClip, analyse
from sayso.builder.bank.collect import bank_phrases
from sayso.builder.clean import clean
from sayso.builder.clean.plan import Cleaning
from sayso.builder.clips import Clips, announce
from sayso.builder.detect import detect_outliers
from sayso.builder.examination import Examination
from sayso.builder.language_sources import LanguageSources, check_pooled_text, read_language
from sayso.builder.mismatch import check_text_matches_sound
from sayso.builder.options import BuildOptions, ExamineOptions
from sayso.builder.overrides import apply_overrides, read_overrides
from sayso.builder.phone_table import cut_phones
from sayso.builder.preselect import check_request, preselect_and_encode
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.report import Built
from sayso.builder.spelling import learn_spelling
from sayso.builder.split import split_recordings
from sayso.builder.train import train_voice
from sayso.builder.transcribe import transcribe
from sayso.formats.corpus import Corpus


def measure(
    corpus: Corpus, pronouncer: Pronouncer, options: ExamineOptions
) -> tuple[Clips[AnalysedClip], Cleaning]:
    """From one speaker's recordings to measured clips of about a sentence, each with its text."""
    clips = split_recordings(corpus, pronouncer, options)
    cleaning = clean(clips, options.denoise)
    return analyse(clips, options.sample_rate, cleaning.treatments), cleaning


def examine(corpus: Corpus, sources: LanguageSources, options: ExamineOptions) -> Examination:
    """On to every phone that was spoken, kept or rejected. `sayso check` stops here."""
    overrides = read_overrides(options.review)
    check_pooled_text(options.align.pool_with, sources.first_guess.language)
    clips, cleaning = measure(corpus, sources.first_guess, options)
    pronouncer = learn_spelling(clips, sources, options.align)
    transcripts = transcribe(clips, pronouncer)
    others = [
        transcribe(measure(c, pronouncer, options)[0], pronouncer) for c in options.align.pool_with
    ]
    utterances = align(transcripts, others, pronouncer.phone_set, options.align, options.review)
    check_text_matches_sound(utterances, pronouncer.phone_set)
    phones = cut_phones(utterances.kept)
    outliers = detect_outliers(utterances.kept, phones, pronouncer.language, options.detect)
    rejected_speech = apply_overrides(outliers.rejected, utterances.kept, overrides)
    bank = bank_phrases(corpus.phrases, clips, utterances, pronouncer)
    return Examination(
        pronouncer.language, utterances, phones, outliers, rejected_speech, cleaning, bank
    )


def build(corpus: Corpus, options: BuildOptions) -> Built:
    sources = read_language(corpus, options.examine.pronounce)
    check_request(sources.first_guess.language, options.shrink)
    examined = examine(corpus, sources, options.examine)
    announce(examined.used.dropped)
    full = train_voice(examined, options.voice)  # with units.py and model/
    lexicon = sources.first_guess.lexicon or sources.pronouncer(examined.language).lexicon
    voice = preselect_and_encode(full, options.shrink, lexicon)  # with encode.py and codec/
    return Built(examined, full.n_units, voice, sources.notes)
