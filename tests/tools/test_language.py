"""`sayso language`, for languages other than English."""

import itertools
import unicodedata
from pathlib import Path

import pytest

from sayso.formats import phoneset
from sayso.runtime import steps
from sayso.runtime.language import FrontEnd, Language
from sayso.runtime.lexicon import Lexicon
from sayso.tools.cli import main

FIXTURE = Path(__file__).parents[1] / "fixtures" / "language-2"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def compiled(*arguments: str, **files: str) -> Language:
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")
    assert main(["language", *arguments, "-o", "out.lang"]) == 0
    return Language(Path("out.lang").read_bytes())


def said(language: Language, text: str, lexicon: str = "") -> str:
    words = language.read(text, Lexicon(lexicon, language))
    return " | ".join(phoneset.spell(language.phones, w.phones, w.stress) for w in words)


def test_a_stored_language_of_version_2_reads_as_its_rules_say():
    language = Language(FIXTURE / "mixed.lang")
    assert said(language, "Schad ng'ohce дая́ किक 2") == (
        "sh a1 t | ng o1 s e0 | d a0 i0 a1 | k i1 k a0 | d u1"
    )


def test_rules_are_written_out_edited_and_compiled_again():
    assert said(compiled("--tag", "sxb", "--text", "t", t="shamba"), "sha") == "s h a1"
    assert main(["language", "--from", "out.lang", "--write-rules", "rules"]) == 0
    edited = Path("rules").read_text(encoding="utf-8").replace("\nh = h", "\nh = h\nsh = sh")
    assert said(compiled("--tag", "sxb", "--rules", "rules", rules=edited), "sha") == "sh a1"


def test_a_tag_that_cldr_knows_needs_no_text():
    words = compiled("--tag", "es").read("25 años")
    assert [word.spelling for word in words] == ["veinticinco", "años"]


def test_a_language_with_no_number_words_says_so_and_can_be_given_them(capsys):
    compiled("--tag", "sxb", "--text", "t", t="moja mbili")
    assert "digits will be skipped" in capsys.readouterr().err
    language = compiled("--tag", "sxb", "--text", "t", "--numbers", "n", n="1 = moja\n2 = mbili\n")
    assert [word.spelling for word in language.read("2")] == ["mbili"]


def test_an_ipa_dictionary_gives_the_phones_and_its_words_are_never_spelled():
    sounds = {"б": "b", "в": "v", "т": "t͡s", "г": "ɡ"}
    entries = "".join(
        f"{a}а{b}о\tˈ{sounds[a]} a {sounds[b]} oː\n" for a, b in itertools.product(sounds, sounds)
    )
    language = compiled("--tag", "bg", "d", "--epochs", "2", d=entries + "вб\tˈv a b\n")
    assert said(language, "Бава́ ВБ").endswith("| v a1 b")
    assert said(language, "Баво баво́") == "b a1 v oː0 | b a0 v oː1"
    assert said(language, "баво", "баво = g a ˈb o:") == "ɡ a0 b oː1"


def test_a_stress_dictionary_marks_what_the_writer_has_not():
    entries = 'MNCL\n("замок" n (2))\n("мука" n (2))\n("мама" n (1))\n'
    language = compiled("--tag", "ru", "d", "--text", "t", "--epochs", "2", d=entries, t="замок")
    assert said(language, "замок з+амок") == "з а0 м о1 к | з а1 м о0 к"


def test_a_dictionary_breaks_a_script_with_no_spaces_into_its_longest_words():
    entries = "我\tw o\n我们\tw o m ə n\n说\tʂ w o\n中\tʈ͡ʂ ʊ ŋ\n中文\tʈ͡ʂ ʊ ŋ w ə n\n"
    front_end = FrontEnd(compiled("--tag", "zh", "d", "--epochs", "2", d=entries))
    words = list(front_end.read(steps.plain("我们说中文。我猫说")))
    assert [word.spelling for word in words] == ["我们", "说", "中文", "我", "说"]
    assert front_end.n_skipped == 1


@pytest.mark.parametrize(
    ("encoding", "change"),
    [
        ("utf-8-sig", lambda text: text.replace("\n", "\r\n")),
        ("utf-16", lambda text: text.replace(" = ", "\t=\u00a0")),
        ("utf-8", lambda text: unicodedata.normalize("NFD", text).replace("'", "’")),
        ("utf-8", lambda text: text.title().replace("a e i o u".title(), "a, e, i, o, u")),
    ],
)
def test_rules_mean_the_same_however_they_were_saved(encoding, change):
    Path("rules").write_bytes(change((FIXTURE / "rules.txt").read_text("utf-8")).encode(encoding))
    plain = compiled("--tag", "und", "--rules", str(FIXTURE / "rules.txt"))
    assert compiled("--tag", "und", "--rules", "rules").rules == plain.rules


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ("--tag German!", "", "is not a language tag"),
        ("--tag sxb", "", "Give some text"),
        ("--tag ja", "", "Give a pronouncing dictionary"),
        ("--tag sxb --text f", "1 2 3", "f: the text has no letters"),
        ("--tag sxb --rules f", "a = a\nb", 'f, line 2: cannot read "b"'),
        ("--tag sxb --rules f", "a behind b = a", "then after, before or at"),
        ("--tag sxb --rules f", "[settings]\nstress = loud", "Expected one of: first"),
        ("--tag sxb --rules f", "a = a", "f: the spelling rules have no vowel"),
        ("--tag sxb --rules f", "a = " + " ".join(f"p{n}x" for n in range(128)), "limit is 127"),
        ("--tag en --write-rules f", "", "English has no spelling rules"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, text, message, capsys):
    Path("f").write_text(text)
    assert main(["language", *arguments.split(), "-o", "out.lang"]) == 1
    assert message in " ".join(capsys.readouterr().err.split())
    assert not Path("out.lang").exists()


def test_the_encoding_is_also_that_of_the_number_words():
    Path("t").write_text("ун ту", "koi8-r")
    Path("n").write_text("1 = ун\n", "koi8-r")
    language = compiled("--tag", "sxb", "--text", "t", "--numbers", "n", "--encoding", "koi8-r")
    assert [word.spelling for word in language.read("1")] == ["ун"]
