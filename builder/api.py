"""`sayso.build` and `sayso.shrink`: the stages, with their workers, cache and files around them."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from sayso.builder import build as stages
from sayso.builder import keywords
from sayso.builder.cache import Cache, default_folder, use_cache
from sayso.builder.notes import notes_on
from sayso.builder.options import (
    ExamineOptions,
    OutlierOptions,
    ShrinkOptions,
    VoiceOptions,
)
from sayso.builder.preselect import check_request, preselect_and_encode
from sayso.builder.report import BuildReport, ShrinkReport, build_report, shrink_report
from sayso.builder.workers import Progress, use_workers
from sayso.formats import voice as voice_file
from sayso.formats.atomic import check_outputs, check_writable
from sayso.formats.corpus import Corpus
from sayso.formats.errors import OptionError, SaysoError
from sayso.runtime import installed
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.runtime.voice import Voice

_Path = str | os.PathLike[str]


@contextlib.contextmanager
def workers_and_cache(parsed: keywords.Keywords) -> Iterator[None]:
    with (
        use_workers(parsed.get("jobs"), parsed.get("scheduler"), parsed.get("progress")),
        use_cache(Cache(parsed.get("work") or default_folder())),
    ):
        yield


def _check_output(output: _Path, *inputs: object) -> None:
    check_writable(output)
    check_outputs([output], [path for path in inputs if isinstance(path, str | os.PathLike)])


def _check_not_in_corpus(output: Path, corpus: Corpus) -> None:
    inputs = (corpus.listing, *corpus.unlisted, *(clip.audio_path for clip in corpus.clips))
    if output.exists() and any(output.samefile(path) for path in inputs if path and path.exists()):
        raise SaysoError(f"{output}: is part of the corpus; name another file to write.")


def build(
    corpus: _Path,
    output: _Path,
    *,
    size: int | str | None = None,
    language: _Path | None = None,
    dictionary: _Path | None = None,
    rules: _Path | None = None,
    numbers: _Path | None = None,
    lexicon: _Path | None = None,
    usage: _Path | Iterable[str] | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    text_column: str | int | None = None,
    credit: str = VoiceOptions.credit,
    sample_rate: int = ExamineOptions.sample_rate,
    recogniser: str = ExamineOptions.recogniser,
    denoise: str = ExamineOptions.denoise,
    review: _Path | None = None,
    progress: Progress | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    work: _Path | None = None,
    keep: float | str | None = None,
    usage_fraction: float | str | None = None,
    preselect: str | None = None,
    min_per_leaf: int = ShrinkOptions.min_per_leaf,
    max_per_leaf: int | None = None,
    codec: str | None = None,
    kbps: int | None = None,
    sharpen: float = VoiceOptions.sharpen,
    leaf_size: int = VoiceOptions.leaf_size,
    tune: Mapping[str, float] | None = None,
    labels: _Path | None = None,
    aligner: str | None = None,
    pool_with: _Path | Iterable[_Path] = (),
    outliers: str | Iterable[str] = "all",
    duration_score: str = OutlierOptions.duration_score,
    outlier_threshold: float = OutlierOptions.outlier_threshold,
    duration_rounds: int = OutlierOptions.duration_rounds,
    covariance: str = OutlierOptions.covariance,
    min_confidence: float | str = OutlierOptions.min_confidence,
    confident_share: float | str | None = None,
) -> BuildReport:
    """Compile the folder `corpus` into the voice file `output`, as `sayso build` does.

    Each keyword is the flag of that name, with the same default: the voice is at most 5 MB unless
    you ask otherwise. `size` is in bytes or as in "2MB", and `usage` is a file or the sentences
    themselves. `progress(step, n_done, n_parts)` is called as the work goes on.

    Raises SaysoError for bad input, and then leaves `output` as it was.
    """
    parsed = keywords.parse(locals())
    _check_output(output, usage, language, dictionary, rules, numbers, lexicon)
    recordings = keywords.corpus_of(corpus, parsed)
    options = keywords.build_options(recordings, parsed)
    _check_not_in_corpus(Path(output), recordings)
    with workers_and_cache(parsed):
        built = stages.build(recordings, options)
    notes = notes_on(recordings, built.examined, options.examine.review)
    return build_report(
        Path(output), voice_file.write(output, built.voice), built, recordings, notes
    )


def shrink(
    voice: _Path | None,
    output: _Path,
    *,
    size: int | str | None = None,
    usage: _Path | Iterable[str] | None = None,
    lexicon: _Path | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    keep: float | str | None = None,
    usage_fraction: float | str | None = None,
    preselect: str | None = None,
    min_per_leaf: int = ShrinkOptions.min_per_leaf,
    max_per_leaf: int | None = None,
    codec: str | None = None,
    kbps: int | None = None,
) -> ShrinkReport:
    """Write a smaller voice, as `sayso shrink` does. A `voice` of None is the bundled one.

    The keywords are those of `build`, and one of them must say how far to shrink.
    """
    options = ShrinkOptions.among(keywords.parse(locals()))
    if options.asks_nothing:
        raise OptionError(
            "Say how far to shrink: {size}, {keep}, {usage_fraction} or {max_per_leaf}."
        )
    _check_output(output, usage, lexicon)  # a voice may replace the one that it is shrunk from
    source = installed.find(voice)
    Voice(source).close()
    language = Language(source)
    check_request(language, options)
    own = Lexicon.read(lexicon, language, encoding) if lexicon else None
    full = voice_file.read(source)
    with use_workers(jobs, scheduler, progress):
        small = preselect_and_encode(full, options, own)
    return shrink_report(Path(output), voice_file.write(output, small), full.n_units, small)
