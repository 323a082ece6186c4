from pathlib import Path

import pytest

from sayso import SaysoError
from sayso.formats import textfile

TEXT = "Café “one”\ntwo\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_the_same_however_it_was_saved_or_split(
    tmp_path: Path, encoding: str, ending: str, monkeypatch
) -> None:
    data = TEXT.replace("\n", ending).encode(encoding)
    (tmp_path / "a.txt").write_bytes(data)
    assert textfile.read_text(tmp_path / "a.txt") == TEXT
    for n_bytes in (1, 2, 3):
        monkeypatch.setattr(textfile, "_PIECE_BYTES", n_bytes)
        assert "".join(textfile.stream_text(tmp_path / "a.txt")) == TEXT


WESTERN = [
    "é",
    "naïve résumé",
    "¿Qué pasó, señor?",
    "Œuvre à été",
    "Perché è così?",
    "“Hi”",
    "½ °C",
]
OTHERS = [
    ("Привет", "cp1251"),
    ("Plain so far.\n" * 20_000 + "Привет, как дела?", "cp1251"),
    ("Привет, как у тебя дела?", "koi8-r"),
    ("Καλημέρα κόσμε", "cp1253"),
    ("こんにちは世界", "cp932"),
    ("Dzień dobry, proszę usiąść. Właśnie wróciłem z długiej podróży.\n" * 5, "cp1250"),
]


@pytest.mark.parametrize(
    ("text", "encoding"), [(text, "cp1252") for text in WESTERN] + OTHERS, ids=lambda s: s[:12]
)
def test_a_code_page_is_detected(tmp_path, text, encoding):
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    assert textfile.read_text(tmp_path / "a.txt") == text
    assert "".join(textfile.stream_text(tmp_path / "a.txt")) == text


def test_windows_1252_pasted_into_utf_8_leaves_both_whole():
    for n in (1, 50):
        assert textfile.decode(("Привет, ".encode() + b"caf\xe9 ") * n) == "Привет, café " * n


def test_a_named_encoding_is_used_unless_the_file_is_marked():
    assert textfile.decode("Да".encode("cp1251"), "f", "windows-1251") == "Да"
    assert textfile.decode("Да".encode("utf-16"), "f", "windows-1251") == "Да"
    with pytest.raises(SaysoError, match="f: is not in the encoding utf-8"):
        textfile.decode("Да".encode("cp1251"), "f", "utf-8")
    with pytest.raises(SaysoError, match="'hex' is not an encoding"):
        textfile.decode(b"41", "f", "hex")


@pytest.mark.parametrize("line", ["a\n", "é\n"])
def test_a_short_line_from_a_pipe_is_not_held_back(monkeypatch, line):
    def pieces(_):
        yield line.encode()
        pytest.fail("waited for more")

    monkeypatch.setattr(textfile, "_pieces", pieces)
    assert next(textfile.stream_text("-")) == line


@pytest.mark.parametrize(
    ("head", "advice"),
    [
        (b"PK\3\4\x14\0", r"\.docx.*Save it as plain text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.doc .*Save it as plain text"),
        (rb"{\rtf1\ansi Hi.}", "Save it as plain text"),
        (b"%PDF-1.7\n", "pdftotext"),
        (b"\x1f\x8b\x08", "Unpack"),
        (b"RIFF\n\0\0\0WAVE", "is sound"),
    ],
)
def test_a_document_is_refused_with_what_to_do(tmp_path, head, advice):
    (tmp_path / "a.txt").write_bytes(head)
    for read in (textfile.read_text, textfile.stream_text):
        with pytest.raises(SaysoError, match=rf"a\.txt: is not plain text.*{advice}"):
            list(read(tmp_path / "a.txt"))


def test_errors_name_the_file_and_the_cause(tmp_path: Path) -> None:
    with pytest.raises(SaysoError, match=r"gone\.txt: cannot read: No such file"):
        textfile.read_text(tmp_path / "gone.txt")
    (tmp_path / "big.txt").write_text("12345")
    with pytest.raises(SaysoError, match=r"big\.txt: is over the limit of 4 bytes"):
        textfile.read_text(tmp_path / "big.txt", max_bytes=4)
