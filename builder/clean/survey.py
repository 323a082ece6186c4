"""Measures every clip of a corpus, by way of the cache."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sayso.builder import workers
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.clean.measure import ClipSound, Silence, measure_clip
from sayso.formats.corpus import Clip
from sayso.formats.dropped import FileError
from sayso.formats.recording import read_recording

_CODE = (
    *(f"builder/clean/{name}.py" for name in ("bands", "hum", "measure", "survey")),
    *("formats/recording.py", "formats/decoders.py"),
)


def _to_arrays(sound: ClipSound) -> Arrays:
    noise = sound.noise or Silence(math.nan, sound.floor_db, 0, -math.inf)
    figures = sound.speech_db, sound.decay_seconds, sound.least_snr_db
    of_noise = noise.level_db, noise.hum_hz, noise.hum_db
    bands = np.array([noise.bands_db, sound.floor_db])
    return {"figures": np.array([figures, of_noise]), "bands": bands, "frames": sound.frames_db}


def _from_arrays(arrays: Arrays) -> ClipSound:
    (speech_db, decay_seconds, snr_db), (noise_db, hum_hz, hum_db) = arrays["figures"].tolist()
    bands_db, floor_db = arrays["bands"]
    noise = None if math.isnan(noise_db) else Silence(noise_db, bands_db, int(hum_hz), hum_db)
    return ClipSound(speech_db, noise, decay_seconds, snr_db, floor_db, arrays["frames"])


def _listen(path: Path) -> ClipSound | None:
    def measure() -> Arrays:
        return _to_arrays(measure_clip(*read_recording(path)))

    try:
        key = digest(code_digest(*_CODE), path.read_bytes())
        return _from_arrays(the_cache().fetch(key, measure))
    except (OSError, FileError):
        return None  # the analysis drops it, and says why


def survey(clips: Sequence[Clip]) -> dict[str, ClipSound]:
    """By name, in the corpus's order. A clip that cannot be read is left out."""
    sounds = workers.map("Measuring noise and colour", _listen, [c.audio_path for c in clips])
    return {clip.name: sound for clip, sound in zip(clips, sounds, strict=True) if sound}
