"""What a caller may set for a speech, and the range of each."""

from sayso.formats.errors import SaysoError
from sayso.runtime._native import lib

FACTORS = {"rate": lib.SAYSO_RATE, "pitch": lib.SAYSO_PITCH, "volume": lib.SAYSO_VOLUME}
RANGES: dict[str, tuple[float, float]] = {
    **{
        name: (lib.sayso_control_range(control).low, lib.sayso_control_range(control).high)
        for name, control in FACTORS.items()
    },
    "sample_rate": (lib.SAYSO_MIN_OUTPUT_HZ, lib.SAYSO_MAX_OUTPUT_HZ),
}
PUNCTUATION_LEVELS = {
    "none": lib.SAYSO_NAME_NO_MARKS,
    "some": lib.SAYSO_NAME_SOME_MARKS,
    "most": lib.SAYSO_NAME_MOST_MARKS,
    "all": lib.SAYSO_NAME_ALL_MARKS,
}


def text_options(
    *, punctuation: str, spell: bool, line_by_line: bool, emoji: bool
) -> dict[int, int]:
    """The value of each sayso_text_option."""
    if punctuation not in PUNCTUATION_LEVELS:
        levels = ", ".join(PUNCTUATION_LEVELS)
        raise SaysoError(f"{punctuation!r} is not a level of punctuation. Use {levels}.")
    return {
        lib.SAYSO_TEXT_PUNCTUATION: PUNCTUATION_LEVELS[punctuation],
        lib.SAYSO_TEXT_SPELL: bool(spell),
        lib.SAYSO_TEXT_LINE_BY_LINE: bool(line_by_line),
        lib.SAYSO_TEXT_EMOJI: bool(emoji),
    }
