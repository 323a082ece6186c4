"""`sayso impact`, and the choice of sentences in layers."""

import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from support import SENTENCES, sayso_command, succeed

import sayso
from sayso.formats import voice as voice_file
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.voice import BUNDLED
from sayso.tools.impact.change import prune
from sayso.tools.impact.choices import ChosenUnits, choose_units
from sayso.tools.impact.layers import most_affected, rank_layers, sentence_scores

TEXT = SENTENCES[:40]


@pytest.fixture(scope="module")
def base():
    return voice_file.read(BUNDLED)


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    path = tmp_path_factory.mktemp("impact") / "text.txt"
    path.write_text("\n".join(TEXT))
    return path


def impact(*arguments):
    return json.loads(succeed("impact", *arguments, "--json").out)


def saved(voice, path):
    path.write_bytes(voice_file.to_bytes(voice))
    return path


def with_scores(voice, tenths_by_unit):
    sources = voice.sources.copy()
    sources["duration_tenths"] = 0
    sources["duration_tenths"][list(tenths_by_unit)] = list(tenths_by_unit.values())
    return replace(voice, sources=sources)


def test_the_exact_share_is_that_of_the_sentences_that_sound_different(tmp_path, base, text, voice):
    pruned = saved(prune(base, 1.8), tmp_path / "pruned.voice")
    other = sayso.Voice(pruned)
    differs = [not np.array_equal(voice.say(s).samples, other.say(s).samples) for s in TEXT]
    is_outlier = np.abs(base.sources["duration_tenths"]) > 18
    synth = SynthHandle(VoiceHandle(BUNDLED))
    used = [is_outlier[synth.choose(sentence)["unit"]].any() for sentence in TEXT]
    assert 0 < sum(used) <= sum(differs) < len(TEXT)
    expected = {"units_removed": is_outlier.sum(), "estimate": np.mean(used)}
    expected["exact"] = np.mean(differs)
    report = impact(BUNDLED, pruned, BUNDLED, "-f", text, "--thresholds", 1.8)
    assert report["thresholds"] == [{"threshold": 1.8, **expected}]
    assert report["voices"] == [
        {"voice": str(pruned), **expected},
        {"voice": str(BUNDLED), "units_removed": 0, "estimate": 0, "exact": 0},
    ]


def test_the_estimate_misses_a_change_that_removes_no_unit(tmp_path, base, text):
    pruned = saved(prune(base, 1), tmp_path / "pruned.voice")
    [row] = impact(pruned, BUNDLED, "-f", text)["voices"]
    assert row["units_removed"] == row["estimate"] == 0 and row["exact"] > 0.5


def test_units_from_other_recordings_are_other_units(tmp_path, base, text):
    renamed = replace(base, clips=[f"new {name}" for name in base.clips])
    result = succeed("impact", BUNDLED, saved(renamed, tmp_path / "new.voice"), "-f", text)
    assert "shares no unit" in result.err
    assert result.out.splitlines()[2].split()[-3:] == [f"{base.n_units:,}", "100.0%", "100.0%"]


def test_pruning_everything_leaves_one_unit_of_each_half_phone(tmp_path, base):
    pruned = prune(with_scores(base, dict.fromkeys(range(base.n_units), -50)), 4)
    assert sorted(pruned.unit_types) == list(range(len(base.types)))
    assert sayso.Voice(saved(pruned, tmp_path / "least.voice")).say("Hello there.").seconds > 0.3


def test_coverage_counts_what_a_worked_text_uses(tmp_path, base):
    lines = ["Sea cat.", "Cat sea.", "Sea cat."]
    (tmp_path / "text").write_text("\n".join(lines))
    result = succeed("impact", "-f", tmp_path / "text", "--thresholds", 5, "--json")
    assert "--outliers none" in result.err
    coverage = json.loads(result.out)["coverage"]
    # _ S IY K AE T _ has six pairs, and _ K AE T S IY _ adds _K, TS and IY_.
    assert coverage["phones"] == {"used": 6, "possible": 40}
    assert coverage["phone_pairs"] == {"used": 9, "possible": 40 * 40 - 1}
    synth = SynthHandle(VoiceHandle(BUNDLED))
    spoken = [synth.choose(line)["unit"] for line in lines]
    types = range(len(base.types))
    follows = [
        (a, b)
        for a, b in itertools.product(types, types)
        if (b == a + 1 if a % 2 == 0 else b % 2 == 0 and (a, b) != (1, 0))
    ]
    unit_types = base.unit_types
    for one, pair, items in (
        ("units", "unit_pairs", np.arange(base.n_units)),
        ("leaves", "leaf_pairs", base.leaves),
    ):
        sizes = [len(set(items[unit_types == t])) for t in types]
        pairs = {pair for units in spoken for pair in itertools.pairwise(items[units])}
        assert coverage[one] == {"used": len(set(itertools.chain(*pairs))), "possible": sum(sizes)}
        assert coverage[pair]["used"] == len(pairs)
        assert coverage[pair]["possible"] == sum(sizes[a] * sizes[b] for a, b in follows)


def test_bad_input_is_named(tmp_path, text):
    (tmp_path / "empty").write_text("...\n")
    assert f"{text}: " in sayso_command("impact", BUNDLED, text).err
    assert "empty: holds no words" in sayso_command("impact", "-f", tmp_path / "empty").err
    assert "'x' is not a number" in sayso_command("impact", "--thresholds", "3,x").err


def test_a_sentence_scores_by_its_share_of_bad_phones_and_its_length():
    scores = sentence_scores(np.array([3, 4, 2]), np.array([24, 32, 8]))
    assert scores == pytest.approx([1 / 8, math.exp(-0.5) / 8, math.exp(-2) / 4])


def test_a_sentence_lies_in_the_first_layer_that_affects_it():
    scores = np.array([0, 2.0, 2.5, 4.5, 12])
    phones = [[2] + [0] * 3, [2] + [0] * 23, [2, 2] + [0] * 22, [1] * 24, [3, 2], [4, 3], []]
    choices = ChosenUnits(
        np.repeat(list(itertools.chain(*phones)), 2), np.array([2 * len(p) for p in phones])
    )
    layers = rank_layers(choices, scores, np.ones(5, bool))
    assert {z: found for z, found in layers.items() if found} == {10: [5], 4: [4], 2: [2, 1, 0]}


def test_the_most_affected_sentences_use_outliers_that_the_other_voice_lacks(base):
    chosen = choose_units(base, TEXT)
    is_unique = (np.bincount(chosen.units, minlength=base.n_units) == 1) & (base.unit_types > 1)
    own = [units[is_unique[units]][0] for units in chosen.by_sentence()[:4]]
    planted = with_scores(base, dict(zip(own, [25, -110, 65, 66], strict=True)))
    assert [z for _, z in most_affected(planted, [], TEXT, 3)] == [10, 6, 2]
    found = most_affected(planted, [prune(planted, 3)], TEXT, 10)
    assert sorted(found) == sorted([(TEXT[1], 10), (TEXT[2], 6), (TEXT[3], 6)])
