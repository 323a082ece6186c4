"""From a BCP 47 tag to the CLDR locales whose data it may use."""

import re

from babel.core import get_global

_TAG = re.compile(
    r"(?P<language>[a-z]{2,3})(?:_(?P<extended>[a-z]{3}))?(?:_(?P<script>[a-z]{4}))?"
    r"(?:_(?P<region>[a-z]{2}|\d{3}))?(?:_|$)"
)
_SAME_LANGUAGE = {"nb": "no", "nn": "no"}  # the only parents that have another language's code


def _split(tag: str) -> tuple[str, str, str]:
    found = _TAG.match(tag.lower().replace("-", "_"))
    if not found:
        return "und", "", ""
    language = found["extended"] or found["language"]
    return language, (found["script"] or "").title(), (found["region"] or "").upper()


def _likely(*subtags: str) -> tuple[str, str, str]:
    return _split(get_global("likely_subtags").get("_".join(subtags), "und"))


def _canonical(tag: str) -> tuple[str, str, str]:
    language, script, region = _split(tag)
    if language not in ("no", *_SAME_LANGUAGE):
        language, its_script, its_region = _split(
            get_global("language_aliases").get(language, language)
        )
        script, region = script or its_script, region or its_region
    return language, script or _likely(language, region)[1] or _likely(language)[1], region


def fallbacks(tag: str) -> list[str]:
    """Locales for `tag`, nearest first. All are its language in its script, so none is the root."""
    language, script, region = _canonical(tag)
    if language == "und":
        return []
    stems = [f"{language}_{script}"] if script else []
    if script == _likely(language)[1] or not _likely(language)[1]:
        stems.append(language)
    locales = [f"{stem}_{region}" for stem in stems if region]
    for locale in locales:  # grows, as from es_MX to es_419
        parent = get_global("parent_exceptions").get(locale, "")
        if parent.startswith(f"{language}_"):
            locales.append(parent)
    locales += stems
    if language in _SAME_LANGUAGE and language in stems:
        locales.append(_SAME_LANGUAGE[language])
    return locales
