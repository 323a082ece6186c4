"""Lexicons from spreadsheets. `Lexicon(text)` is what a C program gets; `read` also has tables."""

import pytest

from sayso import SaysoError
from sayso.formats import phoneset
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

ENGLISH = Language()


def spoken(text, lexicon):
    return " ".join(word.spelling for word in ENGLISH.read(text, lexicon))


def from_file(tmp_path, text):
    (tmp_path / "mine.csv").write_text(text, "utf-8-sig", newline="\r\n")
    return Lexicon.read(tmp_path / "mine.csv", ENGLISH)


@pytest.fixture(params=["file", "C"])
def compiled(request, tmp_path):
    if request.param == "file":
        return lambda text: from_file(tmp_path, text)
    return lambda text: Lexicon(text.replace("\n", "\r\n"), ENGLISH, "mine.csv")


@pytest.mark.parametrize(
    ("lines", "text", "expected"),
    [
        ("word,pronunciation\nSQL,sequel", "other words SQL", "other words sequel"),
        ('sep=;\n"Term";"How to say it"\n;\nSQL;sequel;', "term SQL", "term sequel"),
        ('"Smith, Jr.",smith junior', "Ann Smith came", "ann smith came"),
        ('"Smith, Jr.",smith the son', "Smith, Jr. came", "smith the son came"),
        ("Smith, Jr.\tsmith the son", "Smith or Smith, Jr.", "smith or smith the son"),
        ("Smith, Jr.;smith the son", "Smith or Smith, Jr.", "smith or smith the son"),
        ('NYC,"New York,New York"', "NYC", "new york new york"),
        ('"#1","top dog"', "#1", "top dog"),
        ("E=mc2\tthe formula", "E or E=mc2", "e or the formula"),
        ("1,000;a grand", "1 or 1,000", "one or a grand"),
        ("grand,1,000", "grand", "one thousand"),
        ("NYC,New York, New York", "NYC", "new york new york"),
        ('"SQL = sequel, please"', "SQL", "sequel please"),
        ("SQL\t\tsequel\t# a comment", "SQL", "sequel"),
        ("SQL\t=\tsequel", "SQL", "sequel"),
        ("SQL,,sequel", "SQL", "sequel"),
        ("telly\tt v", "telly", "t v"),
        ("word = pronunciation", "word", "pronunciation"),
        ("SQL,sequel\nword,pronunciation", "word", "pronunciation"),
    ],
)
def test_a_line_means_what_its_cells_say(compiled, lines, text, expected):
    assert spoken(text, compiled(lines)) == expected


@pytest.mark.parametrize("line", ["cat\tk ih t", "cat,k ih t", "cat\tK\tIH1\tT", '"cat","K IH T"'])
def test_phones_in_a_cell_are_phones(compiled, line):
    (word,) = ENGLISH.read("cat", compiled(line))
    assert phoneset.spell(ENGLISH.phones, word.phones, word.stress) == "K IH1 T"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("SQL,sequel,database language", "more than two columns"),
        ("SQL\tsequel\tdatabase language", "more than two columns"),
        ('"SQL";"sequel";"a = b"', "more than two columns"),
        ('"Smith, the\nson",junior', "quote that is not closed"),
        ("cat,K AE1 QQ", '"QQ" is not a phone'),
        ("a b c d e f = g", "up to 5 words"),
        ("a" * 300 + " = b", r"under \d+ bytes"),
        ("a = " + "b " * 33, "up to 32 words"),
        ("a" + " K" * 97, "up to 96 phones"),
        ("a = " + "b" * 70_000, "up to 65535 bytes"),
    ],
    ids=lambda text: text[:20],
)
def test_a_line_is_refused_with_its_cause(compiled, line, cause):
    with pytest.raises(SaysoError, match=rf"mine\.csv, line 2: .*{cause}"):
        compiled(f"x = y\n{line}")


@pytest.mark.parametrize("separator", ",;\t")
def test_a_header_chooses_the_columns_and_the_rest_are_named(tmp_path, separator):
    text = 'Our terms,,\n\nNotes,Say as,Word\n"two\nlines",sequel,SQL\n,,\n,see sharp,C #\n'
    with pytest.warns(UserWarning, match='mine.csv: these columns are not read: "Notes"'):
        lexicon = from_file(tmp_path, text.replace(",", separator))
    assert spoken("SQL notes in C #", lexicon) == "sequel notes in see sharp"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Smith, Jr.,smith junior", "more cells than the header"),
        ("SQL,", "needs both"),
        ('SQL,"sequel\nGIF,jif', "quote that is not closed"),
        ("cat,K AE1 QQ", '"QQ" is not a phone'),
    ],
)
def test_a_bad_row_is_reported_with_its_line(tmp_path, row, cause):
    with pytest.raises(SaysoError, match=rf"mine\.csv, line 3: .*{cause}"):
        from_file(tmp_path, f"word,pronunciation\nx,y\n{row}")


@pytest.mark.parametrize("header", ["pronunciation,word", "word,pronunciation,notes"])
def test_c_refuses_a_table_that_it_would_misread(header):
    with pytest.raises(SaysoError, match=r"line 1: .*column"):
        Lexicon(f"{header}\nsequel,SQL", ENGLISH)


def test_a_mappings_keys_are_taken_whole():
    entries = {"#1": "top", "a=b": "same", "Smith, Jr.": "the son", '6" nail': "spike #2"}
    found = spoken('#1 a=b Smith, Jr. 6" nail', Lexicon.from_mapping(entries, ENGLISH))
    assert found == "top same the son spike number two"
    with pytest.raises(SaysoError, match=r"entry 'cat': .*\"QQ\" is not a phone"):
        Lexicon.from_mapping({"a": "b", "cat": "K AE1 QQ"}, ENGLISH)


@pytest.mark.parametrize(
    "header", ["From,To", "Find,Replace with", "Input,Output", "Acronym,Meaning", "Word,Definition"]
)
def test_the_header_of_a_table_of_replacements_is_no_entry(compiled, header):
    word = header.partition(",")[0].lower()
    assert spoken(f"{word} SQL", compiled(f"{header}\nSQL,sequel")) == f"{word} sequel"


def test_a_transcription_between_slashes_is_not_taken_for_a_respelling(compiled):
    with pytest.raises(SaysoError, match=r"line 1.*no slashes"):
        compiled("cat,/kit/")
