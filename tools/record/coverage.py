"""How much of the script's sounds the recordings hold, and how far there is to go."""

from collections.abc import Collection, Sequence
from typing import Any

from sayso.builder.script.choose import count_diphones, coverage
from sayso.builder.script.sounds import count_sounds
from sayso.runtime.language import Language
from sayso.tools.record.prompts import GAP_SECONDS

_GOALS = {30: "a first, rough voice", 100: "a good voice", 300: "a smoother voice"}


class Coverage:
    def __init__(self, language: Language, texts: Sequence[str]) -> None:
        self.texts = list(texts)
        self._sounds = count_sounds(map(language.read, texts))

    def describe(self, recorded: Collection[str]) -> dict[str, Any]:
        everything = range(len(self.texts))
        done = [row for row in everything if self.texts[row] in recorded]
        to_do = [row for row in everything if self.texts[row] not in recorded]
        goals = {n: name for n, name in _GOALS.items() if n < len(self.texts)}

        def minutes_to(n_sentences: int) -> float:
            seconds = self._sounds.seconds[to_do[: max(0, n_sentences - len(done))]]
            return float((seconds + GAP_SECONDS).sum() / 60)

        shares = coverage(self._sounds, done, everything)
        return {
            "recorded": len(done),
            "diphones": count_diphones(self._sounds, done),
            "diphonesInAll": count_diphones(self._sounds, everything),
            "diphoneShare": shares["diphones"],
            "triphoneShare": shares["triphones"],
            "goals": [
                {"sentences": n, "name": name, "minutes": minutes_to(n)}
                for n, name in (goals | {len(self.texts): "the whole script"}).items()
            ],
        }
