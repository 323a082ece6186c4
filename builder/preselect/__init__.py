"""Makes a smaller voice: trims its models, chooses units (Hamza and Donovan, 2002), codes them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sayso.builder.arrays import Bools, Floats
from sayso.builder.bank.coding import code_bank
from sayso.builder.encode import encode
from sayso.builder.options import ShrinkOptions
from sayso.builder.preselect.budget import Budget, all_units_bytes, choose_kbps
from sayso.builder.preselect.compact import COMPACT_BYTES, compact, retune
from sayso.builder.preselect.default_text import endless_sentences
from sayso.builder.preselect.limits import (
    Limits,
    choose,
    merge_leaves,
    ranks_within,
)
from sayso.builder.preselect.ranking import Ranking, make_ranking
from sayso.builder.preselect.trim import trim_models
from sayso.builder.preselect.trim.texts import Texts
from sayso.formats.dropped import FileError
from sayso.formats.errors import OptionError
from sayso.formats.voice import VoiceData, file_bytes, fixed_bytes
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

_ROUND_SHARE = 0.55  # kept by each round of recounting; more rounds choose better, and take longer
_CODING_MARGIN = 1.2  # more is coded than will fit, since the true sizes are not known until then
_SIZE_STEPS = 6
_HOPELESS_BYTES = 100_000  # the smallest language, models and tables take about this


def _within(
    voice: VoiceData, priority: Floats, costs: Floats, amount: float, limits: Limits
) -> Bools:
    ranks = ranks_within(voice.leaves, priority)
    return choose(ranks < limits.least, ranks < limits.most, priority, costs, amount)


def _cut(
    voice: VoiceData, priority: Floats, costs: Floats, amount: float, limits: Limits, merge: bool
) -> tuple[VoiceData, Bools]:
    """The voice, with leaves merged if that lets better units stay, and the units to keep."""
    if merge:
        required = ranks_within(voice.unit_types, priority) < limits.least
        allowed = ranks_within(voice.leaves, priority) < limits.most
        voice = merge_leaves(
            voice, choose(required, allowed, priority, costs, amount), limits.least
        )
    return voice, _within(voice, priority, costs, amount, limits)


def _descend(
    voice: VoiceData, ranking: Ranking, budget: Budget, limits: Limits, kbps: float, margin: float
) -> VoiceData:
    """Drop units until they cost `margin` times the budget: in rounds, if they are recounted."""
    total = budget.costs(voice, kbps).sum()
    amount = min(max(budget.amount, 1), total)
    n_rounds = np.ceil(np.log(amount / total) / np.log(_ROUND_SHARE)) if ranking.is_recounted else 1
    goals = np.geomspace(total, amount, int(max(n_rounds, 1)) + 1)[1:]
    for goal in np.maximum(goals, amount * margin).round():
        costs = budget.costs(voice, kbps)
        ranking.count(voice)
        priority = ranking.priority(costs, goal)
        voice, kept = _cut(voice, priority, costs, goal, limits, ranking.is_recounted)
        voice = voice.subset(kept)
        ranking.keep(kept)
    return voice


def _fit_size(cut_to: Callable[[float], VoiceData], amount: float, max_bytes: int) -> VoiceData:
    """The largest voice within `max_bytes`, found by correcting the estimate of its units' cost."""
    fitting, size = None, 0
    for step in range(_SIZE_STEPS):
        voice = cut_to(amount)
        last_size, size = size, file_bytes(voice)
        fitting = voice if size <= max_bytes else fitting
        if 0.997 * max_bytes <= size <= max_bytes or size == last_size:
            break
        amount += max_bytes * (1 - 0.001 * 2**step) - size
    if fitting is None:
        raise OptionError(
            f"A size of {max_bytes / 1e6:g} MB cannot be met: with these limits the smallest voice "
            f"is {np.ceil(size / 1e4) / 100:g} MB. Raise {{size}}, or lower {{min_per_leaf}}."
        )
    return fitting


def _check_limits(voice: VoiceData, options: ShrinkOptions, limits: Limits) -> None:
    scarcest = np.bincount(voice.unit_types).min()
    if limits.least > scarcest:
        raise OptionError(
            f"{{min_per_leaf}} of {limits.least} cannot be met: the rarest half-phone has only "
            f"{scarcest} units, so {scarcest} is the most that can be asked."
        )


def _check_size(options: ShrinkOptions) -> None:
    if options.size and options.size <= _HOPELESS_BYTES:
        raise OptionError(
            "{size} is too small: the language alone, with the models, takes about {0:g} MB at "
            "its smallest. Try 0.3 MB.",
            _HOPELESS_BYTES / 1e6,
        )


def _with_room_for_units(voice: VoiceData, options: ShrinkOptions, texts: Texts) -> VoiceData:
    if options.max_bytes is None:
        return voice
    _check_size(options)
    spare_bytes = options.max_bytes - all_units_bytes(voice, options) - fixed_bytes(voice)
    voice = trim_models(voice, texts, options.max_bytes, spare_bytes)
    if options.max_bytes <= (fixed := fixed_bytes(voice)):
        raise OptionError(
            f"A size of {options.max_bytes / 1e6:g} MB cannot be met: the language and the models "
            f"take {fixed / 1e6:.2f} MB before any unit, even trimmed. Raise {{size}}"
            + (", or give less {usage} text, since all its words stay." if texts.usage else ".")
        )
    return voice


def _check_share(voice: VoiceData, options: ShrinkOptions, limits: Limits) -> None:
    n_leaves = len(voice.types if options.method == "loss" else voice.leaf_sizes)
    fewest, most = n_leaves * limits.least, voice.leaf_sizes.clip(0, limits.most).sum()
    if options.keep is not None and not fewest <= round(options.keep * voice.n_units) <= most:
        low, high = np.ceil(1000 * fewest / voice.n_units), 1000 * most // voice.n_units
        raise OptionError(
            f"{{keep}} of {options.keep:g} cannot be met: the limits on each leaf allow from "
            f"{low / 1000:g} to {high / 1000:g} of the {voice.n_units:,} units."
        )


def _keep_all(voice: VoiceData, options: ShrinkOptions, kbps: float) -> VoiceData:
    voice = encode(voice, kbps) if kbps else voice
    if options.max_bytes is not None and (size := file_bytes(voice)) > options.max_bytes:
        raise OptionError(
            f"A size of {options.max_bytes / 1e6:g} MB cannot be met with {{preselect:none}}: "
            f"all the units take {size / 1e6:.2f} MB."
        )
    return voice


def check_request(language: Language, options: ShrinkOptions) -> None:
    """Refuses, before any work, what cannot be done."""
    if options.usage is not None and not any(map(language.read, options.usage)):
        raise FileError(options.usage_name, "holds no words that can be spoken.")
    _check_size(options)


def preselect_and_encode(
    voice: VoiceData, options: ShrinkOptions, lexicon: Lexicon | None = None
) -> VoiceData:
    """The two are one stage, since a unit's true size is known only once it is coded."""
    voice = code_bank(voice, options)
    limits = Limits(options.min_per_leaf, options.max_per_leaf or voice.n_units)
    _check_limits(voice, options, limits)
    voice = merge_leaves(voice, np.ones(voice.n_units, bool), limits.least)
    _check_share(voice, options, limits)
    texts = Texts(tuple(options.usage or ()), lexicon.text if lexicon else "")
    whole_models = voice.models
    voice = _with_room_for_units(voice, options, texts)
    voice = replace(voice, about={**voice.about, "preselection": options.method})
    kbps, budget = choose_kbps(voice, options), Budget.of(voice, options)
    margin = _CODING_MARGIN if budget.in_bytes else 1
    fits = budget.costs(voice, kbps).sum() <= budget.amount / margin
    is_within = fits and options.usage_fraction is None and voice.leaf_sizes.max() <= limits.most
    if options.method == "none" or is_within:
        return _keep_all(voice, options, kbps)

    ranking = make_ranking(voice, options.method, texts, endless_sentences(whole_models))
    voice = _descend(voice, ranking, budget, limits, kbps, margin)
    if options.max_bytes is None:
        if options.usage_fraction is not None:
            priority = ranking.priority(budget.costs(voice, 0), budget.amount)
            ranks = ranks_within(voice.leaves, priority)
            voice = voice.subset((ranks < limits.least) | (priority < options.usage_fraction))
        return encode(voice, kbps) if kbps else voice

    voice = encode(voice, kbps) if kbps else voice
    costs = budget.costs(voice, 0)
    priority = ranking.priority(costs, budget.amount)
    is_compact = ranking.is_recounted and options.max_bytes <= COMPACT_BYTES

    def cut_to(amount: float) -> VoiceData:
        merged, kept = _cut(voice, priority, costs, amount, limits, ranking.is_recounted)
        return compact(merged.subset(kept), limits) if is_compact else merged.subset(kept)

    return retune(_fit_size(cut_to, budget.amount, options.max_bytes), options.tune)
