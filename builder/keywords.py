"""From keywords as a program or a command gives them to options: parses values and reads files."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sayso.builder.options import (
    DETECTORS,
    AlignOptions,
    BuildOptions,
    ExamineOptions,
    LanguageOptions,
    OutlierOptions,
    ShrinkOptions,
    VoiceOptions,
    check_value,
)
from sayso.builder.script.sentences import read_sentences
from sayso.formats.corpus import REVIEW_FOLDER, Corpus, read_corpus
from sayso.formats.corpus.language import stated_language
from sayso.formats.errors import OptionError
from sayso.formats.quantities import parse_share, parse_size
from sayso.formats.textfile import check_encoding, display_name
from sayso.runtime.voice import Voice

Keywords = Mapping[str, Any]


def parse_detectors(names: str | Iterable[str]) -> tuple[str, ...]:
    """From "all", "none", "duration,noise" or a list."""
    asked = {
        name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)
    }
    if asked in ({"all"}, {"none"}):
        return DETECTORS if "all" in asked else ()
    if unknown := asked - set(DETECTORS):
        raise ValueError(
            f"{min(unknown)!r} is not a detector; use all, none, or some of {','.join(DETECTORS)}"
        )
    return tuple(name for name in DETECTORS if name in asked)


def _is_absent(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


_PARSERS: Mapping[str, Callable[[Any], Any]] = {
    "size": lambda value: parse_size(str(value)),
    **dict.fromkeys(
        ("keep", "usage_fraction", "min_confidence", "confident_share"),
        lambda value: parse_share(str(value)),
    ),
    **dict.fromkeys(("labels", "review", "work", "dictionary"), Path),
    **dict.fromkeys(("language", "lexicon", "rules", "numbers"), os.fspath),  # "-" stays a string
    "outliers": parse_detectors,
    "usage": lambda value: value if _is_path(value) else list(value),
    "encoding": check_encoding,
    "pool_with": lambda value: [value] if _is_path(value) else list(value),
    "tune": dict,
    "credit": lambda value: str(value).encode(errors="replace").decode(),
}


def parse(keywords: Keywords) -> Keywords:
    """A keyword that is None or "" is left out, and so takes its default."""
    parsed = {name: value for name, value in keywords.items() if not _is_absent(value)}
    for name, value in parsed.items():
        try:
            parsed[name] = _PARSERS[name](value) if name in _PARSERS else value
        except (TypeError, ValueError) as error:
            raise OptionError(f"{{{name}}}: {{0}}.", error) from None
        check_value(name, value)
    if _is_path(parsed.get("usage")):
        parsed["usage_name"] = display_name(parsed["usage"])
        parsed["usage"] = read_sentences(parsed["usage"], parsed.get("encoding"))
    return parsed


def corpus_of(source: str | os.PathLike[str], parsed: Keywords) -> Corpus:
    return read_corpus(source, **{k: parsed.get(k) for k in ("layout", "text_column", "encoding")})


def examine_options(corpus: Corpus, parsed: Keywords) -> ExamineOptions:
    align = AlignOptions.among(parsed)
    helpers = [
        other if isinstance(other, Corpus) else read_corpus(other, encoding=parsed.get("encoding"))
        for other in align.pool_with
    ]
    language = parsed.get("language") or stated_language(corpus.folder)
    return replace(
        ExamineOptions.among({"review": corpus.folder / REVIEW_FOLDER, **parsed}),
        pronounce=LanguageOptions.among({**parsed, "language": language}),
        align=replace(align, pool_with=helpers),
        detect=OutlierOptions.among(parsed),
    )


def build_options(corpus: Corpus, parsed: Keywords) -> BuildOptions:
    if "tune" in parsed:  # a wrong name is reported before the work, not after
        Voice(tuning=parsed["tune"]).close()
    if "review" in parsed and not parsed["review"].is_dir():  # a slip would lose every decision
        raise OptionError("{0}: no such review folder; `sayso check` makes one.", parsed["review"])
    return BuildOptions(
        examine_options(corpus, parsed),
        VoiceOptions.among(parsed),
        ShrinkOptions.among(parsed).for_new_voice(),
    )
