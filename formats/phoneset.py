"""A phone set: a text file with a phone on each line. See docs/pronunciation.md."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text

MAX_PHONES = 128
MAX_NAME_BYTES = 15
CONSONANT = 3  # in place of a vowel's stress: 0 none, 1 primary, 2 secondary


@dataclass(frozen=True)
class PhoneDefinition:
    name: str
    features: frozenset[str]
    ipa: tuple[str, ...] = ()


PAUSE = PhoneDefinition("PAU", frozenset({"pause"}))


def parse(text: str, origin: str) -> tuple[PhoneDefinition, ...]:
    """The phones of `text`. The pause comes first, whether or not the text lists it."""
    phones = {PAUSE.name: PAUSE}
    for number, line in enumerate(text.splitlines(), 1):
        fields = re.split(r"[\s,;]+", line.partition("#")[0].strip(" \t\xa0,;"))
        name, rest = fields[0], fields[1:]
        if not name or name.upper() == PAUSE.name:
            continue
        where = f"{origin}, line {number}"
        features = frozenset(field.lower() for field in rest if not field.startswith("/"))
        if name in phones:
            raise SaysoError(f'{where}: the phone "{name}" is listed twice.')
        if len(name.encode()) > MAX_NAME_BYTES or name[-1] in "012":
            raise SaysoError(
                f'{where}: "{name}" cannot name a phone: use at most {MAX_NAME_BYTES} bytes, '
                "and no 0, 1 or 2 at the end, where it would mean stress."
            )
        if len(features & {"vowel", "consonant"}) != 1:
            raise SaysoError(f'{where}: "{name}" needs one of the features vowel and consonant.')
        ipa = tuple(field.strip("/") for field in rest if field.startswith("/"))
        phones[name] = PhoneDefinition(name, features, ipa)
    if not 1 < len(phones) <= MAX_PHONES:
        raise SaysoError(f"{origin}: has {len(phones) - 1} phones; use 1 to {MAX_PHONES - 1}.")
    return tuple(phones.values())


def read(path: str | os.PathLike[str]) -> tuple[PhoneDefinition, ...]:
    return parse(read_text(path), str(path))


def to_text(phones: Sequence[PhoneDefinition]) -> str:
    return "".join(
        " ".join([phone.name, *sorted(phone.features), *(f"/{s}/" for s in phone.ipa)]) + "\n"
        for phone in phones
    )


def spell(
    phone_set: Sequence[PhoneDefinition], phones: Sequence[int], stress: Sequence[int]
) -> str:
    """A pronunciation as dictionaries write it: "HH AH0 L OW1"."""
    return " ".join(
        phone_set[phone].name + ("" if level == CONSONANT else str(level))
        for phone, level in zip(phones, stress, strict=True)
    )
