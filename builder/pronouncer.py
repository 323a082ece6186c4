"""A language with the user's lexicon: all that decides how a transcript is pronounced."""

from dataclasses import dataclass, field

from sayso.formats.phoneset import PhoneDefinition
from sayso.runtime.language import Language, SpokenWord
from sayso.runtime.lexicon import Lexicon

PhoneSet = tuple[PhoneDefinition, ...]


@dataclass(frozen=True)
class Pronouncer:
    language: Language = field(default_factory=Language)
    lexicon: Lexicon | None = None

    @property
    def phone_set(self) -> PhoneSet:
        return self.language.phones

    def read(self, text: str) -> list[SpokenWord]:
        return [word for word in self.language.read(text, self.lexicon) if word.phones]
