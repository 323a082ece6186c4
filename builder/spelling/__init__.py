"""Learns from the recordings what a dictionary would have said of a language's letters."""

from sayso.builder.align.alignment import spread_sample
from sayso.builder.align.automatic import speaker_model
from sayso.builder.analysis import AnalysedClip
from sayso.builder.clips import MOST, Clips, steady_count, watch_drops
from sayso.builder.language_sources import LanguageSources
from sayso.builder.options import AlignOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.spelling.groups import learn_groups
from sayso.builder.spelling.letters import hear_letters
from sayso.builder.spelling.vowels import learn_stress, learn_vowels
from sayso.builder.transcribe import transcribe
from sayso.formats.spelling import SpellingRules
from sayso.runtime.language import Language

_SAMPLE_LETTERS = 30_000


def _better_rules(
    clips: Clips[AnalysedClip], language: Language, rules: SpellingRules
) -> SpellingRules:
    phone_set = language.phones
    with watch_drops(None):  # the rules that are learned may yet read them
        transcripts = transcribe(clips, Pronouncer(language)).kept
    if not transcripts:
        return rules
    steady = transcripts[: steady_count(len(transcripts), MOST)]
    sample = [steady[i] for i in spread_sample(steady, _SAMPLE_LETTERS)]
    model = speaker_model(steady, phone_set)
    if not (letters := hear_letters(model, phone_set, sample)):
        return rules
    spellings = [word.spelling for transcript in sample for word in transcript.words]
    rules = learn_stress(letters, phone_set, learn_vowels(letters, phone_set, rules))
    return learn_groups(letters, spellings, phone_set, rules)


def learn_spelling(
    clips: Clips[AnalysedClip], sources: LanguageSources, options: AlignOptions
) -> Pronouncer:
    """A language that the user has described is left as it is, as is one that labels are in."""
    if not sources.leaves_spelling_open:
        return sources.first_guess
    text = [analysed.clip.text or "" for analysed in clips.kept]
    language = sources.language(text)
    if language.rules and not options.labels:
        language = sources.language(text, _better_rules(clips, language, language.rules))
    return sources.pronouncer(language)
