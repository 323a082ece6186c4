"""A layer of Kokoro's vocoder: instance norm, snake and convolution, in vocoder_layer.c.

The convolutions have up to 11 taps. They run as overlap-save on short DFT blocks, with about two
products an output in place of one a tap.
"""

import ctypes
import functools
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Signal = NDArray[np.float32]  # [time, channel]

_NORM_EPSILON = 1e-5
# A longer DFT wastes less on overlap, and costs more to transform.
_DFT_SIZE_BY_TAPS = {3: 8, 7: 24, 11: 32}
_ROWS, _TILE = 6, 12  # as in the C


@functools.cache
def _library() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        built, source = Path(folder, "layer.so"), Path(__file__).with_suffix(".c")
        flags = [
            "-O3",
            "-march=native",
            "-fno-math-errno",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-shared",
            "-fPIC",
        ]
        subprocess.run([os.environ.get("CC", "cc"), *flags, source, "-o", built], check=True)
        return ctypes.CDLL(str(built))


def _call(function: str, *arguments: int | np.ndarray) -> int:
    passed = (one.ctypes if isinstance(one, np.ndarray) else one for one in arguments)
    return int(getattr(_library(), function)(*passed))


def dft_correlation(n_taps: int, size: int) -> tuple[Matrix, Matrix, Matrix]:
    """Real A, F, G such that G @ ((F @ taps) * (A @ block)) is the valid correlation."""
    x = np.fft.rfft(np.eye(size), axis=0)
    h = np.fft.rfft(np.eye(size), axis=0)[:, :n_taps].conj()
    unit = np.eye(len(x))
    real, imaginary = np.fft.irfft(unit), np.fft.irfft(1j * unit)
    rows = [(x[f].real, h[f].real, real[f]) for f in (0, -1)]
    for f in range(1, len(x) - 1):
        # Gauss's three products for one complex one.
        a, b, c, d = x[f].real, x[f].imag, h[f].real, h[f].imag
        rows += [(a + b, c, real[f] + imaginary[f]), (a, d - c, imaginary[f]), (b, c + d, -real[f])]
    signal, taps, inverse = (np.array(column) for column in zip(*rows, strict=True))
    return signal, taps, inverse.T[: size - n_taps + 1]


def _padded(transform: Matrix) -> Signal:
    return np.ascontiguousarray(np.pad(transform, ((0, -len(transform) % _ROWS), (0, 0))), "f4")


def _packed(mixing: Signal) -> np.ndarray:
    """[product, in, out], with pairs of inputs side by side if the C multiplies in bfloat16."""
    if ctypes.c_int.in_dll(_library(), "PACKED").value == 1:
        return mixing
    halves = ((mixing.view(np.uint32) + 0x8000) >> 16).astype(np.uint16)
    return np.ascontiguousarray(halves.reshape(len(mixing), -1, 2, mixing.shape[2]).swapaxes(2, 3))


class Layer:
    def __init__(self, kernel: Signal, bias: Signal, alpha: Signal, dilation: int) -> None:
        """`kernel` is [out, in, tap]."""
        n_taps = kernel.shape[2]
        forward, taps, inverse = dft_correlation(n_taps, _DFT_SIZE_BY_TAPS[n_taps])
        # The snake, y + sin(ay)^2 / a, is (v + 1 - cos v) / 2a with v = 2ay.
        mixing = np.tensordot(taps, (kernel / (2 * alpha[:, None])).T, 1)
        self._tables = (
            _padded(forward),
            _packed(np.ascontiguousarray(mixing, "f4")),
            _padded(inverse),
            bias,
        )
        self._shape = dilation, forward.shape[1], *inverse.shape
        self._alpha, self._margin = alpha, n_taps // 2 * dilation

    def add(self, out: Signal, x: Signal, style: Signal) -> None:
        """Adds its output to `out`. `style` is the norm's gains less 1, and then its shifts."""
        sums = np.zeros((2, x.shape[1]))
        _call("moments", x, *x.shape, *sums)
        mean, square = sums / len(x)
        gain, shift = style.reshape(2, -1)
        scale = (1 + gain) / np.sqrt(square - mean**2 + _NORM_EPSILON)
        scale, offset = (2 * self._alpha * [scale, shift - mean * scale]).astype("f4")
        dilation, size, *_ = self._shape
        end = self._margin + len(x)
        padded = np.empty((end + (_TILE + 3 * dilation) * size, x.shape[1]), "f4")
        padded[: self._margin] = padded[end:] = 0
        _call("snake", padded[self._margin :], x, *x.shape, scale, offset)
        if not _call("convolve", out, padded, *x.shape, *self._shape, *self._tables):
            raise MemoryError
