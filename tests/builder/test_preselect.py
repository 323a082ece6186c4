"""The paper's rule on a worked example, and `sayso shrink` against its promises."""

import json
import lzma
from collections import Counter

import numpy as np
import pytest
from support import sayso_command, succeed

import sayso
from sayso.builder.preselect.english import compile_statistics, sample_sentences
from sayso.builder.preselect.limits import usage_before
from sayso.builder.preselect.losses import Losses
from sayso.formats import voice as voice_file
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.voice import BUNDLED
from sayso.tools.bench.measure import Sayso


@pytest.fixture(scope="module")
def usage(tmp_path_factory):
    path = tmp_path_factory.mktemp("usage") / "usage.txt"
    path.write_text("\n".join(sample_sentences(2500)))
    return path


@pytest.fixture
def shrink(tmp_path, full_voice, usage):
    def run(*options, source=full_voice):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.voice"
        succeed("shrink", source, "--usage", usage, "--jobs", 2, *options, "-o", path)
        return path

    return run


def info(path):
    return json.loads(succeed("info", path, "--json").out)


def payloads(path):
    return [bytes(payload) for payload in voice_file.read(path).payloads]


def test_usage_accumulates_from_each_leafs_most_used_unit():
    leaves = np.array([0, 1, 0, 0, 1, 0, 2])
    counts = np.array([10, 1, 60, 30, 3, 0, 0])
    before = usage_before(leaves, counts)
    assert before[:5] == pytest.approx([0.9, 0.75, 0, 0.6, 0])
    assert (before[5:] >= 1).all()


def test_of_two_units_that_stand_in_for_each_other_only_one_goes():
    """0 and 1 are much used twins. The others are seldom used, and have no close rival."""
    units, rivals = np.arange(6), np.array([1, 0, 5, 5, 5, 4])
    losses = Losses(units, rivals, np.array([50, 50, 1, 1, 1, 1.0]), np.arange(100, 700, 100.0))
    assert np.argsort(losses.of_units(np.ones(6, bool)))[:2].tolist() == [0, 1]
    assert np.flatnonzero(losses.order(np.ones(6), 4) >= 4).tolist() == [0, 2]
    kept = np.array([0, 1, 0, 1, 1, 1], bool)
    assert losses.among(kept).of_units(np.ones(4, bool)) == pytest.approx(
        losses.of_units(kept)[kept]
    )


def test_a_usage_fraction_keeps_what_the_papers_algorithm_keeps(shrink, full_voice, usage):
    full = voice_file.read(full_voice)
    spoken = SynthHandle(VoiceHandle(full_voice)).choose(usage.read_text().replace("\n", "\n\n"))
    counts, expected = Counter(spoken["unit"].tolist()), []
    for leaf in range(len(full.leaf_sizes)):
        units = sorted(np.flatnonzero(full.leaves == leaf).tolist(), key=lambda unit: -counts[unit])
        total, used = sum(counts[unit] for unit in units), 0
        for rank, unit in enumerate(units[:4]):
            if rank < 1 or (total and used / total < 0.8):
                expected.append(unit)
            used += counts[unit]
    kept = payloads(shrink("--usage-fraction", 0.8, "--max-per-leaf", 4))
    assert kept == [bytes(full.payloads[unit]) for unit in sorted(expected)]


def test_each_method_keeps_its_share_and_loss_beats_usage_beats_first(shrink, full_voice):
    held_out, costs = sample_sentences(2800)[2500:], []
    for method in ("loss", "usage", "first"):
        path = shrink("--keep", 0.4, "--preselect", method)
        assert info(path)["units"] == round(0.4 * info(full_voice)["units"])
        costs.append(Sayso(path, {}).mean_cost(held_out))
    assert costs == sorted(costs)


@pytest.mark.parametrize("method", ["loss", "usage", "first"])
def test_the_limits_on_each_leaf_hold(shrink, method):
    facts = info(
        shrink("--keep", 0.33, "--preselect", method, "--min-per-leaf", 2, "--max-per-leaf", 4)
    )
    assert (facts["min_units_per_leaf"], facts["max_units_per_leaf"] <= 4) in [(2, True), (3, True)]


def test_a_size_is_never_passed_and_nearly_reached(shrink):
    path = shrink("--size", "2.5MB", "--codec", "pcm")
    assert 0.97 * 2.5e6 <= path.stat().st_size <= 2.5e6
    assert info(path)["codec"].startswith("pcm") and "left_out" not in info(path)
    assert sayso.Voice(path).say("Measure the beige orchid.").seconds > 1


def test_a_tiny_voice_says_any_text_and_tells_what_it_left_out(tmp_path, full_voice):
    path, usage = tmp_path / "tiny.voice", ["Colonel Nguyen has left."]
    report = sayso.shrink(full_voice, path, size="300kB", usage=usage, jobs=2)
    assert 0.97 * 300e3 <= path.stat().st_size <= 300e3
    lost = info(path)["left_out"]
    assert info(path)["tuning"]["mend_duration"] >= 0.85
    assert {"lexicon", "target_model", "sources"} <= lost.keys()
    assert f"lexicon: {lost['lexicon']}" in report.left_out
    for text in (*usage, "Measure the beige orchid."):
        small, whole = (sayso.Voice(voice).say(text).phones for voice in (path, full_voice))
        assert len(small) > 10 and (
            text not in usage or [p.name for p in small] == [p.name for p in whole]
        )


def test_a_coded_voice_is_coded_again_only_at_a_lower_rate(tmp_path, shrink):
    coded = shrink("--keep", 0.2, "--preselect", "usage", "--kbps", 20)
    again = shrink("--kbps", 12, source=coded)
    assert info(again)["codec"] == "lpc 12 kbit/s"
    assert info(again)["sections"]["audio"] < 0.75 * info(coded)["sections"]["audio"]
    assert "already coded, at 20" in sayso_command("shrink", coded, "--kbps", 24, "-o", again).err


def test_a_coded_voice_is_shrunk_a_little_with_no_second_coding(shrink):
    path = shrink("--size", "3.5MB", "--preselect", "usage", source=BUNDLED)
    assert 0.97 * 3.5e6 <= path.stat().st_size <= 3.5e6
    assert set(payloads(path)) < set(payloads(BUNDLED))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--keep", 0.01], "allow from 0.0"),
        (["--keep", 0.9, "--max-per-leaf", 2], "allow from"),
        (["--keep", 0.5, "--min-per-leaf", 3, "--max-per-leaf", 2], "above --max-per-leaf"),
        (["--keep", 0.5, "--min-per-leaf", 500], "is the most that can be asked"),
        (["--size", "90kB"], "the language alone"),
        (["--size", "101kB"], "0.101 MB cannot be met"),
        (["--size", "2.5MB", "--codec", "pcm", "--preselect", "none"], "all the units take"),
        (["--usage-fraction", 0.9, "--preselect", "first"], "is for --preselect usage"),
        ([], "Say how far to shrink"),
    ],
)
def test_limits_that_cannot_be_met_say_what_can(tmp_path, full_voice, options, message):
    (tmp_path / "old.voice").write_bytes(b"precious")
    result = sayso_command("shrink", full_voice, *options, "-o", tmp_path / "old.voice")
    assert result.status == 1
    assert message in result.err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"precious"]


def test_the_default_usage_text_is_broad_and_always_the_same():
    sentences = sample_sentences(5000)
    assert sentences[:10] == sample_sentences(10)
    assert len({word for sentence in sentences for word in sentence.lower().split()}) > 6000
    assert 0.02 < np.mean([sentence.endswith("?") for sentence in sentences]) < 0.2


def test_word_statistics_keep_the_pairs_seen_twice():
    lines = lzma.decompress(compile_statistics(["A cat.", "A cat?", "A dog."])).decode().split("\n")
    assert lines == ["* . 2 ? 1 dog 1", ". a 3", "a * 1 cat 2"]
