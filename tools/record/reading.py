"""Whether a take says its text."""

from sayso.runtime.language import Language
from sayso.tools.record.sound import Sound
from sayso.tools.record.takes import Problem

# Seconds of sound for each phone: anyone's, and as factors of a speaker's own.
_ANY_PACE, _OWN_PACE = (0.03, 0.3), (0.6, 1.7)
_FEW_PHONES = 12  # a name alone may be said at any pace


def _length_problems(sound: Sound, n_phones: int, usual_pace: float | None) -> list[Problem]:
    least, most = [usual_pace * factor for factor in _OWN_PACE] if usual_pace else _ANY_PACE
    if n_phones < _FEW_PHONES:
        least, most = _ANY_PACE[0], 3 * _ANY_PACE[1]
    if sound.speech_seconds < least * n_phones:
        return [Problem("misread", "It seems too short for these words. Read all of them.")]
    if sound.speech_seconds > most * n_phones:
        return [Problem("misread", "It seems too long for these words. Read them just once.")]
    return []


def reading_problems(
    sound: Sound, text: str, language: Language, usual_pace: float | None
) -> list[Problem]:
    n_phones = max(1, sum(len(word.phones) for word in language.read(text)))
    return _length_problems(sound, n_phones, usual_pace)
