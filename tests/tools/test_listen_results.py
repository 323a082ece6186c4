"""The statistics against worked values, and the analysis of stored, made-up answers."""

import json

import pytest
from speaking import ROOT
from support import sayso_command, succeed

from sayso.tools.listen.statistics import holm, interval, sign_flip_p
from sayso.tools.word_scores import score_words

STORED = ROOT / "tests/fixtures/listening-1"


def analysed(path):
    return json.loads(succeed("listen", "results", path, "--json").out)


def means(rows):
    return [row["mean"] for row in rows]


def test_the_interval_is_students_for_his_sleep_data():
    gains = [1.2, 2.4, 1.3, 1.3, 0, 1.0, 1.8, 0.8, 4.6, 1.4]
    assert interval(gains, -9, 9) == pytest.approx((0.7001, 2.4599), abs=1e-4)
    assert interval(gains, 1, 2) == (1, 2)
    assert interval([3], 1, 5) is interval([3, 3], 1, 5) is None


def test_the_permutation_test_is_fishers_for_darwins_plants():
    heights = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48]
    assert sign_flip_p(heights) == 1726 / 32768
    assert sign_flip_p([]) == sign_flip_p([0, 0]) == 1


def test_with_many_listeners_it_agrees_with_the_binomial():
    assert sign_flip_p([1] * 15 + [-1] * 5) == pytest.approx(2 * 21700 / 2**20, abs=0.002)
    assert 0 < sign_flip_p([1] * 60) < 1e-4


def test_holms_correction():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.7, 0.6]) == [1, 1]


def test_f1_counts_each_word_as_often_as_it_was_said():
    assert score_words("The cat saw the dog.", "the the the dog") == (5, 2, pytest.approx(2 / 3))
    assert score_words("The cat.", "?") == (2, 2, 0)


@pytest.mark.parametrize(
    ("language", "said", "typed", "n_said", "n_errors"),
    [
        ("ru", "Мой дом стои\u0301т здесь.", "МОИ\u0306 дом стоит там", 4, 1),
        ("ru", "Мой вол+ос", "мои волос", 2, 1),
        ("de-CH", "Die Straße, sie see", "die STRASSE sie sea", 4, 1),
        ("es", "¿Un año más?", "un ano ma\u0301s", 3, 1),
        ("tr", "IŞIK İçin", "ışık için", 2, 0),
        ("tr", "Sıra", "sira", 1, 1),
        ("el", "Ο δρόμος", "ο ΔΡΌΜΟΣ", 2, 0),
        ("hi", "यह किताब है।", "यह कताब है", 3, 1),
        ("ar", "كَتَبَ ٣ كُتُب؟", "كتب 3 كتب", 3, 0),
        ("sxb", "Ng’ombe ne", "ng'ombe ne", 2, 0),
        ("sxb", "Ng'ombe ne", "ngombe ne", 2, 1),
        ("vi", "Tôi bán cá", "tôi bàn cá", 3, 1),
        ("zh", "我喝茶。", "我喝水", 3, 1),
    ],
)
def test_other_languages_are_scored_by_their_spelling(language, said, typed, n_said, n_errors):
    assert score_words(said, typed, language)[:2] == (n_said, n_errors)


def test_stored_opinion_scores_leave_out_the_inattentive_and_say_so():
    report = analysed(STORED / "mos-1.jsonl")
    assert (report["listeners"], report["unfinished"]) == (3, 1)
    mos = report["measures"]["mos"]
    assert means(mos["systems"]) == pytest.approx([(5 + 4 + 3) / 3, (3 + 3 + 1) / 3])
    # The differences are 2, 1 and 2, so the standard error is 1/3; t is 4.303.
    [pair] = mos["pairs"]
    assert pair["interval"] == pytest.approx([(5 - 4.303) / 3, (5 + 4.303) / 3], abs=1e-3)
    assert pair["p"] == pair["p_corrected"] == 2 / 8
    layers = {layer["threshold"]: means(layer["systems"]) for layer in mos["layers"]}
    assert layers == {10: [4, 3.5], 2: [4, 2]}
    table = succeed("listen", "results", STORED / "mos-1.jsonl").out
    assert "Listener 4 is left out: failed 1 of 1 attention checks." in table
    assert "Listener 5 is left out: stopped before any attention check." in table
    assert "0.23 to 3.10" in table and "significant" not in table


def test_stored_preferences_are_compared_where_two_systems_met():
    preference = analysed(STORED / "ab-1.jsonl")["measures"]["preference"]
    assert means(preference["systems"]) == [75, 37.5, 37.5]
    assert means(preference["pairs"]) == [100, 0, 50]


def test_stored_ranks_follow_the_order_shown():
    rank = analysed(STORED / "rank-1.jsonl")["measures"]["rank"]
    assert means(rank["systems"]) == [1.25, 2, 2.75]


def test_stored_typing_forgives_case_homophones_and_digits():
    report = analysed(STORED / "typing-1.jsonl")
    assert [row["listener"] for row in report["left_out"]] == [3]
    wer, f1 = (means(report["measures"][name]["systems"]) for name in ("wer", "f1"))
    assert wer == pytest.approx([(0 + 25) / 2, (50 + 100 / 3) / 2])
    assert f1 == pytest.approx([(1 + 3 / 4) / 2, (2 / 3 + 1) / 2])


@pytest.mark.parametrize(
    ("n_listeners", "n_repeats", "corrected"), [(1, 50, 1), (6, 1, 6 / 64), (7, 1, 6 / 128)]
)
def test_significance_counts_listeners_and_pairs_but_not_repeats(
    tmp_path, n_listeners, n_repeats, corrected
):
    design, listener = map(json.loads, (STORED / "rank-1.jsonl").read_text().splitlines()[:2])
    trial, check = listener["pages"][:2]
    records = [design]
    for number in range(n_listeners):
        records.append({**listener, "listener": number, "pages": [check] + [trial] * n_repeats})
        for page, answer in enumerate([check["expected"]] + [[1, 2, 3]] * n_repeats):
            records.append({"listener": number, "page": page, "answer": answer})
    (tmp_path / "results.jsonl").write_text("\n".join(map(json.dumps, records)))
    pairs = analysed(tmp_path)["measures"]["rank"]["pairs"]
    assert [pair["p_corrected"] for pair in pairs] == [corrected] * 3
    assert ("significant" in succeed("listen", "results", tmp_path).out) == (corrected < 0.05)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_an_editor_reads_the_same(tmp_path, encoding):
    text = (STORED / "typing-1.jsonl").read_text()
    (tmp_path / "saved").write_bytes(text.replace("\n", "\r\n").strip().encode(encoding))
    assert analysed(tmp_path / "saved") == analysed(STORED / "typing-1.jsonl")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "line 1: written by a later version"),
        ("sayso-listening", "other", "line 1: not a listening test"),
        ('"sentence": 1', '"sentence": 2', "line 2: a page that is not of this test"),
        ('"answer": 5', '"answer": 6', "line 3: not an answer"),
        ('"page": 1,', '"page": 2,', "line 4: an answer out of turn"),
        ('"page": 1,', '"pa', "line 4: not a record"),
    ],
)
def test_damage_is_reported_by_line(tmp_path, old, new, message):
    (tmp_path / "bad").write_text((STORED / "mos-1.jsonl").read_text().replace(old, new, 1))
    result = sayso_command("listen", "results", tmp_path / "bad")
    assert result.status == 1 and f"bad, {message}" in result.err
