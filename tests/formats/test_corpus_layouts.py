"""The layouts of published corpora and of other tools, in miniature."""

import json
import math

import pytest
from corpus_files import make, paths, problems, texts

from sayso import SaysoError
from sayso.formats.corpus import Sentence, read_corpus


def said(root, layout):
    corpus = read_corpus(root)
    assert (corpus.layout, corpus.dropped, corpus.notes, corpus.unlisted) == (layout, (), (), ())
    assert read_corpus(root, layout=layout) == corpus
    return [clip.text for clip in corpus.clips]


def libritts(root, speaker):
    for chapter in (198, 227):
        stem = f"{speaker}/{chapter}/{speaker}_{chapter}"
        clip = f"{stem}_000000_000001"
        row = f"{clip.rpartition('/')[2]}\tPage 2.\tPage two."
        files = {f"{clip}.original.txt": "Page 2.", f"{clip}.normalized.txt": "Page two."}
        files |= {f"{stem}.trans.tsv": row, f"{stem}.book.tsv": f"{row}\ttrue\t0.1\t2.5\t17.2"}
        make(root, f"{clip}.wav", texts=files)
    return root / str(speaker)


def librispeech(root, speaker):
    for chapter in (198, 227):
        stem = f"{speaker}-{chapter}"
        listing = {f"{speaker}/{chapter}/{stem}.trans.txt": f"{stem}-0000 WHO TOLD US\n"}
        make(root, f"{speaker}/{chapter}/{stem}-0000.flac", texts=listing)
    return root / str(speaker)


def timit(root, number):
    folder = root / f"DR1/FCJF{number % 10}"
    for stem in ("SA1", "SX37"):
        files = {".TXT": "0 46797 2 cats sat.\n", ".PHN": "0 3050 h#", ".WRD": "3050 5723 two"}
        make(
            folder, f"{stem}.WAV", f"{stem}.WAV.wav", texts={stem + k: v for k, v in files.items()}
        )
    return folder


def vctk(root, number):
    speaker = f"p2{number}"
    folder = root / "wav48_silence_trimmed" / speaker
    for stem in (f"{speaker}_001", f"{speaker}_002"):
        make(folder, f"{stem}_mic1.flac", f"{stem}_mic2.flac")
        make(root, texts={f"txt/{speaker}/{stem}.txt": "Call her.\n", "speaker-info.txt": "ID AGE"})
    return folder


@pytest.mark.parametrize(
    ("add_speaker", "text"),
    [
        (libritts, "Page two."),
        (librispeech, "who told us"),
        (timit, "2 cats sat."),
        (vctk, "Call her."),
    ],
)
def test_one_speaker_of_a_published_corpus_is_read_and_two_are_refused(tmp_path, add_speaker, text):
    folder, layout = add_speaker(tmp_path, 25), add_speaker.__name__
    assert said(folder, layout) == said(tmp_path, layout) == [text, text]
    add_speaker(tmp_path, 26)
    with pytest.raises(SaysoError, match=r"2 speakers .* Name the folder of one"):
        read_corpus(tmp_path)


def test_vctk_uses_its_first_microphone(tmp_path):
    assert paths(vctk(tmp_path, 25)) == ["p225_001_mic1.flac", "p225_002_mic1.flac"]


def test_a_sidecar_that_starts_with_numbers_is_not_timit(tmp_path):
    make(tmp_path, "a.wav", texts={"a.txt": "1984 2001 and after"})
    assert said(tmp_path, "sidecars") == ["1984 2001 and after"]


def test_mimic_studios_lengths_are_not_speakers(tmp_path):
    listing = {"7f3e-metadata.txt": "0a1b.wav|It was late.|12\n9c2d.wav|Nobody came at all.|19\n"}
    make(tmp_path, "0a1b.wav", "9c2d.wav", texts=listing)
    assert said(tmp_path, "mimic") == ["It was late.", "Nobody came at all."]


def kaldi(root, **files):
    files = {f"data/train/{name.replace('_', '.')}": text for name, text in files.items()}
    return make(root, "audio/x 1.wav", "audio/y.flac", texts=files)


def test_kaldi_names_its_audio_through_wav_scp(tmp_path):
    scp = "u1 audio/x 1.wav\nu2 flac -c -d -s /export/old/audio/y.flac |\n"
    kaldi(tmp_path, text="u1 WHO [NOISE] CAME\nu2\tNo one.", wav_scp=scp, utt2spk="u1 u1\nu2 u2")
    assert said(tmp_path, "kaldi") == ["who came", "No one."]
    assert paths(tmp_path) == ["audio/x 1.wav", "audio/y.flac"]
    assert texts(tmp_path / "data/train")[0] == ("x 1", "who came")
    kaldi(tmp_path, utt2spk="u1 ann\nu2 bob")
    with pytest.raises(SaysoError, match="2 speakers"):
        read_corpus(tmp_path)


def test_kaldi_segments_are_sentences_and_its_commands_are_not_run(tmp_path):
    scp = "x audio/x 1.wav\ny sox audio/y.flac -t wav - trim 5 |"
    segments = "u1 x 3.5 -1\nu2 x 0.5 2\nu3 y 0 1\nu4 x 2 1"
    kaldi(tmp_path, text="u1 Two.\nu2 One.\nu3 Cut.\nu4 Odd.", wav_scp=scp, segments=segments)
    (clip,) = read_corpus(tmp_path).clips
    assert clip.sentences == (Sentence("One.", 0.5, 2), Sentence("Two.", 3.5, math.inf))
    assert clip.text == "One. Two."
    assert problems(tmp_path) == [
        'data/train/text, line 3: wav.scp makes "y" with a command; save its output as a file.',
        'data/train/text, line 4: "u4" has no start and later end in segments.',
    ]


def test_a_name_and_a_space_are_a_listing_once_the_layout_is_named(tmp_path):
    make(tmp_path, "a.wav", texts={"x.txt": "a Hello there"})
    assert texts(tmp_path, layout="kaldi") == [("a", "Hello there")]


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("train.json", {"audio_filepath": "/d/a.wav", "duration": 2, "offset": 0, "text": "Да, a"}),
        ("metadata.jsonl", {"file_name": "a.wav", "transcription": "Да, a", "speaker": 3}),
        ("x.jsonl", {"audio": {"path": "a.wav"}, "text": "1", "normalized_text": "Да, a"}),
    ],
)
@pytest.mark.parametrize("as_array", [False, True])
def test_a_manifest_is_read_by_its_keys(tmp_path, name, row, as_array):
    make(tmp_path, "a.wav", texts={name: json.dumps([row] if as_array else row)})
    assert said(tmp_path, "jsonl") == ["Да, a"]
    assert read_corpus(tmp_path).clips[0].sentences == ()


def test_a_manifests_offsets_are_sentences_and_its_bad_lines_are_reported(tmp_path):
    rows = [(None, 2, "One."), (3, 1.5, "Two."), (3, 1.5, "Two."), ("soon", 1, "Odd.")]
    keys = ("offset", "duration", "text")
    lines = [json.dumps({"audio": "a.wav", **dict(zip(keys, row, strict=True))}) for row in rows]
    make(tmp_path, "a.wav", texts={"x.jsonl": "\n".join(["// Mine", *lines, "[" * 9999])})
    (clip,) = read_corpus(tmp_path).clips
    assert clip.sentences == (Sentence("One.", 0, 2), Sentence("Two.", 3, 4.5))
    assert [problem.split(": ")[1] for problem in problems(tmp_path)] == [
        "is not a JSON object.",
        '"a.wav" is listed twice.',
        "its times are not a start and a later end, in seconds.",
        "is not a JSON object.",
    ]


def test_what_tools_leave_beside_sidecars_changes_nothing(tmp_path):
    for name in "ab":
        row = json.dumps({"audio": f"{name}.wav", "text": "Misheard."})
        litter = {f"{name}.json": row, f"split-{name}.jsonl": row, f"aligned/{name}.TextGrid": ""}
        make(tmp_path, f"{name}.wav", texts={f"{name}.txt": "Hi.", **litter})
    assert said(tmp_path, "sidecars") == ["Hi.", "Hi."]


def test_a_timit_sentence_may_be_one_word(tmp_path):
    files = {"a.TXT": "0 9000 Yes.\n", "b.TXT": "0 19000 Go on.\n", "c.TXT": "0 19000 Not now.\n"}
    make(tmp_path, "a.wav", "b.wav", "c.wav", texts=files)
    assert said(tmp_path, "timit") == ["Yes.", "Go on.", "Not now."]
