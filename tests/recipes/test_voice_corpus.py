import importlib
import re
import string
from pathlib import Path

import numpy as np
import pytest

from sayso.formats.corpus import read_corpus
from sayso.runtime.language import Language, SpokenWord


@pytest.fixture
def recipe(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "recipes" / "voice")
    return importlib.import_module


@pytest.mark.parametrize(
    ("phones", "word_class", "boundary", "symbols"),
    [
        ("HH AH0 L OW1", 0, 4, "həlˈO."),
        ("W AO1 T ER0", 0, 2, "wˈɔTəɹ,"),
        ("AH0 T AE1 K", 0, 5, "ətˈæk?"),
        ("B AA1 T AH0 L", 0, 0, "bˈɑTᵊl"),
        ("B AH1 T AH0 N", 0, 0, "bˈʌtᵊn"),
        ("CH ER1 CH Y AA2 R D", 0, 0, "ʧˈɜɹʧjˌɑɹd"),
        ("AH1 V", 5, 0, "ʌv"),
        ("HH IH1 M", 7, 4, "hˌɪm."),
        ("AH0 B AW1 T", 5, 0, "əbˈWt"),
        ("AH0", 4, 0, "ɐ"),
    ],
)
def test_phones_are_spelled_as_kokoro_expects(recipe, phones, word_class, boundary, symbols):
    names = [phone.rstrip("012") for phone in phones.split()]
    stress = tuple(int(phone[-1]) if phone[-1].isdigit() else 3 for phone in phones.split())
    word = SpokenWord("", tuple(range(len(names))), stress, word_class, boundary, 0, 0)
    assert recipe("kokoro_phones").spell([word], names) == symbols


def test_every_english_phone_has_a_symbol_of_its_own(recipe):
    names = [phone.name for phone in Language().phones]
    words = [SpokenWord("", (phone,), (3,), 0, 0, 0, 0) for phone in range(1, len(names))]
    assert len(set(recipe("kokoro_phones").spell(words, names).split())) == len(words) == 39


def test_reading_stops_on_time_and_resumes_without_repeating(recipe, tmp_path):
    said = []

    def say_for_a_second(symbols, speed):
        said.append(symbols)
        return np.full(24_000, 0.1, np.float32)

    read_aloud = recipe("read_aloud").read_aloud
    script = ['Say "cat".', "", "Dog.", "Dog!", "Fish.", "Bird."]
    assert read_aloud(script, tmp_path, say_for_a_second, max_seconds=1.5) == 2
    assert read_aloud(script, tmp_path, say_for_a_second, max_seconds=2.5) == 3
    assert said == ["sˈA kˈæt.", "dˈɔɡ.", "fˈɪʃ."]
    assert [clip.text for clip in read_corpus(tmp_path).clips] == ['Say "cat".', "Dog.", "Fish."]


def test_the_extra_prompts_have_each_letter_and_no_digits(recipe):
    extras = recipe("extra_prompts")
    prompts = extras.fixed_prompts()
    assert {f"{letter}." for letter in string.ascii_uppercase} <= set(prompts)
    assert not re.search(r"[\d{}]", " ".join(prompts + extras.dense_prompts()))
    assert [extras.number(n) for n in (40, 215, 900)] == [
        "forty",
        "two hundred fifteen",
        "nine hundred",
    ]


def test_extras_come_within_the_first_half(recipe):
    assert "".join(recipe("interleave").interleave("abcdefgh", "XY")) == "aXbcYdefgh"


@pytest.mark.parametrize(("n_taps", "dilation"), [(3, 1), (7, 3), (11, 5)])
def test_the_fast_layer_matches_the_direct_sums(recipe, n_taps, dilation):
    rng = np.random.default_rng(0)
    shapes = (301, 64), (64, 64, n_taps), 64, 128
    x, kernel, bias, style = (rng.standard_normal(shape, "f4") for shape in shapes)
    alpha = rng.uniform(0.5, 2, 64).astype("f4")
    y = (x - x.mean(axis=0)) / x.std(axis=0) * (1 + style[:64]) + style[64:]
    margin = n_taps // 2 * dilation
    y = np.pad(y + np.sin(alpha * y) ** 2 / alpha, ((margin, margin), (0, 0)))
    direct = bias + sum(y[k * dilation :][: len(x)] @ kernel[:, :, k].T for k in range(n_taps))
    fast = np.zeros_like(x)
    recipe("vocoder_layer").Layer(kernel, bias, alpha, dilation).add(fast, x, style)
    assert np.std(fast - direct) < 0.01 * np.std(direct)
