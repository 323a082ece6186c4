"""The codec section of a lossy voice, as runtime/src/codec/model.h lays it out."""

import numpy as np

from sayso.formats._layout import lib
from sayso.formats.errors import SaysoError
from sayso.formats.records import record_type

LPC: int = lib.CODEC_LPC
ORDER: int = lib.CODEC_ORDER
LEVELS: int = lib.CODEC_LEVELS
TAPS: int = lib.CODEC_TAPS
FILTERS: int = lib.CODEC_FILTERS
TABLES: int = lib.CODEC_TABLES
SYMBOLS: int = lib.CODEC_SYMBOLS
PAIRS: int = lib.CODEC_PAIRS
SYMBOL_TOTAL: int = 1 << lib.CODEC_SYMBOL_BITS
PAIR_TOTAL: int = lib.CODEC_PAIR_STATES
MODEL = record_type("sayso_codec_model")
UNIT_TYPE = record_type("sayso_codec_type")
DAMAGED = "The voice's audio is damaged. Build or fetch the voice again."


def rates(codec: bytes) -> tuple[int, int]:
    """The sample rate in Hz, and the bit rate in whole kbit/s, that a section was trained for."""
    if len(codec) < MODEL.itemsize or codec[0] != LPC:
        raise SaysoError(DAMAGED)
    model = np.frombuffer(codec, MODEL, 1)[0]
    return int(model["sample_rate"]), int(model["kbps"])
