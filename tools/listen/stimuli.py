"""Makes the sounds, alike in sample rate, level and margins, lest those tell systems apart."""

import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from sayso import SaysoError, Voice
from sayso.builder.analysis.signal import frames, resample
from sayso.builder.arrays import Floats
from sayso.formats.atomic import write_bytes
from sayso.formats.recording import SUFFIXES, read_recording
from sayso.formats.sound import Samples, save_sound
from sayso.tools.listen import results
from sayso.tools.listen.design import SOUNDS, Design, sound_name

_SPEECH_RMS = 0.05  # 26 dB under full scale, which leaves room for any speaker's peaks
_SPEECH_DB, _SILENCE_DB = 25, 45  # under the loudest frame: what sets the level, and what is cut
_FRAMES_PER_SECOND = 50
_MARGIN_SECONDS = 0.25  # wireless headphones miss the very start of a sound
_MAX_RATE_HZ = 48_000
_BEEP_HZ, _BEEP_SECONDS, _BEEP_GAP_SECONDS = 660, 0.25, 0.35  # slow enough to count eight

Sound = tuple[Floats, int]  # samples, and their rate in Hz


def _speak(path: Path | None, sentences: Sequence[str]) -> list[Sound]:
    with Voice(path) as voice:
        spoken = [voice.say(sentence).samples for sentence in sentences]
    for sentence, samples in zip(sentences, spoken, strict=True):
        if not samples.any():
            raise SaysoError(f'{path}: makes no sound for "{sentence}"')
    return [(samples / np.float32(32768), voice.sample_rate) for samples in spoken]


def _beeps(n_beeps: int, rate_hz: int) -> Sound:
    seconds = np.arange(round(_BEEP_SECONDS * rate_hz)) / rate_hz
    beep = np.sin(2 * np.pi * _BEEP_HZ * seconds) * np.hanning(len(seconds))
    return np.tile(np.pad(beep, (0, round(_BEEP_GAP_SECONDS * rate_hz))), n_beeps), rate_hz


def _read_folder(folder: Path, line_numbers: Sequence[int]) -> list[Sound]:
    """A file belongs to the line whose number is the last in its name."""
    files: dict[int, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        numbers = re.findall("[0-9]+", path.stem)
        if numbers and path.suffix.lower() in SUFFIXES and not path.name.startswith("."):
            files.setdefault(int(numbers[-1]), []).append(path)
    if 0 in files:
        raise SaysoError(f"{files[0][0]}: lines count from 1, so no file can be number 0.")
    for number in line_numbers:
        if number not in files:
            raise SaysoError(f"{folder}: has no sound for line {number}, such as {number:04}.wav.")
        if len(found := files[number]) > 1:
            raise SaysoError(f"{found[0]} and {found[1].name} are both for line {number}.")
    return [read_recording(files[number][0]) for number in line_numbers]


def load_system(path: Path, sentences: Mapping[str, int]) -> list[Sound]:
    """From a voice or a folder of sound files. `sentences` gives each one's line number."""
    if path.is_dir():
        return _read_folder(path, list(sentences.values()))
    return _speak(path, list(sentences))


def _disguise(sound: Sound, rate_hz: int) -> Samples:
    samples = resample(sound[0] - sound[0].mean(), sound[1], rate_hz)
    hop = rate_hz // _FRAMES_PER_SECOND
    power = np.square(frames(samples, hop, hop), dtype=float).mean(axis=1) + 1e-20
    under_db = 10 * np.log10(power.max() / power)
    first, last = np.flatnonzero(under_db < _SILENCE_DB)[[0, -1]]
    gain = _SPEECH_RMS / np.sqrt(power[under_db < _SPEECH_DB].mean())
    speech = samples[max(first - 1, 0) * hop : (last + 1) * hop] * gain
    padded = np.pad(speech, round(_MARGIN_SECONDS * rate_hz))
    return np.asarray(np.round(32767 * padded.clip(-1, 1)), np.int16)


def write_test(folder: Path, design: Design, systems: Sequence[Sequence[Sound]]) -> int:
    """Into a new or empty folder. Returns the sample rate: the lowest of any system's."""
    rate_hz = min(_MAX_RATE_HZ, *(rate for sounds in systems for _, rate in sounds))
    named = {str(index): sounds for index, sounds in enumerate(systems)}
    if design.checks_are_beeps:
        named["check"] = [_beeps(int(prompt), rate_hz) for prompt in design.prompts]
    else:
        named["check"] = _speak(None, design.prompts)
    (folder / SOUNDS).mkdir(parents=True)
    try:
        for system, sounds in named.items():
            for index, sound in enumerate(sounds):
                save_sound(folder / sound_name(system, index), _disguise(sound, rate_hz), rate_hz)
        write_bytes(folder / results.FILE_NAME, results.design_line(design))  # now it is a test
    except BaseException:
        shutil.rmtree(folder / SOUNDS, ignore_errors=True)  # or a second try would be refused
        raise
    return rate_hz
