"""What a listening test holds, and what counts as an answer."""

from dataclasses import dataclass

from sayso.tools.word_scores import primary_language, score_words

KINDS = ("mos", "ab", "rank", "typing")
SOUNDS = "sounds"  # the folder of them, in a test's
MAX_SYSTEMS = 8
MAX_SENTENCES = 200
MAX_CHARACTERS = 500  # of a sentence, and of what is typed
NO_PREFERENCE = 0
_CHECK_F1 = 0.5  # an attentive typist may slip, but gets half the words of an easy sentence

# mos: 1 to 5. ab: recording 1 or 2, or NO_PREFERENCE. rank: each recording's place. typing: text.
Answer = int | list[int] | str


@dataclass(frozen=True)
class Design:
    kind: str
    systems: list[str]
    sentences: list[str]
    layers: list[int]  # each sentence's threshold, if they were chosen as those most affected
    prompts: list[str]  # what the recordings of the attention checks say, or their beeps
    language: str = "en"  # a BCP 47 tag

    @property
    def checks_are_beeps(self) -> bool:
        return needs_beeps(self.language)


@dataclass(frozen=True)
class Trial:
    """One page of the test."""

    sentence: int
    systems: list[int]  # in the order shown

    @property
    def sounds(self) -> list[str]:
        return [sound_name(system, self.sentence) for system in self.systems]


@dataclass(frozen=True)
class Check:
    """A page that looks like a trial, but whose recordings say what to answer."""

    prompts: list[int]
    expected: Answer

    @property
    def sounds(self) -> list[str]:
        return [sound_name("check", prompt) for prompt in self.prompts]

    def is_passed_by(self, answer: Answer, language: str) -> bool:
        if isinstance(self.expected, str):
            return score_words(self.expected, str(answer), language).f1 >= _CHECK_F1
        return answer == self.expected


Page = Trial | Check


def needs_beeps(language: str) -> bool:
    """Checks can be spoken only in English. Other listeners count beeps."""
    return primary_language(language) != "en"


def sound_name(system: int | str, sentence: int) -> str:
    return f"{SOUNDS}/{system}-{sentence}.wav"


def sounds_per_page(kind: str, n_systems: int) -> int:
    return {"ab": 2, "rank": n_systems}.get(kind, 1)


def is_answer(design: Design, answer: object) -> bool:
    if design.kind == "typing":
        return isinstance(answer, str) and len(answer) <= MAX_CHARACTERS
    if design.kind == "rank":
        return (
            isinstance(answer, list)
            and all(type(place) is int for place in answer)
            and sorted(answer) == list(range(1, len(design.systems) + 1))
        )
    return type(answer) is int and answer in (range(1, 6) if design.kind == "mos" else range(3))
