"""Another accent, from a dictionary and a phone set that share no names with CMUdict's."""

import itertools
from pathlib import Path

import pytest

from sayso.formats import phoneset
from sayso.runtime.language import Language
from sayso.tools.cli import main

CONSONANTS = {
    "p": "stop labial",
    "b": "stop labial voiced",
    "t": "stop alveolar",
    "d": "stop alveolar voiced",
    "s": "fricative alveolar sibilant",
    "z": "fricative alveolar sibilant voiced",
    "l": "liquid lateral alveolar voiced",
    "v": "fricative labial voiced",
}
PHONES = "".join(f"{name} consonant {features}\n" for name, features in CONSONANTS.items()) + (
    "a: vowel voiced back low /ɑ/\ni vowel voiced front high lax /ɪ/\n"
    "i: vowel voiced front high tense /i/\nai vowel voiced diphthong /aɪ/\n"
)
VOWELS = {"a": "a:1", "i": "i1"}
REGULAR = {
    first + vowel + last: f"{first} {VOWELS[vowel]} {last}"
    for first, vowel, last in itertools.product(CONSONANTS, VOWELS, CONSONANTS)
    if first + vowel + last != "dav"
}
IRREGULAR = {
    "tomato": "t i0 b a:1 t a:0",
    "ox": "a:1 p s i0 z i0 z",
    "pad": "z i:1 l",
    "live": "l i1 v",
}


def compile_accent(folder: Path, dictionary: str, phones: str = PHONES) -> int:
    (folder / "a.dict").write_text(dictionary, "utf-8")
    (folder / "a.phones").write_text(phones, "utf-8")
    arguments = [folder / "a.dict", "--phones", folder / "a.phones", "-o", folder / "a.lang"]
    return main(["language", *map(str, arguments)])


@pytest.fixture(scope="module")
def accent(tmp_path_factory: pytest.TempPathFactory) -> Language:
    folder = tmp_path_factory.mktemp("accent")
    lines = [f"{word.upper()}  {phones}" for word, phones in (REGULAR | IRREGULAR).items()]
    assert compile_accent(folder, "\n".join([";;; a comment", *lines, "live(2) l ai1 v"])) == 0
    return Language(folder / "a.lang")


def said(language: Language, text: str) -> list[str]:
    return [phoneset.spell(language.phones, w.phones, w.stress) for w in language.read(text)]


def test_regular_and_irregular_entries_come_back_exactly(accent: Language) -> None:
    entries = REGULAR | IRREGULAR
    for word in ("tomato", "ox", "pad", "bat", "dip", "lid", "tab", "zip", "sap", "vat", "biz"):
        assert said(accent, word) == [entries[word]]


def test_the_rest_of_the_reader_follows_the_accent(accent: Language) -> None:
    assert said(accent, "dav") == ["d a:1 v"]  # guessed
    assert said(accent, "tomato's B") == ["t i0 b a:1 t a:0 z", "b i:1"]
    assert said(accent, "They live here")[1] == "l i1 v"
    assert said(accent, "It is a live show")[3] == "l ai1 v"


@pytest.mark.parametrize(
    ("dictionary", "phones", "message"),
    [
        ("pat p a:1 t\ncat k a:1 t", PHONES, 'a.dict, line 2: "k" is not in the phone set'),
        ("pat", PHONES, "a.dict, line 1: a word needs 1 to 63 phones"),
        ("", PHONES, "a.dict: has no words"),
        ("42 p a:1", PHONES, "a.dict: no word of the dictionary is spelled with"),
        ("pat p", "p consonant\np consonant", 'a.phones, line 2: the phone "p" is listed twice'),
        ("pat p", "p stop", 'a.phones, line 1: "p" needs one of the features'),
    ],
)
def test_bad_files_are_named_with_the_cause(
    tmp_path: Path, capsys: pytest.CaptureFixture[str], dictionary: str, phones: str, message: str
) -> None:
    assert compile_accent(tmp_path, dictionary, phones) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "a.lang").exists()
