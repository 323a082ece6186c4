"""Tells plain text from a document or workbook, and clears it of what exports leave behind."""

import re
from collections.abc import Iterator

_MAGIC_CHARACTERS = 16  # ZIP and older Office files have a zero byte within so many


def plain_text(text: str) -> str | None:
    """`text` without padding, or None if it is not plain text."""
    text = text.rstrip("\0\x1a\n")  # DOS ends a file with Ctrl-Z
    if "\0" in text[:_MAGIC_CHARACTERS] or text.startswith(("{\\rtf", "%PDF", "PK\3\4")):
        return None
    # Files that were joined end to end keep their byte order marks.
    return text.replace("\0", "").replace("\ufeff", "")


def lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and the text of each line that is neither blank nor a comment."""
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        if (line := match[0].strip()) and not line.startswith((";", "#")):
            yield number, line
