"""The bank's audio, which is exact until the voice is coded."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from sayso.builder import workers
from sayso.builder.codec import PCM, decode_unit, encode_run, train_codec
from sayso.builder.options import ShrinkOptions
from sayso.formats.payloads import Payloads
from sayso.formats.records import record_type
from sayso.formats.voice import VoiceData

PHRASE = record_type("sayso_banked_phrase")
# Well above the units' rate, whatever the voice's size: these are to sound as they were recorded.
_BITS_PER_SAMPLE = 2
_TRAINING_PIECES = 400


def audio_sections(codec: bytes, runs: Iterable[Sequence[bytes]]) -> dict[str, bytes]:
    payloads = [payload for run in runs for payload in run]
    ends = np.cumsum([len(payload) for payload in payloads], dtype="<u4")
    return {"bank.codec": codec, "bank.audio": b"".join(payloads), "bank.ends": ends.tobytes()}


def code_bank(voice: VoiceData, options: ShrinkOptions) -> VoiceData:
    """Codes an exact bank where a size or a codec is asked for. It is never coded again."""
    models = voice.models
    is_wanted = options.codec != "pcm" and (options.codec or options.kbps or options.max_bytes)
    if not is_wanted or models.get("bank.codec") != PCM:
        return voice
    sizes = np.diff(np.frombuffer(models["bank.ends"], "<u4").astype(int), prepend=0)
    pieces = [decode_unit(PCM, bytes(data), 0) for data in Payloads(models["bank.audio"], sizes)]
    starts = np.unique(np.frombuffer(models["bank.phrases"], PHRASE)["first_piece"]).tolist()
    runs = [pieces[start:end] for start, end in itertools.pairwise([*starts, len(pieces)])]
    sample = runs[:: 1 + len(pieces) // _TRAINING_PIECES]
    kbps = _BITS_PER_SAMPLE * voice.sample_rate / 1000
    codec = workers.run("Coding the phrases", train_codec, sample, voice.sample_rate, 1, kbps)
    coded = workers.each("Coding the phrases", functools.partial(encode_run, codec), runs)
    return replace(voice, models={**models, **audio_sections(codec, coded)})
