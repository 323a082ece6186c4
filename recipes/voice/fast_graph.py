"""Rewrite Kokoro's ONNX graph so that it does the same sums with less work.

Most of its time goes to the vocoder's eight residual blocks, whose convolutions have up
to 11 taps. Here they run as overlap-save on short DFT blocks, with about two products an output
in place of one a tap. Everything stays a stock operator, so onnxruntime alone runs the result.
"""

from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike, NDArray
from onnx import helper, numpy_helper

Matrix = NDArray[np.float64]

_VOCODER = "/decoder/decoder/generator"
_BLOCKS = ("noise_res.0", "noise_res.1", *(f"resblocks.{i}" for i in range(6)))
_NORM_EPSILON = 1e-5
# A longer DFT wastes less on overlap, and costs more to transform.
_DFT_SIZE_BY_TAPS = {3: 12, 7: 24, 11: 32}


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


class _Editor:
    """Looks up the nodes of a graph, and adds new ones."""

    def __init__(self, graph: onnx.GraphProto) -> None:
        self.graph = graph
        self.named = {node.name: node for node in graph.node}
        self.maker = {output: node for node in graph.node for output in node.output}
        self._tensors = {tensor.name: tensor for tensor in graph.initializer}

    def weights(self, name: str) -> NDArray[np.float32]:
        return numpy_helper.to_array(self._tensors[name])

    def op(self, kind: str, *inputs: str | ArrayLike, **attributes: Any) -> str:
        """Add a node and return its output. An input that is not a name becomes a constant."""
        output = f"fast/{len(self.graph.node)}"
        names = []
        for position, value in enumerate(inputs):
            if not isinstance(value, str):
                array = np.asarray(value)
                array = array.astype(np.float32 if array.dtype.kind == "f" else np.int64)
                value = f"{output}/{position}"
                self.graph.initializer.append(numpy_helper.from_array(array, value))
            names.append(value)
        self.graph.node.append(helper.make_node(kind, names, [output], output, **attributes))
        return output

    def replace(self, node: onnx.NodeProto, value: str) -> None:
        self.graph.node.append(helper.make_node("Identity", [value], node.output))
        node.output[0] += "/unused"

    def prune(self) -> None:
        """Keep what the outputs need, each node after its inputs."""
        maker = {output: node for node in self.graph.node for output in node.output}
        kept: list[onnx.NodeProto] = []
        seen: set[str] = set()
        stack = [(output.name, False) for output in self.graph.output]
        while stack:
            name, ready = stack.pop()
            if ready:
                kept.append(maker[name])
            elif name not in seen:
                seen.add(name)
                if name in maker:
                    seen.update(maker[name].output)
                    stack += [(name, True), *((source, False) for source in maker[name].input)]
        tensors = [tensor for tensor in self.graph.initializer if tensor.name in seen]
        ends = self.graph.input, self.graph.output
        self.graph.CopyFrom(helper.make_graph(kept, self.graph.name, *ends, tensors))


def _convolve(edit: _Editor, x: str, kernel: Matrix, dilation: int, pad_value: float) -> str:
    """A same-length convolution of `x`, [time, channel], by `kernel`, [out, in, tap]."""
    op = edit.op
    n_channels, _, n_taps = kernel.shape
    size = _DFT_SIZE_BY_TAPS[n_taps]
    forward, taps, inverse = dft_correlation(n_taps, size)
    n_valid, n_products = inverse.shape
    hop, margin = n_valid * dilation, n_taps // 2 * dilation

    # Each hop holds `dilation` interleaved blocks, which become columns.
    length = op("Gather", op("Shape", x), 0)
    n_columns = op("Mul", op("Div", op("Add", length, hop - 1), hop), dilation)
    column = op("Range", 0, n_columns, 1)
    start = op("Add", op("Mul", op("Div", column, dilation), hop), op("Mod", column, dilation))
    sources = op("Add", start, np.arange(size)[:, None] * dilation)
    time = op("Range", 0, length, 1)
    row = op("Div", op("Mod", time, hop), dilation)
    column = op("Add", op("Mul", op("Div", time, hop), dilation), op("Mod", time, dilation))
    places = op("Add", op("Mul", row, n_columns), column)

    x = op("Gather", op("Pad", x, [margin, 0, margin + hop, 0], pad_value), sources)
    x = op("MatMul", forward, op("Reshape", x, [size, -1]))
    mixing = np.ascontiguousarray(np.tensordot(taps, kernel.T, 1))
    x = op("MatMul", op("Reshape", x, [n_products, -1, n_channels]), mixing)
    x = op("MatMul", inverse, op("Reshape", x, [n_products, -1]))
    return op("Gather", op("Reshape", x, [-1, n_channels]), places)


def _layer(edit: _Editor, x: str, block: str, half: int, step: int) -> tuple[str, Matrix]:
    """Adaptive instance norm, snake and convolution. Returns the bias apart, not yet added."""
    op = edit.op
    conv = edit.named[f"{_VOCODER}/{block}/convs{half}.{step}/Conv"]
    style = edit.named[f"{_VOCODER}/{block}/adain{half}.{step}/fc/Gemm"].output[0]
    alpha = edit.weights(f"decoder.decoder.generator.{block}.alpha{half}.{step}").ravel()
    n = len(alpha)
    gain = op("Add", op("Slice", style, [0], [n], [1]), 1.0)
    shift = op("Slice", style, [n], [2 * n], [1])

    # A sum down so many rows drifts in single precision, so a second mean mends the first.
    x = op("Sub", x, op("ReduceMean", x, [0]))
    drift = op("ReduceMean", x, [0])
    variance = op("Sub", op("ReduceMean", op("Mul", x, x), [0]), op("Mul", drift, drift))
    deviation = op("Sqrt", op("Add", variance, _NORM_EPSILON))
    # The snake, y + sin(ay)^2 / a, is (v - cos v + 1) / 2a with v = 2ay. The division moves into
    # the kernel, and the 1 into the bias and the padding.
    scale = op("Div", op("Mul", gain, 2 * alpha), deviation)
    offset = op("Sub", op("Mul", shift, 2 * alpha), op("Mul", drift, scale))
    v = op("Add", op("Mul", x, scale), offset)
    kernel = edit.weights(conv.input[1]).astype(np.float64) / (2 * alpha[:, None])
    dilation = helper.get_node_attr_value(conv, "dilations")[0]
    x = _convolve(edit, op("Sub", v, op("Cos", v)), kernel, dilation, pad_value=-1.0)
    return x, edit.weights(conv.input[2]) + kernel.sum(axis=(1, 2))


def _rewrite_block(edit: _Editor, block: str) -> None:
    op = edit.op
    source = edit.named[f"{_VOCODER}/{block}/Add_2"].input[1]
    x = op("Transpose", op("Squeeze", source, [0]))
    biases = []
    for step in range(3):
        # A norm removes any bias, so only the residual path's count, and those at the end.
        inner, _ = _layer(edit, x, block, 1, step)
        outer, bias = _layer(edit, inner, block, 2, step)
        x = op("Add", x, outer)
        biases.append(bias)
    x = op("Unsqueeze", op("Transpose", op("Add", x, np.sum(biases, axis=0))), [0])
    edit.replace(edit.named[f"{_VOCODER}/{block}/Add_8"], x)


def speed_up(model: onnx.ModelProto) -> None:
    """Rewrite `model` in place."""
    edit = _Editor(model.graph)
    for block in _BLOCKS:
        _rewrite_block(edit, block)
    edit.prune()
