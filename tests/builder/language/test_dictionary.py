"""Dictionaries of made-up languages, compiled and then read back by the C front end."""

import itertools
import random
import unicodedata
from pathlib import Path

import pytest

from sayso.builder.language import dictionary, hashing
from sayso.builder.language.general import compile_language
from sayso.formats import container, phoneset
from sayso.formats.errors import SaysoError
from sayso.runtime.language import Language
from sayso.tools.cli import main

# Georgian letters. The last vowel but one is stressed, and a last დ loses its voice.
CONSONANTS = {"ბ": "b", "დ": "d", "თ": "t", "შ": "ʃ", "ჩ": "t͡ʃ", "ქ": "k s"}
VOWELS = {"ა": "a", "ი": "i", "უ": "uː"}
LONG = "ბაშიჩუ" * 5  # 90 bytes


def regular(word: str) -> str:
    stressed = [at for at, letter in enumerate(word) if letter in VOWELS][-2]
    phones = [CONSONANTS.get(c) or f"{VOWELS[c]}{int(at == stressed)}" for at, c in enumerate(word)]
    return " ".join([*phones[:-1], "t" if phones[-1] == "d" else phones[-1]])


def made_up(consonants: str, vowels: str, n_words: int) -> list[str]:
    rng, syllables = random.Random(0), list(map("".join, itertools.product(consonants, vowels)))
    words = (
        "".join(rng.choices(syllables, k=rng.randint(2, 4))) + rng.choice(["", *consonants[:2]])
        for _ in range(2 * n_words)
    )
    return list(dict.fromkeys(words))[:n_words]


WORDS = made_up("".join(CONSONANTS), "".join(VOWELS), 900)
UNSEEN = WORDS[800:]
ENTRIES = (
    {word: regular(word) for word in [*WORDS[:800], LONG]}
    | {word: "ʃ " + regular(word).replace("b", "d") for word in WORDS[:30]}
    | {"ბ": "b", "შთ": "ʃ a1 t i0 b uː2 d"}
)


def write(folder: Path, entries: dict[str, str], more: str = "") -> Path:
    lines = "".join(f"{word}\t{phones}\n" for word, phones in entries.items())
    (folder / "words.tsv").write_text(lines + more, "utf-8")
    return folder / "words.tsv"


def said(language: Language, text: str) -> str:
    return " ".join(
        phoneset.spell(language.phones, w.phones, w.stress) for w in language.read(text)
    )


@pytest.fixture(scope="module")
def georgian(tmp_path_factory: pytest.TempPathFactory) -> Language:
    folder = tmp_path_factory.mktemp("dictionary")
    path = write(folder, ENTRIES, "შთ\tʃ t\n")
    assert main(["language", "--tag", "ka", str(path), "-o", str(folder / "ka.lang")]) == 0
    return Language(folder / "ka.lang")


def test_every_entry_comes_back_exactly(georgian: Language) -> None:
    assert {word: said(georgian, word) for word in ENTRIES} == ENTRIES


def test_unseen_words_follow_the_dictionarys_habits(georgian: Language) -> None:
    assert sum(said(georgian, word) == regular(word) for word in UNSEEN) >= 90


def test_other_pronunciations_reach_the_aligner(georgian: Language) -> None:
    (word,) = georgian.read("შთ")
    assert [phoneset.spell(georgian.phones, *v) for v in georgian.variants(word)] == ["ʃ t"]


@pytest.mark.parametrize("section", ["lang.dictionary", "lang.guesser", "lang.lexicon"])
def test_a_section_cut_short_is_refused(georgian: Language, section: str) -> None:
    with pytest.raises(SaysoError, match="damaged"):
        Language(container.pack(georgian.sections | {section: georgian.sections[section][:16]}))


def test_with_no_room_the_texts_words_are_still_exact(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(dictionary, "MAX_BYTES", 0)
    language = compile_language("ka", dictionary=write(tmp_path, ENTRIES), text=WORDS[:10])
    assert [said(language, word) for word in WORDS[:10]] == [ENTRIES[w] for w in WORDS[:10]]
    assert len(language.sections["lang.lexicon"]) < 400


def test_no_word_gets_a_stress_or_an_english_letter_name(tmp_path: Path) -> None:
    entries = {"y": "i", "v": "v", "vivi": "v i v i", "vy": "v i", "vi" * 30: "v i " * 30}
    language = compile_language("fr", dictionary=write(tmp_path, entries))
    assert said(language, "y v vivi vy’vi") == "i0 v v i0 v i0 v i0 v i0"
    assert said(language, "vi" * 30).split() == ["v", "i0"] * 30


def test_an_accent_of_english_keeps_its_words_of_one_letter(tmp_path: Path) -> None:
    entries = {"v": "v", "bee": "ˈb iː", "pit": "ˈp ɪ t", "zoos": "ˈz uː s"}
    language = compile_language("en-GB", dictionary=write(tmp_path, entries))
    assert said(language, "bee v pit's") == "b iː1 v p ɪ1 t s"


def test_a_script_with_no_spaces_is_broken_into_the_dictionarys_words(tmp_path: Path) -> None:
    entries = {"你": "n i˨˩", "好": "x au˨˩", "你好": "n i˧˥ x au˨˩", "中文": "ʈ͡ʂ ʊ˥ ŋ w ə˧˥ n"}
    language = compile_language("zh", dictionary=write(tmp_path, entries))
    assert [word.spelling for word in language.read("你好中文好。")] == ["你好", "中文", "好"]
    assert said(language, "你好") == "n i˧˥0 x au˨˩0"


def test_a_script_with_no_spaces_that_has_lost_its_dictionary_is_refused(tmp_path: Path) -> None:
    language = compile_language("zh", dictionary=write(tmp_path, {"你": "n i", "好": "x au"}))
    with pytest.raises(SaysoError, match="damaged"):
        Language(container.pack(language.sections | {"lang.dictionary": b""}))


def test_a_stress_dictionary_teaches_the_stress_of_unseen_words(tmp_path: Path) -> None:
    def stressed_vowel(word: str) -> int:
        """The last after a final т, and otherwise the first."""
        return sum(map(word.count, "аое")) if word.endswith("т") else 1

    def heard(text: str) -> int:
        return [s for word in language.read(text) for s in word.stress if s < 3].index(1) + 1

    words = made_up("тнмкр", "аое", 700)
    lines = [f'("{word}" n ({stressed_vowel(word)}))' for word in words[:600]]
    lines += ['("карамат" n (2))', '("мотет" n (2) fix_yo)', '("ёмко" n (1))']
    (tmp_path / "stress.scm").write_text("\n".join(["MNCL", *lines]), "utf-8")
    language = compile_language("ru", dictionary=tmp_path / "stress.scm")
    assert sum(heard(word) == stressed_vowel(word) for word in words[600:]) >= 95
    assert [heard(word) for word in ("Карамат", "к+арамат", "карама\u0301т")] == [2, 1, 3]
    assert said(language, "мотет") == said(language, unicodedata.normalize("NFD", "мот+ёт"))


def test_the_hash_that_stored_languages_depend_on_is_fnv_1a_stirred() -> None:
    value = 0x85944171F73967E8  # FNV-1a's published value for "foobar"
    value = (value ^ value >> 32) * 0x9E3779B97F4A7C15 % 2**64
    assert hashing.text_hash("foobar", 0) == value ^ value >> 29
