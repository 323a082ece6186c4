"""How much speech sounds like a speaker: the cosine between their speaker embeddings.

    pip install resemblyzer
    python recipes/similarity.py recordings spoken [another folder...]

Resemblyzer's encoder was trained with the loss of Wan and others (2018). Give it also more of the
speaker's recordings, and another speaker's, to see the two ends of its scale.
"""

import sys
from pathlib import Path

import numpy as np
from resemblyzer import VoiceEncoder, preprocess_wav  # type: ignore[import-not-found]

_CLIPS = 30  # the last of each folder, which a build from the first clips has not seen


def main(recordings: str, *folders: str) -> None:
    encoder = VoiceEncoder("cpu", verbose=False)

    def embeddings(folder: str) -> np.ndarray:
        paths = sorted(Path(folder).iterdir())[-_CLIPS:]
        return np.array([encoder.embed_utterance(preprocess_wav(path)) for path in paths])

    speaker = embeddings(recordings).mean(axis=0)
    for folder in folders:
        print(f"{folder}: {np.mean(embeddings(folder) @ speaker) / np.linalg.norm(speaker):.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
