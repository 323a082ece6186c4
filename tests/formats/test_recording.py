"""Recordings in the formats, and with the faults, that recorders give them."""

import struct
import tracemalloc

import numpy as np
import pytest
import soundfile
from speaking import need, run

from sayso import SaysoError
from sayso.formats.recording import read_blocks, read_recording, recording_seconds

RATE = 16_000


def tone(seconds=3.0):
    return 0.5 * np.sin(2 * np.pi * 440 * np.arange(int(seconds * RATE)) / RATE)


def assert_is_the_tone(path, rate=RATE):
    """Three seconds at 440 Hz, give or take a lossy coder's padding, by all three readers."""
    samples, found_rate = read_recording(path)
    assert (found_rate, samples.dtype) == (rate, np.float32)
    assert len(samples) / rate == pytest.approx(3, abs=0.2)
    assert recording_seconds(path) == pytest.approx(len(samples) / rate, abs=0.1)
    assert np.abs(np.fft.rfft(samples[rate : 2 * rate])).argmax() == 440
    assert samples[rate : 2 * rate].std() == pytest.approx(0.5 / np.sqrt(2), rel=0.1)
    blocks, found_rate = read_blocks(path)
    assert found_rate == rate and np.array_equal(np.concatenate(list(blocks)), samples)


def encode(tmp_path, *options):
    need("ffmpeg")
    soundfile.write(tmp_path / "source.wav", tone(), RATE)
    return run("ffmpeg", "-v", "error", "-i", tmp_path / "source.wav", *options)


@pytest.mark.parametrize(
    ("name", "subtype"),
    [("a.wav", s) for s in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW")]
    + [("a.wav", "IMA_ADPCM"), ("a.flac", None), ("a.mp3", None), ("a.ogg", None)],
)
def test_every_format_gives_the_same_sound(tmp_path, name, subtype):
    soundfile.write(tmp_path / name, tone(), RATE, subtype)
    assert_is_the_tone(tmp_path / name)


@pytest.mark.parametrize(("right", "gain"), [(1, 1), (0, 0.5), (-1, 1)])
def test_stereo_is_mixed_unless_its_channels_cancel(tmp_path, right, gain):
    soundfile.write(tmp_path / "a.wav", np.outer(tone(20), [1, right]), RATE, "FLOAT")
    assert np.allclose(read_recording(tmp_path / "a.wav")[0], gain * tone(20))
    assert np.allclose(np.concatenate(list(read_blocks(tmp_path / "a.wav")[0])), gain * tone(20))


@pytest.mark.parametrize("size", [0, 100, 999_999, 0x7FFFFFFF, 0xFFFFFFFF])
def test_a_wav_is_read_to_its_end_whatever_length_it_states(tmp_path, size):
    soundfile.write(path := tmp_path / "a.wav", tone(), RATE)
    data = bytearray(path.read_bytes())
    data[4:8] = data[40:44] = struct.pack("<I", size)
    path.write_bytes(data)
    assert_is_the_tone(path)
    assert path.read_bytes() == data


def test_a_chunk_after_the_samples_is_not_sound(tmp_path):
    soundfile.write(path := tmp_path / "a.wav", tone(), RATE)
    path.write_bytes(path.read_bytes() + b"cue " + struct.pack("<I", 40) + b"x" * 40)
    assert len(read_recording(path)[0]) == 3 * RATE


@pytest.mark.parametrize("options", [["flac"], ["mp3", "-q:a", "4"], ["webm"]])
def test_a_streamed_file_with_no_length_and_the_wrong_suffix_is_read_whole(tmp_path, options):
    (tmp_path / "a.wav").write_bytes(encode(tmp_path, "-f", *options, "-"))
    assert_is_the_tone(tmp_path / "a.wav", 48_000 if options == ["webm"] else RATE)


@pytest.mark.parametrize("name", ["a.wav", "a.flac", "a.mp3", "a.ogg"])
def test_an_ordinary_file_gives_exactly_soundfiles_samples(tmp_path, name):
    soundfile.write(path := tmp_path / name, tone(), RATE)
    with soundfile.SoundFile(path) as file:
        assert np.array_equal(read_recording(path)[0], file.read(dtype="float32"))


def test_blocks_of_mp3_join_without_a_seam(tmp_path):
    soundfile.write(path := tmp_path / "a.mp3", tone(20), RATE)
    blocks = list(read_blocks(path)[0])
    assert len(blocks) > 1
    assert np.allclose(np.concatenate(blocks), soundfile.read(path)[0], atol=1e-4)


@pytest.mark.parametrize("name", ["-a: 'é' %d.m4a", "a.aac", "a.g722"])
def test_ffmpeg_reads_what_phones_record_under_any_name(tmp_path, monkeypatch, name):
    encode(tmp_path, f"file:{tmp_path / name}")
    monkeypatch.chdir(tmp_path)
    assert_is_the_tone((tmp_path / name).relative_to(tmp_path))


def test_raw_gsm_needs_no_ffmpeg_and_m4a_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    half_rate = tone()[::2]
    soundfile.write(tmp_path / "a.gsm", half_rate, 8_000, "GSM610", format="RAW")
    assert_is_the_tone(tmp_path / "a.gsm", 8_000)
    (tmp_path / "a.m4a").write_bytes(b"\0\0\0\x18ftypM4A ")
    with pytest.raises(SaysoError, match=r"a\.m4a: .*apt install ffmpeg"):
        read_recording(tmp_path / "a.m4a")


def test_a_playlist_is_not_followed(tmp_path):
    encode(tmp_path, "-f", "null", "-")
    (tmp_path / "a.m4a").write_text("ffconcat version 1.0\nfile source.wav\n")
    with pytest.raises(SaysoError, match="cannot read as audio"):
        read_recording(tmp_path / "a.m4a")


def test_a_long_recording_is_no_clip_but_streams_in_little_memory(tmp_path):
    soundfile.write(path := tmp_path / "a.wav", np.ones(600 * RATE, np.int16), RATE)
    with pytest.raises(SaysoError, match="longer than 120 seconds"):
        read_recording(path)
    tracemalloc.start()
    n_samples = sum(map(len, read_blocks(path)[0]))
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (n_samples, recording_seconds(path)) == (600 * RATE, 600)
    assert peak_bytes < 8_000_000  # the whole is 38 MB


@pytest.mark.parametrize("read", [read_blocks, recording_seconds])
def test_a_recording_of_over_a_day_is_refused_by_its_header(tmp_path, read):
    soundfile.write(path := tmp_path / "a.flac", tone(), RATE)
    data = bytearray(path.read_bytes())
    data[22:26] = struct.pack(">I", 25 * 3600 * RATE)  # STREAMINFO's count of samples
    path.write_bytes(data)
    with pytest.raises(SaysoError, match="longer than 24 hours"):
        read(path)


@pytest.mark.parametrize("read", [read_recording, read_blocks])
@pytest.mark.parametrize(
    ("samples", "rate", "cause"),
    [([], RATE, "no sound"), ([0.1, np.nan], RATE, "not numbers"), ([0.1], 4_000, "4000 Hz")],
)
def test_unusable_samples_are_refused_with_the_cause(tmp_path, read, samples, rate, cause):
    soundfile.write(tmp_path / "a.wav", np.array(samples), rate, "FLOAT")
    with pytest.raises(SaysoError, match=rf"a\.wav: .*{cause}"):
        read(tmp_path / "a.wav")


@pytest.mark.parametrize("read", [read_recording, read_blocks, recording_seconds])
def test_a_file_that_is_not_audio_or_not_there_is_named(tmp_path, read):
    (tmp_path / "a.wav").write_text("Not audio at all.")
    with pytest.raises(SaysoError, match=r"a\.wav: cannot read as audio"):
        read(tmp_path / "a.wav")
    with pytest.raises(SaysoError, match=r"b\.wav: cannot read: No such"):
        read(tmp_path / "b.wav")


@pytest.mark.parametrize("name", ["a.wav", "a.m4a", "a.gsm"])
def test_an_empty_file_is_called_that(tmp_path, name):
    (tmp_path / name).touch()
    with pytest.raises(SaysoError, match=f"{name}: is an empty file"):
        read_recording(tmp_path / name)
