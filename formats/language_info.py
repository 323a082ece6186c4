"""The section in which a language describes itself. See runtime/src/frontend/language.h."""

import re
from collections.abc import Mapping
from typing import Literal

from sayso.formats.errors import SaysoError

SECTION = "lang.info"
MAX_TAG_BYTES = 63
_TAG = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*|x(-[a-z0-9]{1,8})+")


def check_tag(text: str) -> str:
    """`text` as BCP 47 would write it: "pt_br" is "pt-BR"."""
    tag = text.strip().lower().replace("_", "-")
    if not _TAG.fullmatch(tag) or len(tag) > MAX_TAG_BYTES:
        raise SaysoError(
            f"{text[:80]!r} is not a language tag. Give the language's ISO 639 code, "
            'with a region if you like: "de", "sxb", "pt-BR".'
        )
    first, *subtags = tag.split("-")
    for at, subtag in enumerate(subtags):
        if len(subtag) == 1 or first == "x":  # what follows is an extension, in lower case
            break
        subtags[at] = {2: subtag.upper(), 4: subtag.title()}.get(len(subtag), subtag)
    return "-".join([first, *subtags])


def primary(tag: str) -> str:
    """The language alone: "pt" of "pt-BR"."""
    return tag.partition("-")[0].lower()


def pack(tag: str, module: Literal["english", "general"], versions: Mapping[str, int]) -> bytes:
    lines = {"tag": check_tag(tag), "module": module, **versions}
    return "".join(f"{key} {value}\n" for key, value in lines.items()).encode()


def version_of(info: bytes, part: str) -> int:
    """`info` is the section, or empty for a language that has none."""
    found = re.search(rb"^%s (\d+)$" % re.escape(part.encode()), info, re.MULTILINE)
    return int(found[1]) if found else 1


def with_version(info: bytes, part: str, version: int) -> bytes:
    lines = (info or pack("en-US", "english", {})).splitlines(keepends=True)
    others = (line for line in lines if not line.startswith(f"{part} ".encode()))
    return b"".join(others) + f"{part} {version}\n".encode()
