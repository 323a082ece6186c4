"""Dictionaries as people have them. Expected phones are read off the IPA chart."""

import contextlib
import sqlite3
import unicodedata
from pathlib import Path

import pytest

from sayso.builder.language.entries import Entries, read_entries
from sayso.builder.language.ipa_chart import describe
from sayso.builder.language.phone_folding import fold_phones
from sayso.formats import phoneset
from sayso.formats.errors import SaysoError


def fold(word: str) -> str:
    return unicodedata.normalize("NFD", word.lower())


def read(folder: Path, text: str, counts: dict[str, int] | None = None) -> Entries:
    (folder / "words.txt").write_text(text, "utf-8")
    return read_entries(folder / "words.txt", fold, counts or {})


def said(entries: Entries, word: str) -> list[str]:
    variants = entries.words[fold(word)]
    if entries.phones:
        return [phoneset.spell(entries.phones, *zip(*v, strict=True)) for v in variants]
    marked = ("".join(entries.letters[n - 1] + "!" * (s == 1) for n, s in v) for v in variants)
    return [unicodedata.normalize("NFC", letters) for letters in marked]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("Zeitung\tˈt͡s a ɪ̯ t ʊ ŋ\nüber\tˈyː b ɐ\nzur Zeit\tt͡s uː", id="WikiPron"),
        pytest.param("zeitung\tt͡s ˈaɪ̯ t ʊ ŋ\tpaper\nüber\tˈyː b ɐ\tover", id="with glosses"),
        pytest.param("zeitung t͡s ˈaɪ̯ t ʊ ŋ\nüber ˈyː b ɐ", id="gruut"),
        pytest.param("zeitung _ t͡s ˈaɪ̯ t ʊ ŋ\nüber ADP ˈyː b ɐ", id="gruut with roles"),
        pytest.param("Zeitung\t/ˈt͡saɪ̯.tʊŋ/\nüber\t/'yːbɐ/", id="ipa-dict"),
        pytest.param('word,ipa\nZeitung,"[ˈt͡saɪ̯tʊŋ]"\nüber,[ˈyːbɐ]', id="CSV"),
        pytest.param("word;ipa\nZeitung;ˈt͡saɪ̯tʊŋ\nu\u0308ber;ˈyːbɐ", id="bare"),
        pytest.param(";;; mine\nZEITUNG  t͡s aɪ̯1 t ʊ0 ŋ\nÜBER  yː1 b ɐ0", id="CMUdict"),
        pytest.param(
            "<unk>\t0.99\t0.3\t1.7\t0.9\tspn\nzeitung\t1\t0.2\t1.0\t1.0\tt͡s ˈaɪ̯ t ʊ ŋ\n"
            "über\t0,99\tˈyː b ɐ",
            id="Montreal Forced Aligner",
        ),
    ],
)
def test_every_form_gives_the_same_phones(tmp_path: Path, text: str) -> None:
    entries = read(tmp_path, text)
    assert sorted(entries.words) == [fold("über"), "zeitung"]
    assert said(entries, "Zeitung") == ["t͡s aɪ̯1 t ʊ0 ŋ"]
    assert said(entries, "über") == ["yː1 b ɐ0"]


def test_a_gruut_database_is_read_in_its_order_of_pronunciations(tmp_path: Path) -> None:
    path = tmp_path / "a lexicon?.db"
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE word_phonemes (word, pron_order, phonemes, role)")
        database.execute(
            "INSERT INTO word_phonemes VALUES ('weg', 1, 'v ɛ k', ''), ('weg', 0, 'v eː k', '')"
        )
    assert said(read_entries(path, fold, {}), "weg") == ["v eː0 k", "v ɛ0 k"]
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(SaysoError, match="not a gruut lexicon"):
        read_entries(path, fold, {})


@pytest.mark.parametrize(
    ("text", "word", "variants"),
    [
        ("es\t1.0E-02\tə s\nes\t0.99\tɛ s", "es", ["ɛ0 s", "ə0 s"]),
        ("ES\teː ɛ s\nes\tɛ s", "es", ["ɛ0 s", "eː0 ɛ0 s"]),
        ("ton\t/tɔnː/, /tuːn/", "ton", ["t ɔ0 nː", "t uː0 n"]),
        ("the\t0.01\tDH IY0\nthe\t0.99\tDH AH0\ncat K AE1 T", "the", ["DH AH0", "DH IY0"]),
    ],
)
def test_the_likeliest_variant_is_first(
    tmp_path: Path, text: str, word: str, variants: list[str]
) -> None:
    assert said(read(tmp_path, text), word) == variants


@pytest.mark.parametrize(
    ("line", "phones"),
    [
        ("bateau\tb a t o", "b a0 t o0"),
        ("bateau B AA T OW", "B AA0 T OW0"),
        ("bateau\t/kʰaːw˥˩.pʰat̚˨˩/", "kʰ aː˥˩0 w pʰ a˨˩0 t̚"),
        ("bateau\tm a ²¹⁴ m a ⁵⁵", "m a²¹⁴0 m a⁵⁵0"),
        ("bateau\tm a35 m a1", "m a³⁵0 m a¹0"),
        ("bateau\t/ᵐbáⁿdà/", "ᵐb á0 ⁿd à0"),
        ("bateau\ttʃ aj d̪ ç", "tʃ aj0 d̪ ç"),
        ("bateau\t/ˌvl̩ˈt͡ʃɛ̃(ʁ)‿/", "v l̩2 t͡ʃ ɛ̃1 ʁ"),
    ],
)
def test_marks_stay_with_their_phone_and_no_stress_is_made_up(
    tmp_path: Path, line: str, phones: str
) -> None:
    assert said(read(tmp_path, line), "bateau") == [phones]


def test_where_stress_is_marked_a_lone_syllable_has_it(tmp_path: Path) -> None:
    assert said(read(tmp_path, "tobak\t/²t'uːbak/\ntog\t/tuːg/"), "tog") == ["t uː1 g"]


def test_a_common_pair_of_vowels_is_a_diphthong_unless_a_dot_parts_it(tmp_path: Path) -> None:
    lines = [f"{'b' * n}ein /ˈbaɪn/" for n in range(1, 30)] + ["aik /ˈa.ɪk/", "bio /ˈbɪa/"]
    entries = read(tmp_path, "\n".join(lines))
    found = [said(entries, word)[0] for word in ("bein", "aik", "bio")]
    assert found == ["b aɪ1 n", "a1 ɪ0 k", "b ɪ1 a0"]


@pytest.mark.parametrize(
    ("symbol", "has", "lacks"),
    [
        ("d͡ʒ", "consonant affricate voiced postalveolar sibilant", "stop fricative"),
        ("tʲ", "stop alveolar palatalised", "voiced"),
        ("n̥", "nasal alveolar", "voiced"),
        ("ɣ", "fricative velar voiced", "sibilant"),
        ("øː", "vowel front mid round long", "diphthong"),
        ("aʊ̯", "vowel low diphthong offglide-back", "consonant"),
        ("ɪ̯", "consonant glide front", "vowel"),
        ("r̩", "vowel syllabic trill", "consonant"),
        ("a˥˩", "tone-from-high tone-to-low", "tone-from-low"),
    ],
)
def test_features_follow_the_chart(symbol: str, has: str, lacks: str) -> None:
    features = describe(symbol).features
    assert features >= set(has.split())
    assert not features & set(lacks.split())


def test_a_rare_phone_becomes_its_nearest_or_its_halves() -> None:
    common = dict.fromkeys(["a", "i", "m", "b", "v", "t", "s", "z", "ʃ", "x", "ʁ", "f"], 10_000)
    rare = {"ʒ": "ʃ", "ãː": "a", "t͡s": "t s", "w": "v", "ç": "x", "ai̯": "a i", "ɪ": "i"}
    phones, numbers = fold_phones(common | dict.fromkeys(rare, 1))
    assert {phone.name for phone in phones[1:]} == set(common)
    assert {s: " ".join(phones[n].name for n in numbers[s]) for s in rare} == rare


def test_a_phone_that_a_long_text_lacks_is_folded(tmp_path: Path) -> None:
    text = "scha\tʃ a\nja\tʒ a"
    assert said(read(tmp_path, text, {"scha": 10}), "ja") == ["ʒ a0"]
    assert said(read(tmp_path, text, {"scha": 10_000}), "ja") == ["ʃ a0"]


def test_any_number_of_symbols_makes_a_phone_set_that_can_be_stored() -> None:
    tones = ["˥", "˩", "˧˥", "˨˩˦˥˩"]
    symbols = [
        v + m + t for v in "aeiouɛɔəɨy" for m in ("", "ː", "\u0303", "\u0330ː") for t in tones
    ]
    phones, numbers = fold_phones(dict.fromkeys([*symbols, "p", "t"], 100))
    assert len(phones) == 128
    assert phoneset.parse(phoneset.to_text(phones), "") == phones
    assert all("vowel" in phones[numbers[symbol][0]].features for symbol in symbols)


@pytest.mark.parametrize(
    "text",
    [
        'MNCL\n("война" n (2))\n("ежик" n (1) fix_yo)\n("дом" n (1))("Йода" name (1))',
        "войн+а\nёжик\nдом\nЙ+ода",
        "война+\nё+жик\nдо+м\nЙо+да",
        "во\u0300йна\u0301\nёжик\nдом\nЙо\u0301да",
        "война\tвойн+а\nежик\t+ёжик\nдом\tд+ом\nЙода\tЙ+ода",
    ],
)
def test_every_form_of_stress_dictionary_gives_the_same_words(tmp_path: Path, text: str) -> None:
    entries = read(tmp_path, text)
    assert entries.phones is None
    found = [said(entries, word) for word in ("война", "ежик", "дом", "йода")]
    assert found == [["война!"], ["ё!жик"], ["до!м"], ["йо!да"]]


def test_a_stray_line_is_left_out_and_named(tmp_path: Path) -> None:
    entries = read(tmp_path, "ba\tb a\n" * 60 + "ha\th @\nthe end")
    assert list(entries.words) == ["ba"]
    assert entries.left_out == '; 2 left out, as on line 61: "@" is not IPA'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "words.txt: has no words"),
        ("das d a s\nschon S o: n", 'words.txt, line 2: "S" is not IPA.*need a phone set'),
        ("вода\nземля", 'words.txt, line 1: "вода" shows no stressed vowel'),
        ('("вода" n (3))', 'words.txt, line 1: "вода" shows no stressed vowel'),
        ('("cat" n (((k ae t) 1)))', "only those that give the stressed vowel's number"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(
    tmp_path: Path, text: str, message: str
) -> None:
    with pytest.raises(SaysoError, match=message):
        read(tmp_path, text)
