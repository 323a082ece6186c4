"""From the table of phones to the full voice: every usable unit, with its trees and models."""

import functools

import numpy as np

from sayso.builder import stand_ins, workers
from sayso.builder.arrays import Floats, Ints
from sayso.builder.codec import PCM
from sayso.builder.context import Questions, beyond_context, context_sizes, make_questions
from sayso.builder.examination import Examination
from sayso.builder.model import tables
from sayso.builder.model.clarity import negative_log_posteriors
from sayso.builder.model.examples import Examples
from sayso.builder.model.network import TargetModel, network_section, train_target_model
from sayso.builder.model.phrasing import pauses_section, shows_how_to_ask
from sayso.builder.model.tree import grow_tree
from sayso.builder.model.weights import fit_weights, tuning_for_size
from sayso.builder.options import VoiceOptions
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.builder.preselect.vocabulary import vocabulary_sections
from sayso.builder.units import Units, collect_audio
from sayso.formats import features
from sayso.formats.trees import LEAF
from sayso.formats.voice import VoiceData
from sayso.formats.voice_info import info_section, named_tuning_section
from sayso.runtime._engine import TUNING_NAMES
from sayso.runtime.language import Language

_HELD_OUT_EVERY = 25  # clips: the model never sees these, though their units are in the voice


def _is_held_out(phones: PhoneTable) -> np.ndarray:
    held_out = phones.clips % _HELD_OUT_EVERY == _HELD_OUT_EVERY - 1
    return np.asarray(held_out & ~held_out.all())  # a review may drop all the other clips


def _train_model(phones: PhoneTable, language: Language, sizes: list[int]) -> TargetModel:
    rows = ~_is_held_out(phones)
    nats = negative_log_posteriors(phones, len(language.phones))
    nats = nats if language.is_english else beyond_context(nats, phones.contexts)
    return train_target_model(Examples.of(phones.take(rows), nats[rows]), language.phones, sizes)


def _describe_type(
    questions: Questions, min_leaf: int, units: tuple[Ints, Floats, Ints]
) -> tuple[list[int], Ints, np.ndarray, Ints]:
    contexts, values, flags = units
    return *grow_tree(questions.ask(contexts), values, min_leaf), *tables.quantise(values, flags)


def _describe(
    units: Units, questions: Questions, min_leaf: int
) -> tuple[list[int], Ints, np.ndarray, Ints]:
    """The trees, each unit's leaf, the table of types, and each unit's record."""
    members, flags = units.members(), units.flags()
    jobs = [(units.contexts[own], units.take(own).features(), flags[own]) for own in members]
    job = functools.partial(_describe_type, questions, min_leaf)
    trees, leaves, types, records = zip(*workers.each("Growing trees", job, jobs), strict=True)
    first_leaves = np.cumsum([0, *(tree.count(LEAF) for tree in trees[:-1])])
    numbered = [own + first for own, first in zip(leaves, first_leaves, strict=True)]
    order = np.argsort(np.concatenate(members))
    preorder = [question for tree in trees for question in tree]
    return (
        preorder,
        np.concatenate(numbered)[order],
        np.stack(types),
        np.concatenate(records)[order],
    )


def _held_out_errors(model: TargetModel, phones: PhoneTable) -> dict[str, float]:
    """RMS errors of the model's F0, at voiced middles of phones, and of its phone durations."""
    phones = phones.take(_is_held_out(phones) & phones.usable.all(axis=1))
    voiced = phones.voiced[:, 1].all(axis=1)
    if not voiced.any():
        return {}
    means, _ = model.predict(phones.contexts)
    f0 = (means - phones.values)[voiced, 3 * POINT_SIZE - 1] * 12 / features.PER_F0_OCTAVE
    durations_ms = features.ZERO_DURATION_MS * (
        2 ** (means[:, -2:] / features.PER_DURATION_OCTAVE)
    ).sum(axis=1)
    return {
        "f0_error_semitones": round(float(np.sqrt(np.mean(f0**2))), 2),
        "duration_error_ms": round(
            float(np.sqrt(np.mean((durations_ms - phones.duration_ms) ** 2))), 1
        ),
    }


def _finish_model(
    model: TargetModel, phones: PhoneTable, distances: Ints
) -> tuple[bytes, dict[str, float], dict[str, float]]:
    """The network as stored, the tuning, and the model's errors."""
    units = Units.of(phones)
    held_out = _is_held_out(phones)[units.rows]
    tuning = fit_weights(model, units.take(held_out), units.take(~held_out), distances)
    return network_section(model, phones.contexts), tuning, _held_out_errors(model, phones)


def train_voice(examined: Examination, options: VoiceOptions) -> VoiceData:
    utterances, language = examined.utterances, examined.language
    phones, duration_scores = examined.kept_phones()
    phone_set = language.phones
    sizes = context_sizes(phone_set, with_question=shows_how_to_ask(phones))
    questions = make_questions(phone_set, sizes)
    unrecorded = stand_ins.unrecorded_phones(phones, len(phone_set))
    trained_model = functools.cache(
        workers.start("Training the target model", _train_model, phones, language, sizes)
    )
    complete = stand_ins.as_recorded(phones)
    if len(unrecorded):
        complete = stand_ins.add_stand_ins(phones, unrecorded, trained_model(), phone_set)
    units = Units.of(complete.phones)
    preorder, leaves, types, records = _describe(units, questions, options.leaf_size)
    types["join_scale"] = tables.join_scales(complete.phones, len(phone_set))
    analyses = [utterance.transcript.analysis for utterance in utterances]
    payloads = collect_audio(units, analyses, options.sharpen, complete.changes)
    distances = tables.phone_distances(phone_set)
    network, tuning, errors = workers.run(
        "Fitting the weights", _finish_model, trained_model(), phones, distances
    )
    tuning |= {**tuning_for_size(len(units.rows)), **options.tune}
    named = {name: value for name, value in tuning.items() if name not in TUNING_NAMES}
    return VoiceData(
        sample_rate=analyses[0].sample_rate,
        median_f0=int(np.median(units.features(features.F0))),
        models={
            "voice.info": info_section(len(phone_set), sizes),
            "pauses": pauses_section(utterances),
            "tuning.named": named_tuning_section(named),
            **language.sections,
            **examined.bank.sections,
            **({} if language.is_english else vocabulary_sections(utterances)),
            "network": network,
            "phone_distances": distances.tobytes(),
        },
        tuning=np.array([tuning[name] for name in TUNING_NAMES], np.float32),
        types=types,
        questions=questions.stored(),
        preorder=preorder,
        codec=PCM,
        clips=[utterance.transcript.name for utterance in utterances],
        about={
            "credit": options.credit,
            "unrecorded_phones": [phone_set[i].name for i in unrecorded],
            **errors,
        },
        leaves=leaves,
        records=records,
        contexts=units.stored_contexts(),
        sources=units.sources(duration_scores[complete.origins]),
        payloads=payloads,
    )
