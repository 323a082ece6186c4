"""Say one sentence with the published model and the fast one, and compare sound and time.

example: python recipes/voice/check_model.py build/voice
"""

import sys
import time
from pathlib import Path

import numpy as np
from fast_model import FastModel, open_session
from kokoro import Kokoro, published_model
from kokoro_phones import spell
from read_aloud import SAMPLE_RATE, SPEED

from sayso.runtime.language import Language

_SENTENCE = "Snow showers will spread from the north, leaving a cold night."
_MIN_SNR_DB = 35  # bfloat16 leaves about 42


def main(cache: Path) -> None:
    language = Language()
    symbols = spell(language.read(_SENTENCE), [phone.name for phone in language.phones])
    cache.mkdir(parents=True, exist_ok=True)
    inputs = Kokoro(cache).inputs(symbols, SPEED)
    model = published_model()
    session, fast = open_session(model), FastModel(model)
    sounds = []
    for name in ("published", "fast"):
        for _ in range(2):  # the first run also claims memory
            started = time.process_time()
            sound = fast.run(inputs) if name == "fast" else session.run(None, inputs)[0][0]
        sounds.append(sound)
        cost = (time.process_time() - started) * SAMPLE_RATE / len(sounds[-1])
        print(f"{name}: {cost:.2f} CPU s for each second")
    snr_db = 10 * np.log10(np.sum(sounds[0] ** 2) / np.sum((sounds[0] - sounds[1]) ** 2))
    print(f"difference: {snr_db:.0f} dB below the sound")
    if not snr_db >= _MIN_SNR_DB:
        sys.exit(f"check_model: the difference should be at least {_MIN_SNR_DB} dB down.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
