import random

import pytest

from sayso.builder.script.choose import choose, count_diphones, coverage, worth_of_types
from sayso.builder.script.sounds import TIERS, count_sounds
from sayso.runtime.language import Language


def sounds_of(*sentences):
    return count_sounds(map(Language().read, sentences))


def random_sentences(n):
    rng = random.Random(1)
    words = ["cat", "dog", "fish", "green", "runs", "the", "of", "splash", "thin", "yellow", "joy"]
    return [" ".join(rng.choices(words, k=rng.randint(2, 6))) + rng.choice(".?") for _ in range(n)]


def test_diphones_include_pauses_and_stay_within_their_sentence():
    sounds = sounds_of("Cat.", "Cat cat.", "Cat, cat.")
    # pau-K K-AE AE-T T-pau; then T-K, which a comma takes away again.
    assert [count_diphones(sounds, [row]) for row in range(3)] == [4, 5, 4]


def test_coverage_is_the_share_of_tokens_whose_type_was_recorded():
    shares = coverage(sounds_of("Cat.", "Cats."), [0], [1])
    assert shares["diphones"] == pytest.approx(3 / 5)  # T-S and S-pau are new
    assert shares["triphones"] == pytest.approx(2 / 4)  # AE-T-S and T-S-pau are new
    assert shares["words"] == 0


def test_a_question_is_another_context_for_the_same_diphones():
    shares = coverage(sounds_of("Is it cold.", "Is it cold?"), [0], [1])
    assert shares["diphones"] == 1
    assert shares["prosodic phones"] == pytest.approx(4 / 8)  # K OW L D are new


def test_a_rare_type_is_worth_less_than_a_common_one_but_more_than_its_share():
    sounds = sounds_of(*["Cat."] * 9, "Dog.")
    worth = worth_of_types(sounds, range(10))
    assert worth[sounds.tier == TIERS.index("words")] / 0.25 == pytest.approx([3 / 4, 1 / 4])


@pytest.mark.parametrize("n_recorded", [0, 5])
def test_each_lazy_choice_is_the_best_by_brute_force(n_recorded):
    sounds = sounds_of(*random_sentences(60))
    worth = worth_of_types(sounds, range(60))
    types = [set(row.nonzero()[0]) for row in sounds.counts.toarray()]
    bonus = 2 / sum(sounds.tier == 0)
    had, left = list(range(n_recorded)), set(range(n_recorded, 60))

    def score(row):
        held = {t: sum(t in types[other] for other in had) for t in types[row]}
        new = sum(n == 0 and sounds.tier[t] == 0 for t, n in held.items())
        return (sum(worth[t] / (n + 1) for t, n in held.items()) + bonus * new) / sounds.seconds[
            row
        ]

    for row in choose(sounds, worth, sorted(left), list(had)):
        assert score(row) == pytest.approx(max(map(score, left)))
        left.remove(row)
        had.append(row)
    assert not left


def test_the_time_budget_is_kept_and_filled():
    sounds = sounds_of(*random_sentences(60))
    chosen = list(choose(sounds, worth_of_types(sounds, range(60)), range(60), max_seconds=12))
    spare = 12 - sounds.seconds[chosen].sum()
    assert 0 <= spare < min(sounds.seconds[row] for row in range(60) if row not in chosen)
