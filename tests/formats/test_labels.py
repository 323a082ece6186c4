"""Phone labels in each form, and how a clip's are found."""

import os
import unicodedata

import pytest
from praatio import textgrid as praat

from sayso import SaysoError
from sayso.formats.labels import Segment, find_labels, read_labels, to_textgrid

EXPECTED = [Segment("pau", 0, 0.2), Segment("aa", 0.2, 0.35), Segment("t", 0.35, 0.5)]
SHORT = (
    'File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n0.5\n<exists>\n1\n'
    '"IntervalTier"\n"Mary"\n0\n0.5\n3\n0\n2e-01\n""\n0.2\n0.35\n"aa"\n0.35\n0.5\n"t"'
)
FORMS = {
    "xlabel": "separator ;\n#\n0.2 125 pau\n\n 0.35\t26 aa ; score 1\n0.5 125 t\n",
    "xlabel with no header": "0,2 125 pau\n0,35 125 aa\n0,5 125 t",
    "HTK": "0 2000000 pau\n2000000 3500000 aa\n3500000 5000000 t\n",
    "HTK with scores": "0 2000000 pau -9.5\n2000000 3500000 pau-aa+t -80.1 OUGHT\n"
    "3500000 5000000 t -3\n///\n0 5000000 pau\n",
    "HTS": "  0 2000000 x^x-pau+aa=t@x_x/A:0_0_0/B:x-x-x+1\n"
    "2000000 3500000 x^pau-aa+t=x@1_2/B:1-1-2+3\n3500000 5000000 pau^aa-t+x=x@2_1/A:0\n",
    "HTS states": "0 2000000 x^x-pau+aa=t[2]\n2000000 3000000 x^pau-aa+t=x[2] x^pau-aa+t=x\n"
    "3000000 3500000 x^pau-aa+t=x[3]\n3500000 5000000 pau^aa-t+x=x[2]\n",
    "Audacity": "0.000000\t0.200000\t\n0.200000\t0.350000\taa\n\\\t100.0\t900.0\n0.35\t0.5\tt\n",
    "short TextGrid": SHORT,
}


def read(tmp_path, text, name="a.lab", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_labels(tmp_path / name)


def praat_file(path, tier_names, form="long_textgrid"):
    """Phones in the last tier, after a tier of points and tiers of words."""
    grid = praat.Textgrid()
    grid.addTier(praat.PointTier("phone marks", [(0.3, "H*")], 0, 0.5))
    for name in tier_names[:-1]:
        grid.addTier(praat.IntervalTier(name, [(0.2, 0.5, 'ought! "1" [2]')], 0, 0.5))
    grid.addTier(praat.IntervalTier(tier_names[-1], [(0.2, 0.35, "aa"), (0.35, 0.5, "t")], 0, 0.5))
    grid.save(str(path), form, includeBlankSpaces=True)
    return path


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_every_form_gives_the_same_segments(tmp_path, form, encoding):
    assert read(tmp_path, FORMS[form].replace("\n", "\r\n\r\n"), encoding=encoding) == EXPECTED
    assert find_labels(tmp_path, "a") == tmp_path / "a.lab"


def test_timit_counts_samples(tmp_path):
    assert read(tmp_path, "0 3200 pau\n3200 5600 aa\n5600 8000 t\n", "A.PHN") == EXPECTED


@pytest.mark.parametrize("form", ["long_textgrid", "short_textgrid"])
@pytest.mark.parametrize("tier", ["phones", "Phone", "segments", "Zoë - phones"])
def test_the_phone_tier_is_chosen_by_name(tmp_path, form, tier):
    assert read_labels(praat_file(tmp_path / "a", ["words", "microphone", tier], form)) == EXPECTED


@pytest.mark.parametrize("tiers", [["Mary", "John"], ["A - phones", "B - phones"]])
def test_a_doubt_about_the_tier_is_refused_with_their_names(tmp_path, tiers):
    with pytest.raises(SaysoError, match=f'named "phones"; it has "{tiers[0]}", "{tiers[1]}"'):
        read_labels(praat_file(tmp_path / "a", tiers))


@pytest.mark.parametrize("line", ["0.1 125 aa", "nan 125 aa", "soon 125 aa", "0.5"])
def test_a_bad_label_is_reported_with_its_line(tmp_path, line):
    with pytest.raises(SaysoError, match=r"a\.lab, line 3"):
        read(tmp_path, f"#\n0.2 125 pau\n{line}\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no labels"),
        ("0 2000000 pau\n1000000 3000000 aa", "line 2: the time runs backward"),
        ("0 2000000 pau\naa", "line 2: not in the form"),
        ("#N/A 0.2 pau\n0.2 0.3 aa", "line 1: not in the form"),
        ("0 900 pau\n900 1500 aa", "neither seconds nor"),
        (SHORT[:-9], "cut short"),
        (SHORT.replace("\n3\n", "\n1e999\n"), "cut short"),
        (SHORT.replace("\n3\n", "\n2\n"), "more than its sizes say"),
        (SHORT.replace("2e-01", "soon"), "line 15: expected a number"),
        (SHORT.replace("2e-01", "0.3"), "interval 2: the time runs backward"),
    ],
)
def test_damaged_labels_are_refused_with_the_cause(tmp_path, text, message):
    with pytest.raises(SaysoError, match=rf"a\.lab.*{message}"):
        read(tmp_path, text)


def test_a_written_textgrid_is_whole_to_another_reader(tmp_path):
    words = [Segment('"é"', 0.2, 0.1 + 0.2), Segment("none", 0.3, 0.3), Segment("b", 0.3, 0.4)]
    text = to_textgrid({"words": words, "notes": [], "phones": EXPECTED[1:]}, 0.45)
    assert read(tmp_path, text) == EXPECTED
    grid = praat.openTextgrid(str(tmp_path / "a.lab"), True, reportingMode="error")
    assert [tuple(entry) for entry in grid.getTier("words").entries] == [
        (0, 0.2, ""),
        (0.2, 0.3, '"é"'),
        (0.3, 0.4, "b"),
        (0.4, 0.5, ""),
    ]


def test_labels_are_found_in_any_case_and_unicode_form(tmp_path):
    path = tmp_path / "Day 1" / unicodedata.normalize("NFD", "Café.v2.TEXTGRID")
    path.parent.mkdir()
    path.write_text(SHORT)
    assert find_labels(tmp_path, "day 1/café.v2").samefile(path)
    assert find_labels(tmp_path, "café.v2") is None
    assert find_labels(tmp_path / "absent", "a") is None


@pytest.mark.parametrize("text", ["Hello there.", "10 20 30", "1984 2001 and after\nthat", ""])
def test_a_transcript_is_not_labels(tmp_path, text):
    (tmp_path / "a.lab").write_text(text)
    assert find_labels(tmp_path, "a") is None


def test_many_searches_list_the_folder_once(tmp_path, monkeypatch):
    listed = []
    monkeypatch.setattr(os, "listdir", lambda folder: listed.append(folder) or [])
    assert not any(find_labels(tmp_path, str(number)) for number in range(50))
    assert listed == [tmp_path]


def test_timits_closures_and_allophones_become_phones(tmp_path):
    names = ["h#", "q", "ux", "dcl", "d", "kcl", "tcl", "ch", "ax-h", "eng", "pcl", "h#"]
    text = "".join(f"{1600 * i} {1600 * i + 1600} {name}\n" for i, name in enumerate(names))
    found = [(s.name, round(10 * s.end_seconds)) for s in read(tmp_path, text, "SA1.PHN")]
    ends = "h#:1 uw:3 d:5 k:6 ch:8 ax:9 ng:10 p:11 h#:12"
    assert " ".join(f"{name}:{end}" for name, end in found) == ends


def test_q_is_left_alone_outside_timit(tmp_path):
    assert [s.name for s in read(tmp_path, "0.0 0.1 q\n0.1 0.2 a")] == ["q", "a"]


def test_an_interval_reversed_by_rounding_is_empty(tmp_path):
    text = SHORT.replace("\n3\n", "\n4\n") + '\n0.5\n0.4996\n""'
    assert read(tmp_path, text) == [*EXPECTED, Segment("pau", 0.5, 0.5)]
