"""A small voice's language and target model, against the whole ones."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from support import SENTENCES

from sayso.builder.language.compile import ALPHABET
from sayso.builder.language.general import compile_language
from sayso.builder.language.letter_to_sound import LetterToSound
from sayso.builder.preselect import vocabulary
from sayso.builder.preselect.trim.language import trim_language
from sayso.builder.preselect.trim.network import distil_network
from sayso.builder.preselect.trim.texts import Texts
from sayso.formats import container
from sayso.formats import voice as voice_file
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.runtime.voice import BUNDLED

USAGE = [
    "Colonel Nguyen ate gnocchi in Worcestershire with the zorblaxian.",
    "They will desert the desert, and intimate that the bass was wound up. 🦒",
    "Henry VIII left Austin, TX for the FBI's #throwbackthursday caf&eacute;.",
]
LEXICON = "SQLite = sequel Leicester\ntomato T AH0 M AA1 T OW2"


def said(language, text, lexicon=""):
    words = language.read(text, Lexicon(lexicon, language) if lexicon else None)
    return [(word.phones, word.stress) for word in words]


def trimmed(language, max_bytes, texts, **more):
    models = {name: bytes(data) for name, data in language.sections.items()} | more
    made, lost = trim_language(models, texts, max_bytes)
    return Language(container.pack(models | made)), lost


def share_said_alike(small):
    got, wanted = (said(language, " ".join(SENTENCES)) for language in (small, Language()))
    return np.mean([a == b for a, b in zip(got, wanted, strict=True)])


def n_bytes(language):
    return sum(map(len, language.sections.values()))


@pytest.fixture(scope="module")
def english():
    return trimmed(Language(), 65_000, Texts(tuple(USAGE), LEXICON))


def test_english_fits_a_tenth_of_its_size_and_says_what_it_lost(english):
    small, lost = english
    assert 60_000 < n_bytes(small) < 68_000
    assert {"lexicon", "letter_to_sound", "homographs", "names"} <= lost.keys()
    rare = "Beethoven Liszt Puccini bivouac 🦓"
    assert all(said(small, word) != said(Language(), word) for word in rare.split())


@pytest.mark.parametrize("text", [*USAGE, "SQLite tomato", "$1,219.08 on 2/12/1980, at 90°F"])
def test_the_usage_text_the_users_respellings_and_numbers_are_said_as_before(english, text):
    assert said(english[0], text, LEXICON) == said(Language(), text, LEXICON)


def test_nearly_all_other_words_are_said_as_before(english):
    assert share_said_alike(english[0]) > 0.94


def test_a_language_with_room_for_its_network_keeps_it_and_corrects_it_as_before():
    small, lost = trimmed(Language(), 340_000, Texts())
    assert "letter_to_sound" not in lost and n_bytes(small) <= 340_000
    assert share_said_alike(small) > 0.99


def test_letter_to_sound_is_read_back_to_the_byte():
    stored = bytes(Language().sections["lang.guesser"])
    assert LetterToSound.unpack(stored, ALPHABET, 1).pack() == stored


def test_a_users_dictionary_keeps_the_usage_texts_exceptions_and_guesses_the_rest(tmp_path):
    sounds = dict(zip("бдклмнаоиу", "bdklmnaoiu", strict=True))
    syllables = ["".join(pair) for pair in itertools.product("бдклмн", "аоиу")]
    words = ["".join(parts) for parts in itertools.product(syllables, repeat=2)]
    random.Random(0).shuffle(words)
    entries = {word: " ".join(sounds[letter] for letter in word) for word in words}
    (tmp_path / "d").write_text(
        "".join(f"{w}\t{p}\n" for w, p in (entries | {"бабаба": "k u m i n"}).items()), "utf-8"
    )
    whole = compile_language("x-test", dictionary=tmp_path / "d", text=words[:200])
    stored = {vocabulary.SECTION: vocabulary.pack([(1, 200, words[:200])])}
    small, lost = trimmed(whole, 45_000, Texts(("Бабаба!",)), **stored)
    assert n_bytes(small) < 45_000 < n_bytes(whole) and "letter_to_sound" in lost

    def names(word):
        return " ".join(small.phones[phone].name for phone in said(small, word)[0][0])

    assert names("бабаба") == "k u m i n"
    assert np.mean([names(word) == entries[word] for word in words[200:]]) > 0.95


def test_a_script_with_no_spaces_keeps_every_ideograph_and_the_usage_texts_words(tmp_path):
    lines = ["银行\tj i n x a ŋ", "银\tj i n", "行\tʃ i ŋ", "人\tʒ e n", "马\tm a", "好\tx a o"]
    (tmp_path / "d").write_text("\n".join(lines), "utf-8")
    whole = compile_language("zh", dictionary=tmp_path / "d")
    small, lost = trimmed(whole, 40_000, Texts(("银行",)))
    assert "lexicon" in lost or "letter_to_sound" in lost
    assert said(small, "好人银行马行") == said(whole, "好人银行马行")
    assert len(said(small, "好人银行马行")) == 5


def test_a_language_of_letters_loses_only_names():
    whole = compile_language("de", text=["Über zwölf große Boxkämpfer jagen Viktor quer."])
    small, lost = trimmed(whole, 40_000, Texts(("Viktor 🦒",)))
    assert lost.keys() == {"names"} and n_bytes(small) < n_bytes(whole) - 20_000
    assert said(small, "21 große 🦒") == said(whole, "21 große 🦒")


def test_the_distilled_model_predicts_new_text_much_as_the_whole_one_does():
    whole = voice_file.read(BUNDLED)
    models = {name: bytes(data) for name, data in whole.models.items()}
    made, _ = distil_network(models, Texts(), 45_000)
    assert len(made["network"]) <= 45_000
    small = voice_file.to_silent_bytes(replace(whole, models=models | made))
    targets = [SynthHandle(VoiceHandle(v)).choose(" ".join(SENTENCES)) for v in (small, BUNDLED)]
    for feature in ("f0", "duration"):
        got, wanted = (target[feature].astype(float) for target in targets)
        assert np.sqrt(np.mean((got - wanted) ** 2)) < 0.45 * wanted.std()
