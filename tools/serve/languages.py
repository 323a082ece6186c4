"""The language tags that a voice answers to."""

import functools

from babel.core import get_global

from sayso.formats.language_info import primary

_NATIONAL = ("official", "de_facto_official")


@functools.cache
def tags_for(tag: str) -> tuple[str, ...]:
    """`tag`, its bare language, and that language in each country of its own, nearest first.

    Home Assistant offers a voice only for the very tags that it lists.
    """
    language = primary(tag)
    likely = get_global("likely_subtags").get(language, "").split("_")
    regions = likely[2:] if likely[0] == language else []
    regions += [
        region
        for region, spoken in sorted(get_global("territory_languages").items())
        if spoken.get(language, {}).get("official_status") in _NATIONAL
    ]
    return tuple(dict.fromkeys([tag, language, *(f"{language}-{region}" for region in regions)]))


def nearness(own: str, wanted: str) -> int:
    """2 for the same tag, 1 for the same language, or 0. Clients write en_US as well as en-US."""
    own, wanted = own.lower(), wanted.lower().replace("_", "-")
    return (own == wanted) + (primary(own) == primary(wanted))
