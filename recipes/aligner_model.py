"""Makes the aligner's shipped model from PocketSphinx's US English one, which is BSD-licensed.

example: python recipes/aligner_model.py builder/data/triphones.npz

Each of its 5,126 tied states is three mixtures of 128 Gaussians. Most of what those tell apart is
who is speaking, which adaptation takes out, so each becomes the one Gaussian with the same moments.
"""

import argparse
import struct
from pathlib import Path

import numpy as np
from pocketsphinx import get_model_path

from sayso.builder.align.triphones import MEAN_STEPS, N_PLACES, VARIANCE_STEPS
from sayso.builder.arrays import Floats, Ints
from sayso.runtime.language import Language

_FOLDER = Path(get_model_path("en-us/en-us"))
_NATS_A_STEP = 1024 * np.log(1.0001)  # of a stored mixture weight
_PLACES = (0, 1, 2, 3)  # inside a word, first, last and alone, as Sayso numbers them too


def read_definition() -> tuple[list[str], Ints, Ints]:
    """The phones, each triphone's (place, phone, before, after), and each model's tied states.

    The models are those of the phones alone, and then the triphones.
    """
    data = (_FOLDER / "mdef").read_bytes()
    at = 12 + struct.unpack_from("<i", data, 8)[0]
    n_phones, n_models, n_states, *_, n_sequences, _, n_nodes, _ = struct.unpack_from(
        "<10i", data, at
    )
    names = data[at + 40 :].split(b"\0", n_phones)[:n_phones]
    at = -(-(at + 40 + sum(map(len, names)) + n_phones) // 4) * 4 + 8 * n_nodes
    record = np.dtype([("sequence", "<i4"), ("transitions", "<i4"), ("context", "u1", 4)])
    models = np.frombuffer(data, record, n_models, at)
    sequences = np.frombuffer(data, "<u2", n_sequences * n_states, at + models.nbytes + 4)
    states = sequences.reshape(-1, n_states)[models["sequence"]]
    return [name.decode() for name in names], models["context"][n_phones:], states


def read_gaussians(name: str) -> Floats:
    """[phone, stream, component, dimension]"""
    data = (_FOLDER / name).read_bytes().partition(b"endhdr\n")[2]
    _, n_phones, n_streams, n_components, *_, size = struct.unpack_from("<8i", data)
    return np.frombuffer(data, "<f4", size, 32).reshape(n_phones, n_streams, n_components, -1)


def read_weights(n_streams: int, n_components: int, n_states: int) -> Floats:
    """[tied state, stream, component]"""
    stored = np.frombuffer((_FOLDER / "sendump").read_bytes(), np.uint8)
    steps = stored[-n_streams * n_components * n_states :].reshape(n_streams, n_components, -1)
    weights = np.exp(-_NATS_A_STEP * steps.transpose(2, 0, 1))
    return np.asarray(weights / weights.sum(axis=2, keepdims=True))


def moments(owners: Ints) -> tuple[Floats, Floats]:
    """The mean and variance of each tied state. `owners` has the phone of each."""
    means, variances = read_gaussians("means"), read_gaussians("variances")
    weights = read_weights(means.shape[1], means.shape[2], len(owners))
    first, second = np.zeros((2, len(owners), means.shape[1], means.shape[3]))
    for phone, (mean, variance) in enumerate(zip(means, variances, strict=True)):
        own = owners == phone
        first[own] = np.einsum("tsc,scd->tsd", weights[own], mean)
        second[own] = np.einsum("tsc,scd->tsd", weights[own], variance + mean**2)
    return first.reshape(len(owners), -1), (second - first**2).reshape(len(owners), -1)


def state_table(n_phones: int, contexts: Ints, states: Ints) -> Ints:
    """[phone, state, place, before, after]. A missing triphone is that of another place."""
    table = np.full((n_phones, states.shape[1], N_PLACES, n_phones, n_phones), -1)
    place, phone, before, after = contexts.T
    table[phone, :, place, before, after] = states[n_phones:]
    known = table.copy()
    for other in _PLACES:
        table = np.where(table < 0, known[:, :, other, None], table)
    return np.where(table < 0, states[:n_phones, :, None, None, None], table)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("output", type=Path, metavar="FILE")
    output = parser.parse_args().output
    names, contexts, states = read_definition()
    owners = np.zeros(states.max() + 1, int)
    owners[states] = np.r_[np.arange(len(names)), contexts[:, 1]][:, None]
    means, variances = moments(owners)
    ours = ["SIL", *(phone.name for phone in Language().phones[1:])]
    order = np.array([names.index(name) for name in ours])
    table = state_table(len(names), contexts, states)[order][..., order[:, None], order]
    # Each state of each phone numbers its own tied states, which a byte can hold.
    rows = [np.unique(own, return_inverse=True) for own in table.reshape(-1, table[0, 0].size)]
    tied = np.concatenate([used for used, _ in rows])
    assert max(len(used) for used, _ in rows) <= 256
    speech = tied[states.shape[1] :]
    centre = means[speech].mean(axis=0)
    spread = np.sqrt(means[speech].var(axis=0) + variances[speech].mean(axis=0))
    np.savez_compressed(
        output,
        phones=np.array(ours),
        choices=np.array([choice for _, choice in rows], np.uint8).reshape(table.shape),
        n_tied=np.array([len(used) for used, _ in rows], np.int16),
        means=np.round(MEAN_STEPS * (means[tied] - centre) / spread).astype(np.int8).T.copy(),
        log_variances=np.round(VARIANCE_STEPS * np.log(variances[tied] / spread**2))
        .astype(np.int8)
        .T.copy(),
    )


if __name__ == "__main__":
    main()
