import io
from pathlib import Path

import pytest

from sayso.tools.cli import main

Capture = pytest.CaptureFixture[str]


def test_argument_file_and_standard_input_agree(
    tmp_path: Path, capsys: Capture, monkeypatch: pytest.MonkeyPatch
) -> None:
    text = "Café <b> for £2"
    (tmp_path / "a.txt").write_bytes(text.encode("utf-16"))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode("cp1252"))))
    for arguments in ([text], ["-f", str(tmp_path / "a.txt")], []):
        assert main(["words", *arguments]) == 0
        assert capsys.readouterr() == ("cafe for two pounds\n", "")


def test_each_line_gives_a_line_and_skips_are_reported(tmp_path: Path, capsys: Capture) -> None:
    (tmp_path / "a.txt").write_text("Hello there\n\n猫 2\n", "utf-8")
    assert main(["words", "--phones", "-f", str(tmp_path / "a.txt")]) == 0
    out, err = capsys.readouterr()
    assert out == "HH AH0 L OW1 | DH EH1 R\n\nT UW1\n"
    assert "skipped 1 character " in err


def test_ssml_with_a_lexicon(tmp_path: Path, capsys: Capture) -> None:
    (tmp_path / "mine.txt").write_text("SQL = sequel\n")
    markup = '<speak><break time="1s"/>SQL <sub alias="two">II</sub></speak>'
    assert main(["words", "--ssml", "--lexicon", str(tmp_path / "mine.txt"), markup]) == 0
    assert capsys.readouterr().out == "sequel two\n"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["Yes, go.", "--punctuation", "all"], "yes comma go"),
        (["Yes, go."], "yes go"),
        (["cat", "--spell"], "c a t"),
        (["<speak>cat</speak>", "--spell", "--ssml"], "c a t"),
        (["Go 🎉"], "go party popper"),
        (["Go 🎉 now", "--no-emoji", "--line-by-line"], "go now"),
    ],
)
def test_ways_of_reading(arguments: list[str], expected: str, capsys: Capture) -> None:
    assert main(["words", *arguments]) == 0
    assert capsys.readouterr().out.startswith(expected)


@pytest.mark.parametrize("text", ["Привет", "Привет, мир!", "«Привет?»", "你好。"])
def test_text_of_which_nothing_can_be_read_is_an_error(text: str, capsys: Capture) -> None:
    assert main(["words", text]) == 1
    assert "none of the text can be read by this voice" in capsys.readouterr().err


def test_the_encoding_is_also_the_lexicons(tmp_path: Path, capsys: Capture) -> None:
    (tmp_path / "mine.txt").write_text("я = me\n", "koi8-r")
    arguments = ["я", "--lexicon", str(tmp_path / "mine.txt"), "--encoding", "koi8-r"]
    assert main(["words", *arguments]) == 0
    assert capsys.readouterr().out == "me\n"
    assert main(["say", *arguments, "-o", str(tmp_path / "me.wav")]) == 0


def test_a_spelled_letter_keeps_its_accent_in_either_form(capsys: Capture) -> None:
    assert main(["words", "--spell", "Üe\u0301çŠ"]) == 0
    assert capsys.readouterr().out == "u umlaut e acute c cedilla s caron\n"
