"""Voices, lexicons and sound that are in no named file, and what Python says of unreadable text."""

import gc
import io
import os
import warnings
import wave

import numpy as np
import pytest
import soundfile

import sayso
from sayso.formats.container import FileCopy
from sayso.runtime.voice import BUNDLED

TEXT = "Hello there."


@pytest.mark.parametrize("kind", [bytes, bytearray, lambda data: memoryview(b"x" + data)[1:]])
def test_a_voice_from_bytes_speaks_as_its_file_does_and_outlives_them(voice, kind):
    data = kind(BUNDLED.read_bytes())
    stream = sayso.Voice(data).stream(TEXT)
    if isinstance(data, bytearray):
        data[:] = bytes(len(data))
    del data
    gc.collect()
    assert np.array_equal(np.concatenate([c.samples for c in stream]), voice.say(TEXT).samples)


@pytest.mark.parametrize(
    ("size", "cause"), [(0, "not a Sayso voice"), (100_000, "the file is cut short")]
)
def test_bytes_that_are_no_whole_voice_are_refused(size, cause):
    with pytest.raises(sayso.SaysoError, match=f"^the voice in memory: {cause}"):
        sayso.Voice(BUNDLED.read_bytes()[:size])


def test_a_lexicon_may_be_a_dict():
    speech = sayso.Voice(lexicon={"SQL": "sequel", "cat": "K IH1 T"}).say("SQL cat")
    assert [word.spelling for word in speech.words] == ["sequel", "cat"]
    assert [phone.name for phone in speech.phones][-3:] == ["K", "IH1", "T"]


@pytest.mark.parametrize("name", [None, "flac"])
def test_speech_is_saved_where_an_open_file_stands(voice, name):
    speech, file = voice.say(TEXT), io.BytesIO()
    file.write(b"before")
    speech.save(file, format=name)
    with soundfile.SoundFile(io.BytesIO(file.getvalue().removeprefix(b"before"))) as saved:
        assert saved.format == (name or "wav").upper()
        assert np.array_equal(saved.read(dtype="int16"), speech.samples)


@pytest.mark.parametrize(("name", "start"), [("a.flac", b"fLaC"), ("a.tmp", b"RIFF")])
def test_an_open_files_name_may_tell_the_format(voice, tmp_path, name, start):
    with open(tmp_path / name, "wb") as file:
        voice.say(TEXT).save(file)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_wav_saved_to_a_pipe_has_its_true_length(voice):
    speech, (reading, writing) = voice.say("a", rate=6, sample_rate=8000), os.pipe()
    with open(writing, "wb") as file:
        speech.save(file)
    with open(reading, "rb") as file, wave.open(file) as saved:
        assert saved.getnframes() == len(speech.samples)


def test_text_of_which_nothing_can_be_read_gives_a_warning_and_no_sound(voice):
    assert voice.language == "en-US"
    with pytest.warns(UserWarning, match="none of the text can be read"):
        speech = voice.say("Привет")
    assert (len(speech.samples), speech.n_skipped) == (0, 6)
    with warnings.catch_warnings(action="error"):
        assert voice.say("Hello Привет").n_skipped == 6 and not voice.say(" ").words


def test_a_copy_of_a_file_is_named_in_errors(tmp_path):
    (path := tmp_path / "mine.voice").write_bytes(b"no voice at all" * 10)
    with pytest.raises(sayso.SaysoError, match=r"mine\.voice: "):
        sayso.Voice(FileCopy.read(path))
