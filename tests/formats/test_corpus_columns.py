"""Which column is the text, and listings that a spreadsheet has saved."""

import csv
import io

import pytest
from corpus_files import listed, make, problems, texts
from support import sayso_command

from sayso import SaysoError
from sayso.formats.corpus import read_corpus
from sayso.formats.dropped import Cause
from sayso.formats.errors import OptionError

SAID = [("a", "It was late."), ("c", "Nobody came, at first.")]
CELLS = {
    "file": ("a", "c"),
    "said": tuple(text for _, text in SAID),
    "number": ("1", "2"),
    "code": ("s_01", "s_02"),
    "mood": ("glad", "sad"),
    "other": ("Read this slowly.", "Now in a whisper."),
}


def table(root, header, kinds):
    text = io.StringIO()
    csv.writer(text).writerows(zip(*(CELLS[kind] for kind in kinds.split()), strict=True))
    return listed(root, f"{header}\n{text.getvalue()}")


@pytest.mark.parametrize(
    ("header", "kinds", "used"),
    [
        ("Sentence #,File,Text", "number file said", "Text"),
        ("Sentence,File,Text", "number file said", "Text"),
        ("Sentence,File,Text", "code file said", "Text"),
        ("File,Words,Text", "file number said", "Text"),
        ("File,Script,Words", "file said number", "Script"),
        ("File,Script,Words", "file number said", "Words"),
        ("Prompt,File,Transcript", "number file said", "Transcript"),
        ("Prompt,File,Transcript", "other file said", "Transcript"),
        ("File,Raw text,Text", "file other said", "Text"),
    ],
)
def test_the_column_of_what_was_said_is_used_and_named(tmp_path, header, kinds, used):
    assert texts(table(tmp_path, header, kinds)) == SAID
    summary = f'metadata.csv: table layout; recordings from "File", text from "{used}".'
    assert read_corpus(tmp_path).summary.endswith(summary)


@pytest.mark.parametrize(
    ("header", "kinds", "column"),
    [
        ("File,Text,Transcript", "file other said", "transcript"),
        ("File,Text (de),Text (en)", "file other said", "Text (en)"),
        ("File,Script,Words", "file other said", 3),
        ("File,Sentence,Satz", "file number said", "Satz"),
        ("File,Label,Satz", "file mood said", "Satz"),
        ("File,Text,Script", "file number said", "Script"),
        ("", "file other said", "3"),
        ("Datei,Hinweis,Satz", "file other said", "Satz"),
    ],
)
def test_a_doubt_is_refused_until_the_column_is_named(tmp_path, header, kinds, column):
    with pytest.raises(OptionError, match="Name the text column") as refusal:
        read_corpus(table(tmp_path, header, kinds))
    assert "--text-column" in refusal.value.message(as_flags=True)
    assert texts(tmp_path, text_column=column) == SAID


def test_digits_are_text_under_that_heading(tmp_path):
    assert texts(table(tmp_path, "File,Text", "file number")) == [("a", "1"), ("c", "2")]


def test_a_choice_that_cannot_be_followed_is_refused(tmp_path):
    table(tmp_path / "x", "File,Text", "file said")
    make(tmp_path / "y", "a.wav", texts={"a.txt": "Hi."})
    make(tmp_path / "z", "a.wav", texts={"txt.done.data": '( a "Hi." )'})
    for folder, choice, message in [
        ("x", {"text_column": "Satz"}, 'no column is named "Satz". It has "File", "Text"'),
        ("x", {"layout": "excel"}, "not a layout. Use one of asterisk"),
        ("y", {"layout": "kaldi"}, "has no listing in the kaldi layout"),
        ("y", {"text_column": 2}, "has no listing with columns"),
        ("z", {"text_column": 2}, "festvox layout, which has no text column"),
    ]:
        with pytest.raises(SaysoError, match=message):
            read_corpus(tmp_path / folder, **choice)


def test_a_named_layout_outranks_what_would_be_found(tmp_path):
    make(tmp_path, "a.wav", texts={"a.txt": "Beside.", "metadata.csv": "a|Listed."})
    assert texts(tmp_path) == [("a", "Listed.")]
    assert texts(tmp_path, layout="sidecars") == [("a", "Beside.")]


@pytest.mark.parametrize("header", ["", "file,text\n"])
@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,It was late.\nc,Nobody came.,retake", "Nobody came."),
        ("a,It was late.\nc,Well, 1,000 came.,too fast, redo", "Well, 1,000 came."),
        ('a,It was late.\nc,"Well, nobody came", retake', "Well, nobody came"),
        ("a,It was late.,\nc,Nobody came, retake", "Nobody came"),
    ],
)
def test_a_note_in_a_third_column_is_not_text(tmp_path, header, text, said):
    assert texts(listed(tmp_path, header + text)) == [SAID[0], ("c", said)]
    (note,) = read_corpus(tmp_path).notes
    assert note.endswith("is in a column of its own, and is not read.")


@pytest.mark.parametrize("line", ["c,Nobody came,retake", "c,Nobody came., retake"])
def test_what_may_be_a_note_costs_its_clip_until_the_column_is_named(tmp_path, line):
    assert texts(listed(tmp_path, f"a,It was late.\n{line}")) == SAID[:1]
    assert problems(tmp_path)[0].startswith("metadata.csv, line 2: may end in a note")
    assert texts(tmp_path, text_column=2)[1] == ("c", line.split(",")[1])


@pytest.mark.parametrize("said", ["Smith, Jr., came.", '"Go," he said.', "你好,世界"])
def test_a_sentences_own_commas_stay(tmp_path, said):
    assert texts(listed(tmp_path, f"a,It was late.\nc,{said}")) == [SAID[0], ("c", said)]


@pytest.mark.parametrize("opened_as", [",", ";", "\t"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_pipe_listing_survives_a_spreadsheet(tmp_path, opened_as, quoting):
    said = [("a", "It was late."), ("café 2", 'Well, he said "no", twice.'), SAID[1]]
    rows = [f"{name}|{text}".split(opened_as) for name, text in said]
    width, saved = max(map(len, rows)), io.StringIO()
    csv.writer(saved, quoting=quoting).writerows(row + [""] * (width - len(row)) for row in rows)
    assert texts(listed(tmp_path, saved.getvalue())) == said


@pytest.mark.parametrize("form", ["{}|{}", "{}\t{}", "{},{}", '( {} "{}" )', "{}: {}"])
@pytest.mark.parametrize(
    "said", ["Прядь вол+ос.", "می\u200cخواهم بروم", "नमस्ते दुनिया।", "你好，世界。", "Ẹ kú àárọ̀"]
)
def test_text_in_any_script_is_unharmed(tmp_path, form, said):
    assert texts(listed(tmp_path, form.format("a", said))) == [("a", said)]


def test_a_named_encoding_reaches_listings_and_sidecars(tmp_path):
    make(tmp_path / "x", "a.wav", texts={"metadata.csv": "a|Да".encode("cp1251")})
    make(tmp_path / "y", "a.wav", texts={"a.txt": "Да".encode("cp1251")})
    for folder in "xy":
        assert texts(tmp_path / folder, encoding="windows-1251") == [("a", "Да")]


def test_each_dropped_clip_has_its_cause(tmp_path):
    corpus = read_corpus(listed(tmp_path, "a|One.\nb|Two.\na|Three.\nc|"))
    found = [(clip.name, clip.cause) for clip in corpus.dropped]
    assert found == [("b", Cause.NO_AUDIO), ("a", Cause.LISTING), ("c", Cause.NO_TEXT)]


@pytest.mark.parametrize("header", ["", "text,id\n"])
def test_bare_commas_stay_in_text_that_comes_before_the_name(tmp_path, header):
    listed(tmp_path, f"{header}Really?, she said,a\nNobody came, at first.,c")
    assert texts(tmp_path) == [("a", "Really?, she said"), SAID[1]]


def test_a_normalised_text_is_used_however_far_down_the_first_one_is(tmp_path):
    rows = "a,It was late.,\n" * 300 + "c,Page 2.,Page two."
    listed(tmp_path, f"file,text,normalized_text\n{rows}")
    assert texts(tmp_path) == [SAID[0], ("c", "Page two.")]


@pytest.mark.parametrize("command", ["build", "check"])
def test_the_commands_take_the_choices_and_name_their_flags(tmp_path, command):
    run = command, table(tmp_path, "File,Text,Transcript", "file other said"), "-o", tmp_path / "v"
    assert "Name the text column with --text-column" in sayso_command(*run).err
    assert 'no column is named "Satz"' in sayso_command(*run, "--text-column", "Satz").err
    assert "not in the form" in sayso_command(*run, "--layout", "asterisk").err


FIVE = ["The cat sat on the mat.", "It was late.", "Nobody came.", "We went home.", "So it ends."]


def five_clips(root, lines):
    make(root, *(f"c{i}.wav" for i in range(5)), texts={"metadata.csv": "\n".join(lines)})
    return [clip.text for clip in read_corpus(root).clips]


@pytest.mark.parametrize("form", ["{0},c{0},{1}", "c{0}|P00{0}|{1}", "c{0}|{1}|2024-01-1{0}"])
def test_a_column_that_never_repeats_is_not_of_speakers(tmp_path, form):
    assert five_clips(tmp_path, (form.format(*row) for row in enumerate(FIVE))) == FIVE


def test_a_note_that_quotes_the_text_does_not_replace_it(tmp_path):
    first, *rest = (f"c{i}\t{text}" for i, text in enumerate(FIVE))
    assert five_clips(tmp_path, [first + "\tthe mat fell over", *rest]) == FIVE[1:]


def test_a_title_on_every_row_is_not_preferred_to_sentences(tmp_path):
    rows = (f"c{i},Book One,{text}" for i, text in enumerate(FIVE))
    with pytest.raises(OptionError, match='any of "Text", "Line"'):
        five_clips(tmp_path, ["File,Text,Line", *rows])
