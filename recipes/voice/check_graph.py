"""Say one sentence with the published graph and the rewritten one, and compare sound and time.

example: python recipes/voice/check_graph.py build/voice
"""

import sys
import time
from pathlib import Path

import numpy as np
from fast_graph import speed_up
from kokoro import Kokoro, open_session, published_model
from kokoro_phones import spell
from read_aloud import SAMPLE_RATE, SPEED

from sayso.runtime.language import Language

_SENTENCE = "Snow showers will spread from the north, leaving a cold night."
_MIN_SNR_DB = 60


def main(cache: Path) -> None:
    language = Language()
    symbols = spell(language.read(_SENTENCE), [phone.name for phone in language.phones])
    cache.mkdir(parents=True, exist_ok=True)
    inputs = Kokoro(cache).inputs(symbols, SPEED)
    model = published_model()
    sounds = []
    for name in ("published", "rewritten"):
        if name == "rewritten":
            speed_up(model)
        # Kokoro's phase hangs on the last bit of its F0, and so on what onnxruntime fuses.
        sounds.append(open_session(model, optimise=False).run(None, inputs)[0][0])
        session = open_session(model)
        for _ in range(2):  # the first run also claims memory
            started = time.process_time()
            session.run(None, inputs)
        cost = (time.process_time() - started) * SAMPLE_RATE / len(sounds[-1])
        print(f"{name}: {cost:.2f} CPU s for each second")
    snr_db = 10 * np.log10(np.sum(sounds[0] ** 2) / np.sum((sounds[0] - sounds[1]) ** 2))
    print(f"difference: {snr_db:.0f} dB below the sound")
    if not snr_db >= _MIN_SNR_DB:
        sys.exit(f"check_graph: the difference should be at least {_MIN_SNR_DB} dB down.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
