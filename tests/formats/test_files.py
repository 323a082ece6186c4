"""The voice file and atomic writes."""

import struct

import numpy as np
import pytest

import sayso
from sayso.formats import container, trees
from sayso.formats import voice as voice_file
from sayso.formats.atomic import atomic_output
from sayso.runtime.voice import BUNDLED

LEAF = trees.LEAF


def test_a_voice_is_written_back_byte_for_byte():
    assert voice_file.to_bytes(voice_file.read(BUNDLED)) == BUNDLED.read_bytes()


def test_the_header_and_table_are_as_specified():
    data = container.pack({"a": b"xyz", "b": b"123456789"})
    assert struct.unpack_from("<8sIIQ", data) == (b"SAYSO\r\n\x1a", 1, 2, 169)
    assert struct.unpack_from("<20sIQQ", data, 72) == (b"b".ljust(20, b"\0"), 0xCBF43926, 160, 9)


def test_a_flipped_bit_is_found_by_its_sections_checksum():
    data = container.pack({"a": b"xyz", "b": b"123456789"})[:-1] + b"8"
    assert container.unpack(data, "f", verify=False)["a"] == b"xyz"
    with pytest.raises(sayso.SaysoError, match=r'f: .* section "b"'):
        container.unpack(data, "f")


def test_trees_are_stored_as_their_inner_nodes():
    preorder, sizes = [5, 6, LEAF, LEAF, 7, LEAF, LEAF], [1, 2, 3, 4]
    nodes = trees.to_nodes(preorder, np.array(sizes))
    assert nodes.tolist() == [(5, 1, 3), (6, 0, 1), (7, 0, 3)]
    assert trees.from_nodes(nodes, 10) == (preorder, sizes)
    assert trees.leaf_types([LEAF, *preorder, LEAF]).tolist() == [0, 1, 1, 1, 1, 2]


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    (tmp_path / "v").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_output(tmp_path / "v") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
