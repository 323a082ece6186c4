"""From the table of phones to the full voice: every usable unit, with its trees and models."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sayso.builder.align.alignment import PhoneSet, Transcript
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Cache
from sayso.builder.codec import PCM
from sayso.builder.context import Questions
from sayso.builder.inventory import Inventory, add_stand_ins, collect_audio
from sayso.builder.model import tables
from sayso.builder.model.doubt import measure_doubt
from sayso.builder.model.network import TargetModel, network_section, train_target_model
from sayso.builder.model.tree import grow_tree
from sayso.builder.model.weights import fit_weights
from sayso.builder.options import BuildOptions
from sayso.builder.units import POINT_SIZE, Phones
from sayso.builder.workshop import Workshop
from sayso.formats import features
from sayso.formats.trees import LEAF
from sayso.formats.voice import VoiceData
from sayso.runtime._engine import TUNING_NAMES

_HELD_OUT_EVERY = 25  # clips: the model never sees these, though their units are in the voice


def _is_held_out(phones: Phones) -> np.ndarray:
    held_out = phones.clips % _HELD_OUT_EVERY == _HELD_OUT_EVERY - 1
    return np.asarray(held_out & ~held_out.all())  # a review may drop all the other clips


def _for_models(phones: Phones) -> Phones:
    """Without the large column that no model reads, since a worker gets a copy of the rest."""
    return replace(phones, change=phones.change[:, :0])


def _train_model(phones: Phones, phone_set: PhoneSet) -> TargetModel:
    return train_target_model(phones.take(~_is_held_out(phones)), phone_set)


def _describe_type(
    questions: Questions, min_leaf: int, units: tuple[Ints, Floats, Ints]
) -> tuple[list[int], Ints, np.ndarray, Ints]:
    contexts, values, flags = units
    return *grow_tree(questions.ask(contexts), values, min_leaf), *tables.quantise(values, flags)


def _describe(
    units: Inventory, questions: Questions, min_leaf: int, workshop: Workshop
) -> tuple[list[int], Ints, np.ndarray, Ints]:
    """The trees, each unit's leaf, the table of types, and each unit's record."""
    members, flags = units.members(), units.flags()
    jobs = [(units.contexts[own], units.take(own).features(), flags[own]) for own in members]
    job = functools.partial(_describe_type, questions, min_leaf)
    trees, leaves, types, records = zip(*workshop.each("Growing trees", job, jobs), strict=True)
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


def _held_out_errors(model: TargetModel, phones: Phones) -> dict[str, float]:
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
    model: TargetModel, phones: Phones, distances: Ints
) -> tuple[bytes, dict[str, float], dict[str, float]]:
    """The network as stored, the tuning, and the model's errors."""
    units = Inventory.of(phones)
    held_out = _is_held_out(phones)[units.rows]
    tuning = fit_weights(model, units.take(held_out), units.take(~held_out), distances)
    return network_section(model, phones.contexts), tuning, _held_out_errors(model, phones)


def train_voice(
    transcripts: Sequence[Transcript],
    phones: Phones,
    questions: Questions,
    options: BuildOptions,
    workshop: Workshop,
) -> VoiceData:
    phone_set = options.language.phones
    doubt = workshop.run("Judging each phone", measure_doubt, _for_models(phones), len(phone_set))
    phones = replace(phones, doubt=doubt)
    training = workshop.start(_train_model, _for_models(phones), phone_set)
    complete, unrecorded = add_stand_ins(phones, phone_set)
    units = Inventory.of(complete)
    preorder, leaves, types, records = _describe(units, questions, options.min_leaf_units, workshop)
    types["join_scale"] = tables.join_scales(complete, len(phone_set))
    recordings, cache = [t.recording for t in transcripts], Cache(options.work_folder)
    payloads = collect_audio(units, recordings, options.sharpening, cache, workshop)
    distances = tables.phone_distances(phone_set)
    model = workshop.wait("Training the target model", training)
    network, tuning, errors = workshop.run(
        "Fitting the weights", _finish_model, model, _for_models(phones), distances
    )
    return VoiceData(
        sample_rate=options.sample_rate,
        median_f0=int(np.median(units.features(features.F0))),
        models={
            **options.language.sections,
            "network": network,
            "phone_distances": distances.tobytes(),
        },
        tuning=np.array(
            [options.tuning.get(name, tuning[name]) for name in TUNING_NAMES], np.float32
        ),
        types=types,
        questions=questions.stored(),
        preorder=preorder,
        codec=PCM,
        clips=[transcript.name for transcript in transcripts],
        about={"credit": options.credit, "unrecorded_phones": unrecorded, **errors},
        leaves=leaves,
        records=records,
        contexts=units.stored_contexts(),
        sources=units.sources(),
        payloads=payloads,
    )
