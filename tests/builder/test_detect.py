"""The detectors, on faults that are planted on purpose."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy import signal
from stages import examined
from support import CORPORA, needs_corpora, sayso_command, succeed

from sayso.builder.analysis.clipping import clipped_seconds
from sayso.builder.context import PHONE, make_questions
from sayso.builder.detect import _keep_exempt, speaker, spectrum
from sayso.builder.detect.duration import duration_scores
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.sound import score_clipping, score_noise, score_pitch
from sayso.builder.options import DETECTORS, OutlierOptions
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.formats import features, review
from sayso.formats.corpus import Part, read_corpus
from sayso.formats.labels import Segment, read_labels, to_textgrid
from sayso.runtime.language import Language

NOISY, CLIPPED, STRANGER, WRONG_TEXT = 3, 11, 19, 27
MOVED, SWAPPED, SWALLOWED = range(30, 40), range(40, 50), range(50, 53)


def number_of(finding):
    return int(finding.clip.removeprefix("clip_"))


def spoil_labels(segments, number):
    """The labels with this clip's fault, and the middle of the faulty phone."""
    lengths = [s.end_seconds - s.start_seconds if s.name[-1] in "12" else 0 for s in segments]
    i = int(np.argmax(lengths[:-4]))  # a long, stressed vowel, before the sentence fades
    vowel, after = segments[i : i + 2]
    if number in MOVED:
        edge = vowel.end_seconds - 0.07
        segments[i : i + 2] = replace(vowel, end_seconds=edge), replace(after, start_seconds=edge)
        i += 1
    elif number in SWAPPED:
        segments[i] = replace(vowel, name="iy1" if vowel.name[0] in "ao" else "aa1")
    elif number in SWALLOWED:
        i = len(segments) - 1
        segments[i] = replace(segments[i], end_seconds=segments[i].end_seconds + 0.5)
    return segments, (segments[i].start_seconds + segments[i].end_seconds) / 2


@pytest.fixture(scope="module")
def faulty(tmp_path_factory, corpus, work):
    folder, whole = tmp_path_factory.mktemp("faulty"), read_corpus(corpus)
    clips, middles = list(whole.clips), []
    for number, clip in enumerate(whole.clips):
        segments, middle = spoil_labels(read_labels(corpus / "lab" / f"{clip.name}.lab"), number)
        middles.append(middle)
        samples, rate = soundfile.read(clip.audio_path)
        if number == NOISY:
            samples += np.random.default_rng(0).normal(0, samples.std() / 5, len(samples))
        elif number == CLIPPED:
            samples = samples.clip(-0.3 * samples.max(), 0.3 * samples.max())
        elif number == STRANGER:  # a longer vocal tract and a lower voice
            samples = signal.resample_poly(samples, 5, 4)
            segments = [
                Segment(s.name, s.start_seconds * 1.25, s.end_seconds * 1.25) for s in segments
            ]
        elif number == WRONG_TEXT:
            samples = np.roll(samples, rate // 6)
        elif number in SWALLOWED:
            samples = np.r_[samples, np.tile(samples[-rate // 10 :], 4)]  # a pause to swallow
        if number in (NOISY, CLIPPED, STRANGER, WRONG_TEXT, *SWALLOWED):
            clips[number] = replace(clip, audio_path=folder / clip.audio_path.name)
            soundfile.write(clips[number].audio_path, samples, rate)
        (folder / f"{clip.name}.TextGrid").write_text(to_textgrid({"phones": segments}, 0))
    found = examined(replace(whole, clips=tuple(clips)), work, labels=folder, denoise="off")
    assert len(found.utterances) == len(clips)
    return found, middles


@pytest.mark.parametrize(
    ("detector", "clip"), [("noise", NOISY), ("clipping", CLIPPED), ("transcript", WRONG_TEXT)]
)
def test_a_bad_recording_is_found_and_no_other(faulty, detector, clip):
    findings = [f for f in faulty[0].findings if f.detector == detector]
    assert {number_of(f) for f in findings if detector == "clipping" or not f.label} == {clip}


def test_another_speaker_is_found_and_no_sound_clip(faulty):
    clips = {number_of(f) for f in faulty[0].findings if f.detector == "speaker"}
    assert {STRANGER} <= clips <= {STRANGER, NOISY, CLIPPED, WRONG_TEXT}


@pytest.mark.parametrize(
    ("detector", "clips"), [("confidence", MOVED), ("confidence", SWAPPED), ("duration", SWALLOWED)]
)
def test_most_bad_labels_are_found(faulty, detector, clips):
    found, middles = faulty
    caught = {
        number_of(f)
        for f in found.findings
        if f.detector == detector and f.start_seconds <= middles[number_of(f)] <= f.end_seconds
    }
    assert len(caught & set(clips)) >= 0.7 * len(clips)


def test_sound_clips_lose_little_and_the_worst_is_listed_first(faulty):
    found, _ = faulty
    assert found.rejected[found.phones.clips >= SWALLOWED.stop].mean() < 0.05
    assert found.rejected[found.phones.clips == NOISY].all()  # the edges of its pauses too
    severities = [finding.severity for finding in found.findings]
    assert severities == sorted(severities, reverse=True)
    assert min(severities) > 1


def test_an_octave_error_is_found(faulty):
    phones = faulty[0].phones
    spoken = phones.take((phones.ids > 0) & (phones.clips == 0))
    row = np.flatnonzero(spoken.voiced.all(axis=(1, 2)))[4]
    assert score_pitch(spoken).severity[row] < 1
    spoken.values[row, POINT_SIZE - 1 :: POINT_SIZE] -= features.PER_F0_OCTAVE
    assert score_pitch(spoken).severity[row] > 1


def test_iterating_finds_an_outlier_that_a_larger_one_hid():
    questions = make_questions(Language().phones)
    contexts = np.zeros((200, questions.features.max() + 1), np.uint8)
    contexts[:, PHONE] = 5
    durations = 80 + 10 * (-1.0) ** np.arange(200)
    durations[:2] = 3000, 200
    once, again = (
        duration_scores(durations, contexts, questions, OutlierOptions(duration_rounds=n))
        for n in (1, 3)
    )
    assert (np.flatnonzero(once > 3).tolist(), np.flatnonzero(again > 3).tolist()) == ([0], [0, 1])


def test_a_tone_lies_in_its_band_of_the_bark_scale():
    """1 kHz is 7.7 Bark and 8 kHz is 19.7, so it lies 25.0 bands up."""
    seconds = np.arange(16000) / 16000
    tones = np.sin(2 * np.pi * np.where(seconds < 0.5, 1020, 4000) * seconds).astype(np.float32)
    spectra = spectrum.mean_spectra(tones, 16000, np.array([[0.1, 0.4], [0.6, 0.9]]))
    assert spectra.argmax(axis=1).tolist() == [25, 50]


@pytest.mark.parametrize("covariance", ["phone", "pooled"])
def test_each_phone_gets_a_spectral_threshold_that_suits_its_own_spread(covariance):
    rng, names = np.random.default_rng(0), np.repeat([1, 2], 1000)
    spectra = rng.normal(size=(2000, 64)) * np.where(names == 1, 1, 4)[:, None]
    spectra += 20 * rng.normal(size=(2000, 1))  # loudness, which only a full covariance discounts
    spectra[[0, 1000]] += np.outer([1.5, 6], (-1) ** np.arange(64))
    scores = spectrum.z_scores(spectra, names, np.full(2000, 80.0), covariance)
    flagged = set(np.flatnonzero(spectrum.score(scores).severity > 1))
    assert {0, 1000} <= flagged
    assert len(flagged) < 10


def test_clipping_is_seen_after_resampling_and_a_loud_clean_clip_has_none(voice):
    samples = voice.say("How loud can a calm father call?").samples.astype(float)
    samples /= np.abs(samples).max()
    assert len(clipped_seconds(samples, 16000)) == 0
    truth = np.flatnonzero(np.abs(samples) > 0.35) / 16000
    found = clipped_seconds(signal.resample_poly(samples.clip(-0.35, 0.35), 441, 160) / 3, 44100)
    assert len(found) > 50
    assert np.median(np.abs(found[:, None] - truth).min(axis=1)) < 0.001


def test_a_phone_that_is_always_clipped_keeps_its_better_half():
    clipped_ms, names = np.array([9, 30, 12, 20, 0, 0, 0, 9]), np.repeat([1, 2], 4)
    assert np.flatnonzero(score_clipping(clipped_ms, names).severity > 1).tolist() == [1, 3, 7]


@pytest.mark.parametrize(("minutes", "dropped"), [(5, [1, 2]), (60, [0, 1, 2])])
def test_a_denoised_clip_is_kept_only_while_clean_speech_is_scarce(minutes, dropped):
    snr_db, is_denoised = np.array([20, 20, 5, *[50] * 7]), np.isin(np.arange(10), [0, 2])
    scores = score_noise(snr_db, is_denoised, np.full(10, minutes * 6000.0))
    assert np.flatnonzero(scores.severity > 1).tolist() == dropped


def test_the_only_example_of_a_phone_goes_only_on_strong_evidence():
    ids = np.array([1, 1, 1, 1, 2, 3, 4, 5])
    all_scores = [
        Scores("confidence", "phone", np.array([0, 0, 0, 0, 9, 0, 0, 0.0]), str),
        Scores("transcript", "word", np.array([0, 0, 0, 1.2, 0, 1.2, 3, 0]), str),
        Scores("speaker", "clip", np.array([0, 0, 0, 0, 0, 0, 0, 1.2]), str),
    ]
    kept = _keep_exempt(all_scores, ids, np.zeros(8, bool))
    assert np.flatnonzero(np.max([s.severity for s in kept], axis=0) > 1).tolist() == [3, 6, 7]


@needs_corpora
def test_a_womans_clips_are_found_among_a_mans(work):
    def spoken(name, n_clips):
        corpus = read_corpus(CORPORA / name)
        corpus = replace(corpus, clips=corpus.clips[:n_clips])
        phones = examined(corpus, work, outliers=()).phones
        return phones.take(phones.ids > 0)

    his, hers = spoken("arctic_bdl", 100), spoken("arctic_slt", 14)
    assert speaker.score(hers).severity.max() < 1
    hers.clips[:] += 100
    both = PhoneTable.join([his, hers.take(hers.clips < 104)])
    assert set(both.clips[speaker.score(both).severity > 1]) == {100, 101, 102, 103}


def test_a_share_is_kept_of_each_phone_and_only_the_detector_asked_for_speaks(corpus, work):
    detectors = {"outliers": ("confidence",), "confident_share": 0.5}
    found = examined(read_corpus(corpus), work, labels=corpus / "lab", **detectors)
    counts = np.bincount(found.phones.ids)[1:]
    kept = np.bincount(found.phones.ids, ~found.rejected)[1:]
    assert kept[counts > 30] / counts[counts > 30] == pytest.approx(0.5, abs=0.06)
    assert (kept >= np.minimum(counts, 3)).all()
    assert {finding.detector for finding in found.findings} == {"confidence"}


def test_an_unsure_word_goes_and_a_review_counts_time_in_the_long_recording(tmp_path, corpus, work):
    whole = read_corpus(corpus)
    first = whole.clips[0]
    confidences = (1, 0.3, *[1] * (len(first.text.split()) - 2))
    part = replace(first, confidences=confidences, part_of=Part("book", first.audio_path, 100))
    mixed = replace(whole, clips=(part, *whole.clips[1:]))

    def second_word_dropped():
        found = examined(mixed, work, labels=corpus / "lab", review=tmp_path)
        words = found.utterances[0].alignment.words
        return set(found.rejected[found.phones.ids > 0][: len(words)][words == 1])

    assert second_word_dropped() == {True}
    review.decisions.write_table(tmp_path, [review.Decision("book", 100, 110, keep=True)])
    assert second_word_dropped() == {False}


def test_the_build_says_what_it_dropped_and_why(tmp_path, corpus, work):
    folder = tmp_path / "mine"
    folder.mkdir()
    for number, clip in enumerate(read_corpus(corpus).clips[:30]):
        samples, rate = soundfile.read(clip.audio_path)
        samples += np.random.default_rng(0).normal(0, 0.02 * (number == NOISY), len(samples))
        soundfile.write(folder / f"{clip.name}.flac", samples, rate)
        (folder / f"{clip.name}.txt").write_text(clip.text)
    options = ["--aligner", "dtw", "--preselect", "none", "--codec", "pcm", "--work", work]
    result = succeed("build", folder, *options, "--denoise", "off", "-o", tmp_path / "v")
    assert "clip_003.flac: its speech is" in result.err
    assert "29 used, 1 dropped" in result.out
    assert "1 noise" in result.out


def test_a_wrong_detector_is_refused_with_the_right_names(corpus):
    result = sayso_command("build", corpus, "-o", "v", "--outliers", "duration,context")
    assert (result.status, ",".join(DETECTORS) in result.err) == (2, True)


@needs_corpora
def test_wrong_words_in_real_speech_are_removed(work):
    bdl = read_corpus(CORPORA / "arctic_bdl")
    clips, others = list(bdl.clips[:200]), ["garden", "people", "move", "quickly", "sharp"]
    for number in range(0, 200, 10):
        words = clips[number].text.split()
        words[2] = others[number // 10 % len(others)]
        clips[number] = replace(clips[number], text=" ".join(words))
    found = examined(replace(bdl, clips=tuple(clips)), work)
    is_wrong = np.concatenate(
        [
            np.isin([word.spelling for word in u.transcript.words], others)[u.alignment.words]
            for u in found.utterances
        ]
    )
    dropped = found.rejected[found.phones.ids > 0]
    assert dropped[is_wrong].mean() > 0.8
    assert dropped[~is_wrong].mean() < 0.1
