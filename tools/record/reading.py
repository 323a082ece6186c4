"""Whether a take says its text: by its sounds where those are known, and else by its length."""

from collections.abc import Sequence

from sayso.builder.align.proofing import Proofer, Slip
from sayso.builder.pronouncer import Pronouncer
from sayso.runtime.language import Language
from sayso.tools.record.sound import Sound
from sayso.tools.record.takes import Problem

# Seconds of sound for each phone: anyone's, and as factors of a speaker's own.
_ANY_PACE, _OWN_PACE = (0.025, 0.3), (0.55, 1.8)
_FEW_PHONES = 12  # a name alone may be said at any pace
_SLIPS = {
    "misread": "It did not sound like {}. Read the words just as they are written.",
    "missing": "Sayso did not hear {}. Read every word.",
    "extra": "There seems to be something extra near {}. Read the words just once.",
    "other text": "It did not sound like these words. Read them just as they are written.",
}
_STOPPED_EARLY = "It ended before {}. If you need longer pauses, change that in Settings."


def _quoted(words: str) -> str:
    return f"“\u2068{words}\u2069”"  # isolated, in case they run from right to left


def _spans(slips: Sequence[Slip]) -> list[tuple[int, int]]:
    """A short word between two slips can be found in almost any sound, so it joins them."""
    spans: list[tuple[int, int]] = []
    for slip in slips:
        joins = spans and slip.start - spans[-1][1] <= len(" the ")
        spans.append((spans.pop()[0] if joins else slip.start, slip.end))
    return spans


def _slip_problems(text: str, slips: Sequence[Slip]) -> list[Problem]:
    """One for each kind of slip, in a take whose speech does not run over either edge."""
    # So what seems cut off is a key's click, unless whole words have gone with it.
    slips = [
        slip._replace(kind="missing")
        if slip.kind == "cut off" and " " in text[slip.start : slip.end]
        else slip
        for slip in slips
    ]
    # A wrong or missing word upsets its neighbours, and one reason to read again is enough.
    wrong = [slip for slip in slips if slip.kind != "extra"]
    gaps = _spans([slip for slip in wrong if slip.kind == "missing"])
    slips = [
        slip
        for slip in wrong or slips
        if slip.kind == "missing" or not any(start <= slip.start < end for start, end in gaps)
    ]
    problems = []
    for kind, message in _SLIPS.items():
        if not (spans := _spans([slip for slip in slips if slip.kind == kind])):
            continue
        words = " or ".join(_quoted(text[start:end]) for start, end in spans)
        if kind == "missing" and not any(map(str.isalnum, text[spans[-1][1] :])):
            problems.append(Problem("cut", _STOPPED_EARLY.format(words), spans))
        else:
            marked = [] if kind == "other text" else spans
            problems.append(Problem("misread", message.format(words), marked))
    return problems


def _length_problems(seconds: float, n_phones: int, usual_pace: float | None) -> list[Problem]:
    least, most = [usual_pace * factor for factor in _OWN_PACE] if usual_pace else _ANY_PACE
    if n_phones < _FEW_PHONES:
        least, most = _ANY_PACE[0], 3 * _ANY_PACE[1]
    if seconds < least * n_phones:
        return [Problem("misread", "It seems too short for these words. Read all of them.")]
    if seconds > most * n_phones:
        return [Problem("misread", "It seems too long for these words. Read them just once.")]
    return []


class ReadingCheck:
    """It learns the speaker's own way with each sound from the takes that they keep."""

    def __init__(self, language: Language) -> None:
        self._language, self._proofer = language, Proofer(Pronouncer(language))

    def count_phones(self, text: str) -> int:
        return max(1, sum(len(word.phones) for word in self._language.read(text)))

    def learn(self, sound: Sound, text: str) -> None:
        self._proofer.learn(sound.trimmed, sound.sample_rate, text)

    def problems(
        self, sound: Sound, text: str, usual_pace: float | None, *, is_phrase: bool
    ) -> list[Problem]:
        """How a person says their own names and phrases is right, whatever a dictionary says."""
        pace = None if is_phrase else usual_pace
        by_length = _length_problems(sound.speech_seconds, self.count_phones(text), pace)
        if is_phrase or not self._proofer.is_ready:
            return by_length
        slips = self._proofer.check(sound.trimmed, sound.sample_rate, text)
        if not self._language.is_english and not by_length:
            # Letters stand for sounds only roughly, and often leave some over.
            slips = [slip for slip in slips if slip.kind != "extra"]
        return _slip_problems(text, slips)
