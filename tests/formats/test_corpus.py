"""Listings, sidecars and the names of recordings."""

import gzip
import sys

import pytest
from corpus_files import listed, make, paths, problems, texts

from sayso import SaysoError
from sayso.formats.corpus import files, read_corpus, source

CLIPS = [("a", "Well, yes; it is."), ("café 2", 'He said "five".'), ("c", "Note: the end.")]
A, B, C = (text for _, text in CLIPS)
QUOTED_B = '"He said ""five""."'
LISTINGS = [
    ("etc/txt.done.data", f'( a "{A}" )\n( café 2 "He said \\"five\\"." )\n( c {C}" )\n'),
    ("metadata.csv", f"a|{A}\ncafé 2|{B}\nc|{C}\n"),
    ("metadata.csv", f'a|{A}|{A}\ncafé 2|He said "5".|{B}\nc|{C}|\n'),
    ("metadata.csv", f"wavs/a.wav|Ann Lee|{A}\nCAFÉ 2.WAV|Ann Lee|{B}\n./c|Ann Lee|{C}\n"),
    ("metadata.csv", f"sep=|\n{A}|a\n# Checked.\n{B}\0|café\xa02\n{C}|c\n"),
    ("vits.txt", f"/content/set/a.wav|{A}|0\nD:\\set\\wavs\\café 2.wav|{B}|0\nc.flac|{C}|0\n"),
    ("metadata.csv", f"a\t{A}\ncafé 2\t{B}\nc\t{C}\n"),
    ("metadata.csv", f"a,{A}\ncafé 2,{QUOTED_B}\nc,{C}\n"),
    ("metadata.csv", f"a; {A}\ncafé 2; {B}\nc; {C}\n"),
    ("metadata.csv", f'"a"|"{A}"\ncafé 2|{QUOTED_B}\n"c"|"{C}"\n'),
    ("list.csv", f'path,text\nwavs/a.wav,"{A}"\ncafé 2,{QUOTED_B}\nc,"Note:\nthe end."\n'),
    ("bare.csv", f"ID,Transcript,Seconds\na,{A},1.5\ncafé 2,{B},2\nc,{C},3\n"),
    (
        "excel.csv",
        f'sep=;\nMy voice;;\n;;\n#;Sentence;File Name\n1;"{A}";a\n2;{B};café 2\n3;{C};c\n',
    ),
    (
        "cv.tsv",
        "client_id\tpath\tsentence_id\tsentence\n"
        + "".join(f"x\t{name}.mp3\t9\t{text}\n" for name, text in CLIPS),
    ),
    ("notes.tsv", f"File (.wav)\tText (en-US)\na\t{A}\ncafé 2\t{B}\nc\t{C}\n"),
    ("both.psv", f"id|Text|Text (normalised)\na|{A}|\ncafé 2|5|{B}\nc|{C}|{C}\n"),
    ("both.psv", f"audio|text|normalized_text\na|{A}|\ncafé 2|5|{B}\nc|{C}|{C}\n"),
    ("core-sounds-en.txt", f"; Prompts\na: {A}\ncafé 2: {B} [5]\nc: {C} (a tone plays)\n"),
]


@pytest.mark.parametrize(("name", "text"), LISTINGS, ids=[name for name, _ in LISTINGS])
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")],
)
def test_every_listing_gives_the_same_clips(tmp_path, name, text, encoding, line_end):
    listed(tmp_path, text.replace("\n", line_end).encode(encoding), name)
    corpus = read_corpus(tmp_path)
    assert [(clip.name, clip.text) for clip in corpus.clips] == CLIPS
    assert (corpus.listing, corpus.dropped) == (tmp_path / name, ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_listing_reads_the_same_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "etc").mkdir()
    (tmp_path / "wav").mkdir()
    for name in ("a.wav", "café 2.WAV"):
        (tmp_path / "wav" / name).touch()
    listing = (
        '( a "He said \\"hi\\" (twice)." )\r\n\r\n(café 2\t“Olé.”)  \r\n( a "Again." )\r\nrubbish'
    )
    (tmp_path / "etc" / "txt.done.data").write_bytes(listing.encode(encoding))
    corpus = read_corpus(tmp_path)
    assert [(c.name, c.text) for c in corpus.clips] == [
        ("a", 'He said "hi" (twice).'),
        ("café 2", "Olé."),
    ]
    assert [str(clip).split(", ", 1)[1] for clip in corpus.dropped] == [
        'line 4: "a" is listed twice.',
        'line 5: not in the form ( name "text" ).',
    ]


@pytest.mark.parametrize("header", ["", "id|text\n"])
@pytest.mark.parametrize("separator", "|\t;,")
def test_an_unpaired_quote_swallows_no_other_line(tmp_path, header, separator):
    text = f'{header}a|"It began\ncafé 2|and it ended."\nc|"So" he said\n'
    assert texts(listed(tmp_path, text.replace("|", separator))) == [
        ("a", '"It began'),
        ("café 2", 'and it ended."'),
        ("c", '"So" he said'),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a|"Go."|"Go."\nc|"No|"No', ['"Go."', '"No']),
        ("a|1|one\nc|$20|twenty dollars", ["one", "twenty dollars"]),
        ("a|ann|Yes\nc|ann|No", ["Yes", "No"]),
        ("a|0|No one came.\nc|0|Two did.", ["No one came.", "Two did."]),
        ("a|ann|Ask Ann.\nc|ann|Ann did.", ["Ask Ann.", "Ann did."]),
        ("a|Yes.|1.25\nc|No.|0.75", ["Yes.", "No."]),
        ("a|Yes.\nc|Dr. No won.|Doctor No won.", ["Yes.", "Doctor No won."]),
    ],
)
def test_columns_without_a_header_are_told_by_what_they_hold(tmp_path, text, expected):
    assert [text for _, text in texts(listed(tmp_path, text))] == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("metadata.csv", "a|ann|Hello there.\nc|bob|Bye.", '2 speakers .*"ann" has 1'),
        ("metadata.csv", "a|0|Hello there.\nc|1|Bye.", "2 speakers"),
        ("x.csv", "file,speaker,text\na,ann,Hi.\nc,bob,Bye.", "2 speakers"),
        ("metadata.csv", "a|One thing is said here.|Quite another was written.", "which column"),
        ("metadata.csv", "", "lists no clips"),
        ("metadata.csv", "Hello.\nGoodbye.", "which clip each line is for"),
        ("metadata.csv", "x|Hello.", r'line 1: no audio for "x" \(looked in wavs/\)'),
        ("x.csv", "file,mood\na,glad", 'line 1: no column is named "text". It has "file", "mood"'),
        ("x.csv", "a,1.5\nc,2.5", "which column"),
        ("x.txt", "a Hello\nc Goodbye", "which clip each line is for"),
        ("transcripts.txt", "Hello.\nGoodbye.", "which clip each line is for"),
        ("x.xlsx", b"PK\3\4\0\0", "as CSV"),
        ("x.jsonl", '{"audio": "a.wav", "mood": "glad"}', 'no column is named "text"'),
        ("core-sounds-en.txt.gz", b"a: Hi.", "cannot unpack"),
    ],
)
def test_a_listing_that_is_not_understood_is_never_taken_for_no_text(tmp_path, name, text, message):
    with pytest.raises(SaysoError, match=f"{name}.*{message}"):
        read_corpus(listed(tmp_path, text, name))


def test_each_bad_line_is_reported_and_the_rest_are_kept(tmp_path):
    make(tmp_path, "x/twin.wav", "y/twin.wav")
    listed(tmp_path, "a|One.\nb|Two.\nA.wav|Three.\nc|\nrubbish\ntwin|Four.\nx/twin|Five.|6|7\n")
    assert texts(tmp_path) == [("a", "One.")]
    assert problems(tmp_path) == [
        'metadata.csv, line 2: no audio for "b" (looked in wavs/, x/, y/).',
        'metadata.csv, line 3: "A.wav" is listed twice.',
        'metadata.csv, line 4: no text for "c".',
        'metadata.csv, line 5: not in the form "id|text".',
        'metadata.csv, line 6: "twin" could be x/twin.wav or y/twin.wav; give its folder too.',
        "metadata.csv, line 7: has 4 cells, where most have 2.",
    ]


def test_a_spreadsheets_error_is_not_taken_for_a_comment(tmp_path):
    listed(tmp_path, "id,text\n#REF!,One.\n,Two.\n#c,Left out.\na,Three.\n")
    assert problems(tmp_path) == [
        'metadata.csv, line 2: no audio for "#REF!" (looked in wavs/).',
        "metadata.csv, line 3: names no recording.",
    ]


def test_the_nearest_and_best_recording_of_a_name_is_taken(tmp_path):
    make(tmp_path, "old/a.wav", "wavs/a.mp3", "wavs/a.flac", "wavs/b.wav", "wavs/b.mp3")
    make(tmp_path, "day 1/deep/007.ogg", "day 1/v1.2.wav")
    make(tmp_path, texts={"metadata.csv": "a|A.\nb.mp3|B.\n7|C.\nv1.2|D."})
    assert paths(tmp_path) == ["wavs/a.flac", "wavs/b.mp3", "day 1/deep/007.ogg", "day 1/v1.2.wav"]


def test_festvox_never_takes_a_synthetic_prompt_for_a_missing_recording(tmp_path):
    listing = {"etc/txt.done.data": '( a "A." )\n( b "B." )'}
    assert paths(make(tmp_path, "wav/a.wav", "prompt-wav/b.wav", texts=listing)) == ["wav/a.wav"]


@pytest.mark.parametrize("folder", ["", "allison/"])
def test_asterisk_prompts_keep_their_folders_and_lose_their_remarks(tmp_path, folder):
    make(tmp_path / folder, "beep.g722", "digits/1.g722", "digits/at.gsm", "silence/1.g722")
    make(tmp_path / folder, "silence/2.g722", "help.g722")
    text = (
        "beep: [a beep tone]\ndigits/1: one\ndigits/2: two\nsilence/1: (1 second of silence)\n"
        "at: at\ndigits/at: at [@]\nhelp: Press * (not #), then #\n"
    )
    make(tmp_path, texts={"core-sounds-en.txt.gz": gzip.compress(text.encode())})
    assert texts(tmp_path) == [
        ("digits/1", "one"),
        ("digits/at", "at"),
        ("help", "Press star (not #), then pound"),
    ]
    assert [problem.split(": ")[1].split(" (")[0] for problem in problems(tmp_path)] == [
        '"beep" is not speech',
        'no audio for "digits/2"',
        '"silence/1" is not speech',
        'no audio for "at"',
    ]


def test_a_corpus_is_found_from_its_wrapper_its_audio_folder_or_its_listing(tmp_path):
    root = listed(tmp_path / "unzipped", f"a|{A}\ncafé 2|{B}\nc|{C}")
    for named in (tmp_path, root / "wavs", root / "metadata.csv"):
        assert texts(named) == CLIPS


def test_a_listing_may_name_audio_outside_its_folder(tmp_path):
    make(tmp_path, "takes/a.wav", texts={"lists/x.csv": "path,text\n../takes/a.wav,Hi."})
    assert texts(tmp_path / "lists") == [("a", "Hi.")]


@pytest.mark.parametrize("pair", [("train.csv", "test.csv"), ("x/metadata.csv", "y/metadata.csv")])
def test_of_two_listings_the_user_must_choose(tmp_path, pair):
    make(tmp_path, "x/a.wav", "y/b.wav", texts=dict(zip(pair, ("a|A.", "b|B."), strict=True)))
    with pytest.raises(SaysoError, match=r"has 2 listings .* Name the one"):
        read_corpus(tmp_path)
    assert texts(tmp_path / pair[1]) == [("b", "B.")]


def test_a_table_of_something_else_does_not_hide_the_text(tmp_path):
    durations = {"durations.csv": "clip,ms\na,900"}
    make(tmp_path / "x", "a.wav", texts={"a.txt": "Hi.", **durations})
    make(tmp_path / "y", "a.wav", texts={"said.csv": "clip,text\na,Hi.", **durations})
    assert texts(tmp_path / "x") == texts(tmp_path / "y") == [("a", "Hi.")]
    assert "durations.csv, line 1: no column" in read_corpus(tmp_path / "y").notes[0]


def test_text_is_found_beside_each_clip(tmp_path):
    make(tmp_path, "10.wav", "2.mp3", "2.wav", "Day/1.wav", "É.wav", "labelled.wav", "none.wav")
    beside = {"10.TXT": "Ten.\r\n", "2.lab": "Two.".encode("utf-16"), "Day/1.wav.txt": "One."}
    beside |= {"e\u0301.txt": "Ey.", "labelled.lab": "#\n0.1 125 pau\n0.2 125 aa\n"}
    assert texts(make(tmp_path, texts=beside)) == [
        ("2", "Two."),
        ("10", "Ten."),
        ("Day/1", "One."),
        ("labelled", None),
        ("none", None),
        ("É", "Ey."),
    ]
    assert (read_corpus(tmp_path).listing, problems(tmp_path)) == (None, [])


@pytest.mark.parametrize("folder", ["", "wav/", "wav48/"])
def test_text_is_found_in_a_folder_of_its_own(tmp_path, folder):
    beside = {"txt/p/1.txt": "P.", "txt/q/1.txt": "Q."}
    make(tmp_path, f"{folder}p/1.wav", f"{folder}q/1.wav", texts=beside)
    assert [text for _, text in texts(tmp_path)] == ["P.", "Q."]


def test_text_that_serves_no_clip_is_reported(tmp_path):
    beside = {"a.txt": " \n", "b.txt": "{\\rtf1 Hi.}", "c.txt": "Hi.", "typo.txt": "Lost."}
    make(tmp_path, "a.wav", "b.wav", "c.wav", texts={**beside, "LICENSE.txt": "Free."})
    assert problems(tmp_path) == [
        'a.txt: no text for "a".',
        "b.txt: is not plain text: it is a rich text document. Save it as plain text (.txt), or "
        "as CSV if it is a table.",
        "typo.txt: is named after no recording.",
    ]


def test_a_chapter_keeps_its_paragraphs_whether_named_alone_or_by_its_folder(tmp_path):
    chapter = "Chapter 1\r\n \r\n\r\nIt was\r\n  late.\r\n"
    expected = [("one", "Chapter 1\n\nIt was late.")]
    make(tmp_path, "x/one.mp3", "x/two.mp3", "y/one.mp3")
    make(tmp_path, texts={"x/One.txt": chapter, "y/transcript.txt": chapter})
    assert texts(tmp_path / "x/one.mp3") == texts(tmp_path / "y") == expected
    assert texts(tmp_path / "x/two.mp3") == [("two", None)]


def test_litter_and_loops_are_passed_over(tmp_path):
    root = make(tmp_path / "mine", "z/a.m4a", "._a.wav", ".cache/b.wav", "__MACOSX/z/c.wav")
    make(root, "sayso-review/d.wav", "sayso-review/list.csv", "~$list.xlsx", "../near/e.wav")
    make(tmp_path, "far/f.wav")
    links = {"z/loop": root, "up": tmp_path, "alias": root / "z", "knot": root / "knot"}
    for name, target in {**links, "far": tmp_path / "far"}.items():
        (root / name).symlink_to(target)
    assert texts(root) == [("far/f", None), ("z/a", None)]


def test_what_is_no_corpus_is_refused(tmp_path):
    with pytest.raises(SaysoError, match="absent: no such folder"):
        read_corpus(tmp_path / "absent")
    with pytest.raises(SaysoError, match="holds no recordings"):
        read_corpus(tmp_path)


def test_limits_are_kept(tmp_path, monkeypatch):
    with pytest.raises(SaysoError, match="more than 32 folders deep"):
        read_corpus(make(tmp_path / "deep", "d/" * 33 + "a.wav"))
    monkeypatch.setattr(source, "MAX_BYTES", 100)
    with pytest.raises(SaysoError, match="unpacks to over the limit"):
        read_corpus(listed(tmp_path / "big", gzip.compress(b"a" * 101), "list.csv.gz"))
    monkeypatch.setattr(files, "MAX_FILES", 3)
    with pytest.raises(SaysoError, match="holds over 3 files"):
        read_corpus(tmp_path / "big")


def test_recordings_that_a_listing_passes_over_are_known(tmp_path):
    make(tmp_path, "wavs/a.mp3", "wavs/10.wav", "wavs/9.wav", "wavs/9.mp3")
    corpus = read_corpus(listed(tmp_path, "a|One.\ncafé 2|Two.\nc|\n"))
    assert [path.name for path in corpus.unlisted] == ["9.wav", "10.wav"]


def test_a_recording_whose_line_is_refused_is_reported_once(tmp_path):
    listing = {"core-sounds-en.txt": "one: One.\ntwo: Two.\nbeep: [a beep]\n"}
    corpus = read_corpus(make(tmp_path, "one.wav", "two.wav", "beep.wav", texts=listing))
    assert (len(corpus.dropped), corpus.unlisted) == (1, ())


def test_a_sidecar_named_as_the_corpus_points_to_its_recording(tmp_path):
    make(tmp_path, "one.mp3", texts={"one.txt": "Well, it was late."})
    with pytest.raises(SaysoError, match=r"one\.txt: is the text of one\.mp3.*Name the recording"):
        read_corpus(tmp_path / "one.txt")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems hold names as Unicode")
@pytest.mark.parametrize("text", [{"metadata.csv": "café|Hi."}, {"caf\udce9.txt": "Hi."}])
def test_a_file_name_in_windows_1252_keeps_its_accents(tmp_path, text):
    assert texts(make(tmp_path, "caf\udce9.wav", texts=text)) == [("café", "Hi.")]


def test_a_name_in_a_message_stays_on_its_line(tmp_path):
    listed(tmp_path, 'id,text\na,One.\n"b\n\x1b",Two.\n')
    assert problems(tmp_path) == ['metadata.csv, line 3: no audio for "b  " (looked in wavs/).']
