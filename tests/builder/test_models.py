"""Trees, duration scores and the target model, on data with a planted structure."""

from dataclasses import replace

import numpy as np
import pytest
from support import SENTENCES

from sayso.builder.context import context_sizes, contexts_of
from sayso.builder.detect.duration import z_scores
from sayso.builder.model.network import TargetModel, network_section
from sayso.builder.model.optimiser import minimise
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.model.tree import grow_tree
from sayso.builder.phone_table import N_MEANS
from sayso.formats import voice as voice_file
from sayso.formats._layout import lib as layout
from sayso.formats.trees import LEAF
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.language import Language


def test_a_tree_asks_the_planted_questions_and_keeps_its_leaf_size():
    rng = np.random.default_rng(0)
    answers = rng.random((600, 12)) < 0.5
    data = np.column_stack([6.0 * answers[:, 7], 2.0 * answers[:, 3]]) + rng.normal(size=(600, 2))
    preorder, leaves = grow_tree(answers, data, 100)
    assert preorder == [7, 3, LEAF, LEAF, 3, LEAF, LEAF]
    assert np.array_equal(leaves, 2 * ~answers[:, 7] + ~answers[:, 3])
    assert np.bincount(grow_tree(answers, data, 9)[1]).min() >= 9


def test_the_three_duration_scores_follow_the_papers_equations():
    """One phone: 80 +- 5 ms, but 200 +- 20 ms at the end of a phrase, where 10% of it is."""
    is_final = np.arange(1000) < 100
    durations = np.where(is_final, 200, 80) + np.where(is_final, 20, 5) * (-1.0) ** np.arange(1000)
    scores = z_scores(durations, np.zeros(1000, int), is_final[:, None])
    deviation = np.std(durations, ddof=1)
    assert scores["phone"][0] == pytest.approx((220 - 92) / deviation)
    assert scores["context"][0] == pytest.approx(20 / deviation)
    assert scores["rescaled"][[0, 100]] == pytest.approx(1, abs=0.01)
    assert scores["phone"][0] > 3 > scores["context"][0]  # context excuses a long final phone


def test_the_perceptron_learns_exclusive_or():
    inputs = np.array([[0, 0], [0, 1], [1, 0], [1, 1]] * 64, np.float32)
    wanted = (inputs.sum(axis=1, keepdims=True) == 1).astype(np.float32)
    network = Perceptron.random((2, 32, 32, 1), 1)
    network.train(
        256,
        lambda rows: inputs[rows],
        lambda rows, out: out - wanted[rows],
        Schedule(400, 0.01, 0, 0),
    )
    assert network.activations(inputs[:4])[-1].ravel() == pytest.approx([0, 1, 1, 0], abs=0.02)


@pytest.mark.parametrize("share_not_zero", [0.05, 1])
def test_the_perceptrons_gradient_is_the_same_whether_or_not_it_passes_over_zeros(share_not_zero):
    rng = np.random.default_rng(0)
    inputs = (rng.normal(size=(300, 601)) * (rng.random((300, 601)) < share_not_zero)).astype("f4")
    inputs[7] = 1  # more terms than the C lists at a time
    network, error = Perceptron.random((601, 37, 5), 30), rng.normal(size=(300, 5)).astype("f4")
    layers = network.activations(inputs)
    hidden = np.maximum(inputs @ network.weights[0], 0)
    assert layers[1] == pytest.approx(hidden, abs=1e-4)
    expected = inputs.T @ (error @ network.weights[1].T * (layers[1] > 0))
    assert network.backpropagate(layers, error)[0][0] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("is_anchored", "rest"), [(False, -1), (True, 2)])
def test_a_steady_gradient_moves_a_weight_until_its_decay_balances_that(is_anchored, rest):
    """Adam's step is then the whole rate, so it rests 1 / decay from where it decays to."""
    weights = np.full(3, 3, np.float32)
    schedule = Schedule(3000, 0.02, weight_decay=1, batch_size=1, is_anchored=is_anchored)
    minimise([weights], 1, lambda _: [np.array([0.1, 1, 10])], schedule, np.random.default_rng(0))
    assert weights == pytest.approx(rest, abs=0.01)


def test_the_runtimes_integer_network_follows_the_float_one(tmp_path, full_voice):
    english, text = Language(), " ".join(SENTENCES[:20])
    first_rows = np.cumsum([0, *context_sizes(english.phones)])
    perceptron = Perceptron.random((first_rows[-1], 64, 32, 2 * N_MEANS), 6)
    perceptron.weights[-1][:, :N_MEANS] *= 20_000
    perceptron.biases[-1][:] = np.repeat([15_000, 6], N_MEANS)
    model, (contexts, _) = TargetModel(perceptron, first_rows), contexts_of(english.read(text))
    voice = voice_file.read(full_voice)
    models = {**voice.models, "network": network_section(model, contexts)}
    (tmp_path / "v").write_bytes(voice_file.to_bytes(replace(voice, models=models)))
    choices = SynthHandle(VoiceHandle(tmp_path / "v")).choose(text)
    durations = choices["duration"][choices["phone"] > 0]
    expected = model.predict(contexts[contexts[:, 0] > 0])[0][:, -2:].ravel()
    assert np.std(durations - expected) < 0.03 * np.std(expected)
    assert abs(np.mean(durations - expected)) < 0.03 * np.std(expected)


def test_contexts_have_syllables_and_outlast_a_pause():
    contexts, _ = contexts_of(Language().read("Strict mentors wait, and see."))
    speech = contexts[contexts[:, layout.SAYSO_CONTEXT_PHONE] > 0]
    # S T R IH K T, then M EH N | T ER Z: a nucleus is 0, an onset 2 then 1, a coda 3 then 4.
    parts = speech[:12, layout.SAYSO_CONTEXT_SYLLABLE_PART].tolist()
    assert parts == [2, 2, 1, 0, 3, 4, 1, 0, 3, 1, 0, 3]
    first, last = speech[[0, -1]]
    assert first[layout.SAYSO_CONTEXT_BOUNDARY_BEFORE] == 0
    assert (
        last[layout.SAYSO_CONTEXT_BOUNDARY_BEFORE] == first[layout.SAYSO_CONTEXT_BOUNDARY_AFTER] > 0
    )
    assert last[layout.SAYSO_CONTEXT_VOWELS_BEFORE_IN_SENTENCE] == 5 // 4
