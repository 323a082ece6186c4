"""`sayso build`, from a folder of recordings to speech."""

import json
import re
import shutil

import numpy as np
import pytest
import soundfile
from scipy import signal
from support import CORPORA, SENTENCES, needs_corpora, sayso_command, succeed, write_listing

import sayso
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.cache import Cache
from sayso.formats import voice as voice_file
from sayso.formats.corpus import read_corpus
from sayso.formats.review import Decision
from sayso.formats.review.decisions import write_table
from sayso.runtime.language import Language

QUICK = ["--preselect", "none", "--codec", "pcm"]


def copy_of(corpus, folder, n_clips):
    clips = read_corpus(corpus).clips[:n_clips]
    (folder / "wav").mkdir(parents=True)
    for clip in clips:
        shutil.copyfile(clip.audio_path, folder / "wav" / clip.audio_path.name)
    write_listing(folder, [(clip.name, clip.text) for clip in clips])
    return folder


def phone_spectra(speech):
    cepstra, _ = measure_spectrum(speech.samples / np.float32(32768), speech.sample_rate)
    return cepstra[[(p.start + p.end) * 100 // speech.sample_rate for p in speech.phones]]


def test_a_new_sentence_has_the_speakers_sounds_in_the_right_places(voice, full_voice):
    text = "Seven shy monkeys rushed to feed the small brown foxes."
    theirs, ours = (
        phone_spectra(speaker.say(text)) for speaker in (voice, sayso.Voice(full_voice))
    )
    matched, shuffled = (
        np.linalg.norm(theirs - x, axis=1).mean() for x in (ours, np.roll(ours, 1, 0))
    )
    assert matched < 0.55 * shuffled


def test_the_same_input_gives_the_same_bytes_whatever_the_jobs_and_the_cache(
    tmp_path, corpus, work
):
    small = copy_of(corpus, tmp_path / "small", 25)
    for name, jobs, cache in (("a", 1, tmp_path / "new"), ("b", 3, work)):
        succeed(
            "build", small, "--keep", 0.5, "--jobs", jobs, "--work", cache, "-o", tmp_path / name
        )
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_bad_clips_are_named_and_do_not_stop_the_build(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "faulty", 60)
    wav = folder / "wav"
    (wav / "clip_001.wav").write_bytes(b"not audio")
    soundfile.write(wav / "clip_002.wav", np.zeros(16000), 16000)
    (wav / "clip_003.wav").unlink()
    shutil.copyfile(corpus / "wav" / "clip_070.wav", wav / "clip_004.wav")
    soundfile.write(wav / "clip_005.wav", soundfile.read(wav / "clip_005.wav")[0][4000:7000], 16000)
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    result = succeed("build", folder, *QUICK, "--work", work, "-o", tmp_path / "v")
    for message in (
        "clip_001.wav: cannot read as audio",
        "clip_002.wav: holds no sound",
        'line 4: no audio for "clip_003"',
        "clip_004.wav: will not align",
        "clip_005.wav: will not align",
    ):
        assert message in result.err
    assert "55 used, 5 dropped" in result.out
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


@pytest.mark.parametrize(
    ("n_clips", "message"), [(None, "no such folder"), (0, "lists no clips"), (3, "too small")]
)
def test_a_hopeless_corpus_is_an_error_that_leaves_the_old_voice(
    tmp_path, corpus, work, n_clips, message
):
    if n_clips is not None:
        copy_of(corpus, tmp_path / "mine", n_clips)
    (tmp_path / "v").write_bytes(b"precious")
    result = sayso_command("build", tmp_path / "mine", "--work", work, "-o", tmp_path / "v")
    assert (result.status, (tmp_path / "v").read_bytes()) == (1, b"precious")
    assert str(tmp_path / "mine") in result.err
    assert message in result.err


def test_the_user_is_told_what_became_of_each_clip_with_no_text(tmp_path, corpus, work, voice):
    folder = tmp_path / "mixed"
    folder.mkdir()
    for clip in read_corpus(corpus).clips[:16]:
        shutil.copy(clip.audio_path, folder)
        (folder / f"{clip.name}.txt").write_text(clip.text)
    speech = voice.say("It was a very good morning.")
    soundfile.write(folder / "bare.wav", np.pad(speech.samples, 3200), speech.sample_rate)
    soundfile.write(folder / "silent.wav", np.zeros(16000), 16000)
    options = ["--outliers", "none", "--jobs", 1, "--work", work]
    told = succeed("check", folder, *options).err
    heard = (
        r'bare\.wav: has no text, and a recogniser heard "it was a very good morning\."; (\S+) s'
    )
    assert float(re.search(heard, told)[1]) == pytest.approx(speech.seconds, abs=0.4)
    assert "silent.wav: has no text, and is left out." in told
    assert told.count("has no text") == 2


def test_recordings_that_the_listing_lacks_are_named(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "part", 23)
    write_listing(folder, [(f"clip_{i:03}", SENTENCES[i]) for i in range(16)])
    options = ["--labels", corpus / "lab", "--outliers", "none", "--jobs", 1, "--work", work]
    told = succeed("check", folder, *options).err
    assert re.search(r"data: gives no text for clip_016\.wav, .*clip_020\.wav and 2 more", told)


def test_a_corpus_with_no_usable_clip_shows_why_and_counts_the_rest(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "empty", 12)
    for path in (folder / "wav").iterdir():
        path.write_bytes(b"")
    result = sayso_command("build", folder, "--jobs", 1, "--work", work, "-o", tmp_path / "v")
    assert f"{folder}: no clip is usable.\n" in result.err
    assert result.err.endswith("clip_009.wav: is an empty file.\n  ... and 2 more.\n")


def test_a_review_may_leave_one_long_clip_but_not_none(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "mine", 25)  # the model would hold the 25th out
    joined = [soundfile.read(path)[0] for path in sorted((folder / "wav").iterdir())[:8]]
    soundfile.write(folder / "wav" / "clip_024.wav", np.concatenate(joined), 16000)
    names = [f"clip_{i:03}" for i in range(25)]
    write_listing(folder, zip(names, [*SENTENCES[:24], " ".join(SENTENCES[:8])], strict=True))
    options = [*QUICK, "--review", tmp_path, "--jobs", 1, "--work", work, "-o", tmp_path / "v"]
    write_table(tmp_path, [Decision(name, 0, 60, False) for name in names[:24]])
    assert "1 used, 24 dropped" in succeed("build", folder, *options).out
    assert sayso.Voice(tmp_path / "v").say(SENTENCES[0]).seconds > 1
    write_table(tmp_path, [Decision(name, 0, 60, False) for name in names])
    assert "the review leave 0 phones" in sayso_command("build", folder, *options).err


def test_a_narrow_band_clip_is_dropped_by_its_rate(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "mine", 16)
    path = folder / "wav" / "clip_002.wav"
    soundfile.write(path, signal.resample_poly(soundfile.read(path)[0], 1, 2), 8000)
    told = succeed("check", folder, "--labels", corpus / "lab", "--jobs", 1, "--work", work).out
    assert "15 examined, 1 unusable" in told
    assert "its sample rate is 8,000 Hz" in (folder / "sayso-review/review.html").read_text()


def test_clips_trimmed_to_their_last_sound_still_give_phrase_endings(tmp_path, corpus, work):
    folder = copy_of(corpus, tmp_path / "tight", 16)
    for path in (folder / "wav").iterdir():
        samples, rate = soundfile.read(path)
        loud = np.flatnonzero(np.abs(samples) > 0.1 * np.abs(samples).max())
        soundfile.write(path, samples[loud[0] : loud[-1]], rate)
    succeed("build", folder, *QUICK, "--work", work, "-o", tmp_path / "v")
    assert np.sum(voice_file.read(tmp_path / "v").unit_types == 0) >= 12


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--size", "90kB"], "the language alone"),
        (["--min-per-leaf", 5, "--max-per-leaf", 2], "above --max-per-leaf"),
        (["--aligner", "sphinx", "--pool-with", "other"], "--pool-with"),
        (["--tune", "bean=1"], "cannot be tuned"),
        (["-o", "x" * 300], "too long"),
    ],
)
def test_an_impossible_option_is_refused_before_any_work(tmp_path, corpus, options, message):
    result = sayso_command("build", corpus, "--work", tmp_path, "-o", tmp_path / "v", *options)
    assert (result.status, message in result.err, list(tmp_path.iterdir())) == (1, True, [])


def test_a_recording_is_never_taken_as_the_output(corpus):
    result = sayso_command("build", corpus, "-o", corpus / "wav" / "clip_000.wav")
    assert (result.status, "is part of the corpus" in result.err) == (1, True)


@pytest.mark.parametrize("hz", [8000, 22050, 24000])
def test_a_voice_is_built_at_the_rate_asked_from_clips_of_any_kind(tmp_path, corpus, work, hz):
    folder = copy_of(corpus, tmp_path / "mixed", 16)
    samples, _ = soundfile.read(folder / "wav" / "clip_000.wav")
    (folder / "wav" / "clip_000.wav").unlink()
    quiet = signal.resample_poly(samples, 3, 1) / 20
    soundfile.write(
        folder / "wav" / "clip_000.FLAC", np.column_stack([quiet, -quiet]), 48000, "PCM_24"
    )
    options = ["--labels", corpus / "lab", "--sample-rate", hz, "--preselect", "none"]
    assert "16 used" in succeed("build", folder, *options, "--work", work, "-o", tmp_path / "v").out
    speech = sayso.Voice(tmp_path / "v").say(SENTENCES[0])
    assert speech.sample_rate == hz
    assert speech.seconds == pytest.approx(len(samples) / 16000 - 0.4, rel=0.25)


def test_a_stretched_phone_is_removed_as_an_outlier(tmp_path, corpus, work):
    labels = shutil.copytree(corpus / "lab", tmp_path / "lab")
    lines = (labels / "clip_000.lab").read_text().splitlines()
    last = next(i for i in range(len(lines) - 1, 0, -1) if lines[i].endswith(" d"))
    lines[last] = f"{float(lines[last].split()[0]) + 0.28} 125 d"  # it swallows the pause
    (labels / "clip_000.lab").write_text("\n".join(lines))

    def worst_score(*options):
        succeed(
            "build",
            corpus,
            *QUICK,
            "--labels",
            labels,
            *options,
            "--work",
            work,
            "-o",
            tmp_path / "v",
        )
        sources = voice_file.read(tmp_path / "v").sources
        return sources["duration_tenths"][sources["clip"] == 0].max() / 10

    assert worst_score("--outliers", "none") > 4
    assert worst_score() <= 3


def test_another_accent_builds_and_speaks_with_its_own_phones(tmp_path, corpus, work):
    english = Language()
    rename = {phone.name: f"x{phone.name.lower()}" for phone in english.phones[1:]}
    (tmp_path / "phones.txt").write_text(
        "".join(f"{rename[p.name]} {' '.join(sorted(p.features))}\n" for p in english.phones[1:])
    )
    entries = {
        word.spelling: " ".join(
            rename[english.phones[p].name] + str(s) * (s < 3)
            for p, s in zip(word.phones, word.stress, strict=True)
        )
        for word in english.read(" ".join(SENTENCES))
    }
    (tmp_path / "words.txt").write_text(
        "".join(f"{word} {phones}\n" for word, phones in entries.items())
    )
    succeed(
        "language",
        tmp_path / "words.txt",
        "--phones",
        tmp_path / "phones.txt",
        "-o",
        tmp_path / "x.lang",
    )
    (tmp_path / "own.txt").write_text("pond xp xoy1 xn xd\n")
    options = ["--language", tmp_path / "x.lang", "--lexicon", tmp_path / "own.txt"]
    options += ["--outliers", "none"]  # they would notice that "pond" is not said so
    succeed("build", corpus, *QUICK, *options, "--work", work, "-o", tmp_path / "v")
    speech = sayso.Voice(tmp_path / "v").say("Fresh ice")
    assert [phone.name for phone in speech.phones] == ["xf", "xr", "xeh1", "xsh", "xay1", "xs"]
    built, oy = voice_file.read(tmp_path / "v"), list(rename).index("OY") + 1
    assert 0 in built.sources["clip"][built.unit_types // 2 == oy]  # "pond", as the lexicon has it


def test_the_cache_resumes_and_remakes_a_damaged_entry(tmp_path):
    calls = []

    def make():
        calls.append(1)
        return {"x": np.arange(1000)}

    cache = Cache(tmp_path)
    cache.fetch("abcd", make)
    assert (cache.fetch("abcd", make)["x"].sum(), len(calls)) == (499_500, 1)
    (entry,) = tmp_path.rglob("*.arrays")
    entry.write_bytes(entry.read_bytes()[:3000] + b"\1\2\3\4" + entry.read_bytes()[3004:])
    assert (cache.fetch("abcd", make)["x"].sum(), len(calls)) == (499_500, 2)


@needs_corpora
def test_real_recordings_give_a_voice_that_a_recogniser_understands(tmp_path, work):
    import pocketsphinx

    folder = copy_of(CORPORA / "arctic_bdl", tmp_path / "bdl", 200)
    succeed("build", folder, *QUICK, "--work", work, "-o", tmp_path / "v")
    assert json.loads(succeed("info", tmp_path / "v", "--json").out)["units"] > 8000
    decoder, n_right = pocketsphinx.Decoder(loglevel="FATAL"), 0
    said = [
        "we have a lot of work to do today",
        "the children went to school in the morning",
        "please call me when you get home",
    ]
    for sentence in said:
        decoder.start_utt()
        decoder.process_raw(
            np.pad(sayso.Voice(tmp_path / "v").say(sentence).samples, 3200).tobytes(), full_utt=True
        )
        decoder.end_utt()
        n_right += sum(word in decoder.hyp().hypstr.split() for word in sentence.split())
    assert n_right >= 18  # of 24
