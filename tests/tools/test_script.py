import sys
from pathlib import Path

import pytest
from support import sayso_command

from sayso.builder.language.general import compile_language
from sayso.builder.script import sieve
from sayso.tools.cli import main

CATS = ["The black cat sat on a mat.", "The black cat sat on a hat.", "A black cat sat on the mat."]
OTHER = "Huge yellow fish enjoy music."
RAIN = "Rain will reach the coast."


@pytest.fixture
def script(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("text.txt").write_text("\n".join([*CATS, OTHER]))

    def run(command, status=0):
        assert main(["script", *command.split()]) == status
        out, err = capsys.readouterr()
        return out.splitlines(), err

    return run


def test_new_sounds_are_chosen_before_near_repeats(script):
    out, err = script("text.txt --sentences 2 -o script.txt")
    chosen = Path("script.txt").read_text().splitlines()
    assert len(chosen) == 2 and OTHER in chosen
    assert out == []
    assert "Chose 2 of 4 usable sentences" in err


def test_minutes_limit_the_script(script):
    # Each sentence takes about two seconds to say.
    assert len(script("text.txt --minutes 0.08")[0]) == 2


def test_a_top_up_fills_the_gaps_of_a_corpus_and_repeats_none_of_it(script):
    for folder in ("corpus/wav", "corpus/etc"):
        Path(folder).mkdir(parents=True)
    Path("corpus/wav/a.wav").touch()
    Path("corpus/etc/txt.done.data").write_text(f'( a "{CATS[0]}" )\n')
    Path("earlier.txt").write_text("Huge yellow fish enjoy the music.")
    out, _ = script("text.txt --top-up corpus")
    assert out[0] == OTHER and sorted(out[1:]) == sorted(CATS[1:])
    assert script("text.txt --top-up earlier.txt")[0][0] in CATS


def test_a_domain_draws_the_choice_even_when_its_own_sentences_are_too_long(script):
    Path("text.txt").write_text("\n".join([*CATS, OTHER, RAIN]))
    Path("domain.txt").write_text("Rain will reach the coast and rain will reach the hills.")
    command = "text.txt --sentences 1 --max-words 8"
    assert script(command)[0] != [RAIN]
    assert script(f"{command} --domain domain.txt")[0] == [RAIN]


def test_digits_are_allowed_in_a_domain_or_on_request(script):
    Path("more.txt").write_text("It is 12 degrees.")
    assert "It is 12 degrees." not in script("text.txt more.txt")[0]
    assert "It is 12 degrees." in script("text.txt more.txt --any-words")[0]
    assert "It is 12 degrees." in script("text.txt --domain more.txt")[0]


def test_words_can_be_avoided(script):
    Path("avoid.txt").write_text("Cat, dog\n")
    assert script("text.txt --avoid avoid.txt")[0] == [OTHER]


def test_prose_saved_on_windows_gives_the_same_script(script):
    Path("prose.txt").write_bytes(("  ".join([*CATS, OTHER]) + "\r\n").encode("utf-16"))
    assert script("prose.txt")[0] == script("text.txt")[0]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("absent.txt", "absent.txt: cannot read"),
        ("empty.txt", "empty.txt: holds no text"),
        ("book.docx", "book.docx: is not plain text"),
        ("text.txt --max-words 3", "text.txt: no sentence is usable. Left out: 4 too long"),
        ("text.txt --min-words 9 --max-words 8", "--min-words 9 is above"),
        ("text.txt --minutes 0.001", "no sentence is short enough"),
        ("text.txt --domain-share 0.5", "needs --domain"),
        ("text.txt -o text.txt", "text.txt: is also an input"),
        ("text.txt -o nowhere/script.txt", "there is no folder"),
    ],
)
def test_bad_input_is_named(script, command, message):
    Path("empty.txt").write_text("\n")
    Path("book.docx").write_bytes(b"PK\x03\x04\x14\x00\x06\x00word/document.xml")
    assert message in script(command, status=1)[1]


@pytest.mark.parametrize("option", ["--sentences 0", "--minutes nan", "--domain-share 2"])
def test_a_senseless_number_is_refused(script, capsys, option):
    with pytest.raises(SystemExit):
        script(f"text.txt {option}")
    assert "is not a" in capsys.readouterr().err


def test_recordings_with_no_text_cannot_be_topped_up(tmp_path, voice):
    (tmp_path / "corpus").mkdir()
    voice.say("Hello there.").save(tmp_path / "corpus/hello.wav")
    (tmp_path / "text").write_text("The old barn leans toward the creek.")
    result = sayso_command("script", tmp_path / "text", "--top-up", tmp_path / "corpus")
    assert result.status == 1 and "corpus: its recordings have no text" in result.err


@pytest.mark.parametrize("language", ["ru", "ru.lang"])
def test_a_script_in_another_alphabet_takes_new_sounds_first(script, language):
    cats = ["Кот спал на окне.", "Кот спал на окнах.", "На окне спал кот."]
    other = "Южный ветер шумит в чаще."
    Path("ru.txt").write_text(" ".join([*cats, other]), "utf-8")
    Path("ru.lang").write_bytes(compile_language("ru", text=[*cats, other]).to_bytes())
    lines, _ = script(f"ru.txt --language {language} --sentences 2")
    assert other in lines and len(set(lines) & set(cats)) == 1
    assert "--language" in script("ru.txt", status=1)[1]


def test_english_needs_no_pocketsphinx(script, monkeypatch):
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    monkeypatch.setattr(sieve, "_cmudict", sieve._cmudict.__wrapped__)
    assert sorted(script("text.txt")[0]) == sorted([*CATS, OTHER])


def test_a_usage_text_weighs_the_sounds_but_gives_no_sentence(script):
    for usage, best in ("Black cats sat on hats.", CATS[1]), ("Huge fish enjoy yellow.", OTHER):
        Path("usage.txt").write_text(usage)
        out, err = script("text.txt --usage usage.txt")
        assert out[0] == best and sorted(out) == sorted([*CATS, OTHER])
        assert "Covered in the usage text" in err


def test_a_gap_between_takes_favours_the_longer_sentence(script):
    short, long = "Huge fish enjoy.", "The cat and the cat and the cat and the dog sat on the mat."
    Path("text.txt").write_text(f"{short}\n{long}")
    assert script("text.txt")[0] == [short, long]
    assert script("text.txt --gap 60")[0] == [long, short]
