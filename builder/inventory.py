"""From the table of phones to the full voice: every usable unit, with its trees and models."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sayso._engine import TUNING_NAMES
from sayso.builder.align.alignment import PhoneSet
from sayso.builder.analysis.recording import Recording
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.codec import PCM, UnitAudio, encode_run
from sayso.builder.context import NEXT, PHONE, PREVIOUS, Questions
from sayso.builder.model import tables
from sayso.builder.model.doubt import measure_doubt
from sayso.builder.model.network import network_section, train_target_model
from sayso.builder.model.tree import grow_tree
from sayso.builder.model.weights import DEFAULT_TUNING
from sayso.builder.options import BuildOptions
from sayso.builder.units import LANES_OF_HALF, Phones
from sayso.builder.utterances import Utterance
from sayso.builder.workshop import Workshop
from sayso.formats import lanes
from sayso.formats.errors import SaysoError
from sayso.formats.trees import LEAF
from sayso.formats.voice import CONTINUES, SOURCE, VoiceData

_STAND_INS = 12  # phones to borrow for one that was never recorded
_DOUBT_STEP = 32 * lanes.BYTE_STEP  # on the lane, for the root of one nat
_HELD_OUT_EVERY = 25  # clips


def stand_ins(phones: Phones, phone_set: PhoneSet) -> tuple[Ints, Ints]:
    """Rows to copy and the phones to call them, so that every phone can be spoken somehow."""
    has = np.zeros((len(phone_set), 2), int)
    np.add.at(has, phones.names, phones.usable)
    if not has[0].all():
        raise SaysoError("No clip has silence around its speech; leave a tenth of a second.")
    whole = phones.usable.all(axis=1)
    recorded = np.unique(phones.names[whole])
    distances = tables.phone_distances(phone_set)
    rows, names = [], []
    for missing in np.flatnonzero(~has.all(axis=1)):
        nearest = recorded[distances[missing, recorded].argmin()]
        borrowed = np.flatnonzero(whole & (phones.names == nearest))[:_STAND_INS].tolist()
        rows += borrowed
        names += [missing] * len(borrowed)
    return np.array(rows, int), np.array(names, int)


def _grow(
    questions: Questions, min_leaf: int, units: tuple[Ints, Floats]
) -> tuple[list[int], Ints]:
    return grow_tree(questions.ask(units[0]), units[1], min_leaf)


def _grow_trees(
    contexts: Ints,
    values: Floats,
    types: Ints,
    questions: Questions,
    min_leaf: int,
    workshop: Workshop,
) -> tuple[list[int], Ints]:
    members = [np.flatnonzero(types == index) for index in range(types.max() + 1)]
    jobs = [(contexts[rows], values[rows, : lanes.DOUBT]) for rows in members]
    grown = workshop.map("Growing trees", functools.partial(_grow, questions, min_leaf), jobs)
    preorder: list[int] = []
    leaves = np.zeros(len(types), int)
    for rows, (tree, own_leaves) in zip(members, grown, strict=True):
        leaves[rows] = own_leaves + preorder.count(LEAF)
        preorder += tree
    return preorder, leaves


def _pcm_payloads(job: tuple[Recording, Ints, Ints]) -> list[bytes]:
    recording, types, spans = job
    measured = recording.load()
    marks = measured.marks
    units = [
        UnitAudio(
            unit_type,
            measured.samples[marks[a] : marks[b]],
            np.diff(marks[a : b + 1]),
            measured.voiced[a:b],
        )
        for unit_type, (a, b) in zip(types.tolist(), spans, strict=True)
    ]
    return encode_run(PCM, units)


def _collect_audio(
    utterances: Sequence[Utterance], clips: Ints, types: Ints, spans: Ints, workshop: Workshop
) -> list[bytes]:
    groups = np.split(np.arange(len(clips)), np.flatnonzero(np.diff(clips)) + 1)
    jobs = [(utterances[clips[g[0]]].transcript.recording, types[g], spans[g]) for g in groups]
    return [
        unit for clip in workshop.each("Collecting audio", _pcm_payloads, jobs) for unit in clip
    ]


def _continuations(phones: Phones, rows: Ints, halves: Ints, spans: Ints) -> Bools:
    """Whether the next unit is the one that was spoken next, as its context says."""
    names, following = phones.names[rows], phones.contexts[rows, NEXT]
    expected = np.where(halves == 0, names, following)
    is_tail = (names == 0) & (halves == 0)
    follows = (np.diff(phones.clips[rows]) == 0) & (spans[:-1, 1] == spans[1:, 0])
    follows &= (np.diff(halves) != 0) & (expected[:-1] == names[1:]) & ~is_tail[:-1]
    return np.asarray(np.r_[follows, False])


def train_voice(
    utterances: Sequence[Utterance],
    recorded: Phones,
    duration_scores: Floats,
    questions: Questions,
    options: BuildOptions,
    workshop: Workshop,
) -> VoiceData:
    phone_set = options.language.phones
    is_held_out = recorded.clips % _HELD_OUT_EVERY == _HELD_OUT_EVERY - 1
    training = workshop.start(train_target_model, recorded.take(~is_held_out), phone_set)
    doubt = workshop.run("Judging each unit", measure_doubt, recorded, len(phone_set))

    borrowed, missing = stand_ins(recorded, phone_set)
    originals = np.r_[np.arange(len(doubt)), borrowed]
    phones = recorded.take(originals)
    phones.contexts[len(doubt) :, PHONE] = missing
    rows, halves = np.nonzero(phones.usable)
    types = 2 * phones.names[rows] + halves
    spans = phones.marks[rows[:, None], halves[:, None] + [0, 1]]
    values = np.column_stack(
        [
            phones.values[rows[:, None], LANES_OF_HALF[halves]],
            np.sqrt(doubt[originals[rows]]) * _DOUBT_STEP,
        ]
    )
    contexts = phones.contexts[rows]
    preorder, leaves = _grow_trees(
        contexts, values, types, questions, options.min_leaf_units, workshop
    )
    type_table, records = tables.quantise(values, types, 2 * len(phone_set))
    type_table["join_scale"] = tables.join_scales(phones, len(phone_set))
    payloads = _collect_audio(utterances, phones.clips[rows], types, spans, workshop)
    sources = np.zeros(len(rows), SOURCE)
    sources["clip"], sources["start_ms"] = phones.clips[rows], phones.start_ms[rows, halves]
    sources["duration_tenths"] = np.round(10 * duration_scores[originals[rows]])
    previous = contexts[:, PREVIOUS] | _continuations(phones, rows, halves, spans) * np.uint8(
        CONTINUES
    )
    model = workshop.wait("Training the target model", training)

    voice = VoiceData(
        sample_rate=options.sample_rate,
        median_f0=int(np.median(values[:, lanes.F0])),
        models={
            **options.language.sections,
            "network": network_section(model, recorded.contexts),
            "phone_distances": tables.phone_distances(phone_set).tobytes(),
            "filter_basis": tables.filter_basis(options.sample_rate),
        },
        tuning=np.array([DEFAULT_TUNING[name] for name in TUNING_NAMES], np.float32),
        types=type_table,
        questions=questions.stored(),
        preorder=preorder,
        codec=PCM,
        clips=[utterance.transcript.name for utterance in utterances],
        about={
            "credit": options.credit,
            "unrecorded_phones": [phone_set[i].name for i in np.unique(missing)],
        },
        leaves=leaves,
        records=records,
        contexts=np.column_stack([previous, contexts[:, NEXT], phones.flags[rows]]),
        sources=sources,
        payloads=payloads,
    )
    import os
    import pickle

    if os.environ.get("DUMP"):
        pickle.dump((recorded, model, is_held_out), open(os.environ["DUMP"], "wb"))
    return replace(voice)
