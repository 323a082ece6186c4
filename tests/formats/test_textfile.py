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
    tmp_path: Path, encoding: str, ending: str
) -> None:
    data = TEXT.replace("\n", ending).encode(encoding)
    (tmp_path / "a.txt").write_bytes(data)
    assert textfile.read_text(tmp_path / "a.txt") == TEXT
    decoder = textfile.TextDecoder()
    pieces = [decoder.decode(bytes([byte])) for byte in data]
    assert "".join(pieces) + decoder.decode(b"", final=True) == TEXT


def test_errors_name_the_file_and_the_cause(tmp_path: Path) -> None:
    with pytest.raises(SaysoError, match=r"gone\.txt: cannot read: No such file"):
        textfile.read_text(tmp_path / "gone.txt")
    (tmp_path / "big.txt").write_text("12345")
    with pytest.raises(SaysoError, match=r"big\.txt: is over the limit of 4 bytes"):
        textfile.read_text(tmp_path / "big.txt", max_bytes=4)
