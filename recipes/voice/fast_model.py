"""Runs Kokoro with its vocoder's eight residual blocks, most of its work, in vocoder_layer.py."""

from collections.abc import Mapping, Sequence

import numpy as np
import onnx
import onnxruntime  # type: ignore[import-untyped]
from onnx import helper, numpy_helper
from vocoder_layer import Layer, Signal

_VOCODER = "/decoder/decoder/generator"
# The blocks in each group need nothing of each other.
_GROUPS = (
    ("noise_res.0", "noise_res.1"),
    *([f"resblocks.{i + j}" for j in range(3)] for i in (0, 3)),
)
_STEPS = [(half, step) for step in range(3) for half in (1, 2)]

Values = dict[str, np.ndarray]


def open_session(model: onnx.ModelProto, n_threads: int = 1) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = n_threads
    # Every sentence has another length, so a memory plan would never be used twice.
    options.enable_mem_pattern = False
    return onnxruntime.InferenceSession(model.SerializeToString(), options)


class _Block:
    def __init__(self, graph: onnx.GraphProto, name: str) -> None:
        nodes = {node.name.removeprefix(f"{_VOCODER}/{name}/"): node for node in graph.node}
        tensors = {tensor.name: tensor for tensor in graph.initializer}
        self.source, self.result = nodes["Add_2"].input[1], nodes["Add_8"].output[0]
        self.styles = [nodes[f"adain{half}.{step}/fc/Gemm"].output[0] for half, step in _STEPS]
        self._layers = []
        for half, step in _STEPS:
            conv = nodes[f"convs{half}.{step}/Conv"]
            names = (*conv.input[1:], f"decoder.decoder.generator.{name}.alpha{half}.{step}")
            kernel, bias, alpha = (numpy_helper.to_array(tensors[one]) for one in names)
            dilation = helper.get_node_attr_value(conv, "dilations")[0]
            self._layers.append(Layer(kernel, bias, alpha.ravel(), dilation))

    def run(self, values: Values) -> None:
        x = values[self.source][0].T.copy()
        for i in range(0, len(_STEPS), 2):
            inner = np.zeros_like(x)
            self._layers[i].add(inner, x, values[self.styles[i]])
            self._layers[i + 1].add(x, inner, values[self.styles[i + 1]])
        values[self.result] = x.T[None]


def _part(model: onnx.ModelProto, known: Sequence[str], wanted: Sequence[str]) -> onnx.ModelProto:
    """The nodes that lead from some of the `known` values to the `wanted` ones."""
    graph, needed, nodes = model.graph, set(wanted), []
    for node in reversed(graph.node):
        if needed.intersection(node.output).difference(known):
            nodes.append(node)
            needed.update(node.input)
    declared = {value.name: value for value in graph.input}
    inputs, outputs = (
        [
            declared.get(n) or helper.make_tensor_value_info(n, onnx.TensorProto.FLOAT, None)
            for n in names
        ]
        for names in (sorted(needed.intersection(known)), wanted)
    )
    tensors = [tensor for tensor in graph.initializer if tensor.name in needed]
    part = helper.make_graph(nodes[::-1], graph.name, inputs, outputs, tensors)
    return helper.make_model(part, ir_version=model.ir_version, opset_imports=model.opset_import)


class FastModel:
    def __init__(self, model: onnx.ModelProto, n_threads: int = 1) -> None:
        groups = [[_Block(model.graph, name) for name in group] for group in _GROUPS]
        nodes = {node.name: node for node in model.graph.node}
        known = [value.name for value in model.graph.input]
        # These are wanted early, so that no later part runs the decoder again.
        early = [nodes[f"{_VOCODER}/ups.0/ConvTranspose"].output[0]]
        early += [style for group in groups for block in group for style in block.styles]
        self._parts = []
        for group in (*groups, []):
            wanted = sorted({block.source for block in group}) or [model.graph.output[0].name]
            wanted, early = wanted + early, []
            self._parts.append(
                (open_session(_part(model, known, wanted), n_threads), wanted, group)
            )
            known += wanted + [block.result for block in group]

    def run(self, inputs: Mapping[str, np.ndarray]) -> Signal:
        values = dict(inputs)
        for session, wanted, blocks in self._parts:
            fed = {value.name: values[value.name] for value in session.get_inputs()}
            values.update(zip(wanted, session.run(None, fed), strict=True))
            for block in blocks:
                block.run(values)
        return np.asarray(values[wanted[0]][0], np.float32)
