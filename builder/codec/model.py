"""The codec section of a lossy voice, as runtime/src/codec/model.h lays it out."""

import numpy as np

from sayso.formats.errors import SaysoError

LPC = 1
ORDER = 16
LEVELS = 10
TAPS = 7
FILTERS = 32
TABLES = 62
SYMBOLS = 32
SYMBOL_TOTAL = 4096
PAIR_TOTAL = 512
DAMAGED = "The voice's audio is damaged. Build or fetch the voice again."

MODEL = np.dtype(
    [
        ("kind", "u1"),
        ("kbps", "u1"),
        ("n_types", "<u2"),
        ("sample_rate", "<u2"),
        ("noise_centibels", "<i2"),
        ("set_samples", "<u2"),
        ("spectrum_step", "<u2"),
        ("typical_period", "<u2", 2),
        ("cumulative", "<u2", (TABLES, SYMBOLS)),
        ("pair_counts", "<u2", (LEVELS - 1, 16)),
        ("basis", "i1", (ORDER, ORDER)),
        ("taps", "i1", (FILTERS, TAPS)),
    ]
)
UNIT_TYPE = np.dtype([("spectrum", "u1", ORDER), ("step", "u1")])


def rates(codec: bytes) -> tuple[int, int]:
    """The sample rate in Hz, and the bit rate in whole kbit/s, that a section was trained for."""
    if len(codec) < MODEL.itemsize or codec[0] != LPC:
        raise SaysoError(DAMAGED)
    model = np.frombuffer(codec, MODEL, 1)[0]
    return int(model["sample_rate"]), int(model["kbps"])
