"""Times the module beside eSpeak NG's, in turns, under one Speech Dispatcher with the stock
speechd.conf. A private PulseAudio plays into nothing, and its monitor says when sound is heard."""

import contextlib
import statistics
import subprocess
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
from embed import figures
from embed.dispatcher import MODULE, dispatcher, environment, sound_server
from speaking import ROOT, wait_until

ESPEAK = Path("/usr/lib/speech-dispatcher-modules/sd_espeak-ng")
RATE_HZ = 48000
AUDIBLE = 300  # about 40 dB under full scale
N_TURNS = 11
SENTENCES = (ROOT / "tests/sentences.txt").read_text().splitlines()


class Monitor:
    """The times at which sound came, a millisecond at a time."""

    def __init__(self, stream) -> None:
        self.any_sound: list[float] = []
        self.audible: list[float] = []
        threading.Thread(target=self._listen, args=[stream], daemon=True).start()

    def _listen(self, stream) -> None:
        while data := stream.read(2 * RATE_HZ // 1000):
            now, peak = time.monotonic(), np.abs(np.frombuffer(data, "<i2").astype(int)).max()
            if peak:
                self.any_sound.append(now)
            if peak > AUDIBLE:
                self.audible.append(now)

    def await_silence(self) -> None:
        while time.monotonic() - self.any_sound[-1] < 0.6:
            time.sleep(0.05)


def turn(home: Path, monitor: Monitor, module: str, text: str) -> list[float]:
    """Seconds to the first sample, to audible sound, and from a stop to silence."""

    def spd_say(*arguments: str) -> float:
        start = time.monotonic()
        subprocess.run(["spd-say", *arguments], env=environment(home), check=True)
        return start

    spd_say("--wait", "-o", module, "-l", "en-US", "Go.")  # a new sample rate reopens the card
    wait_until(lambda: monitor.audible)
    monitor.await_silence()
    monitor.any_sound.clear()
    monitor.audible.clear()
    start = spd_say("-o", module, "-l", "en-US", text)
    wait_until(lambda: monitor.audible)
    time.sleep(0.6)
    stop = spd_say("--cancel")
    monitor.await_silence()
    last = max(monitor.any_sound[-1], stop)
    return [monitor.any_sound[0] - start, monitor.audible[0] - start, last - stop]


def measure(home: Path, monitor: Monitor, title: str, n_sentences: int) -> None:
    times: dict[str, list[list[float]]] = {"sayso": [], "espeak-ng": []}
    for i in range(N_TURNS):
        text = " ".join(SENTENCES[i : i + n_sentences])
        for module, rows in times.items():
            rows.append(turn(home, monitor, module, text))
    for module, rows in times.items():
        medians = (1000 * statistics.median(column) for column in zip(*rows, strict=True))
        print(f"{title:13} {module:10}", *(f"{ms:15.1f}" for ms in medians), flush=True)


def main() -> None:
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(sound_server(home))
        command = ["parec", "-d", "null.monitor", "--latency-msec=2", "--channels=1"]
        recorder = subprocess.Popen(
            [*command, f"--rate={RATE_HZ}"], env=environment(home), stdout=subprocess.PIPE
        )
        stack.callback(recorder.terminate)
        stack.enter_context(dispatcher(home, [figures.prefix() / MODULE, ESPEAK]))
        monitor = Monitor(recorder.stdout)
        loaded = subprocess.check_output(["spd-say", "-O"], env=environment(home), text=True)
        assert {"sayso", "espeak-ng"} <= set(loaded.split()), loaded
        print(f"{'median ms':24}    first sample   audible sound stop to silence")
        measure(home, monitor, "a sentence", 1)
        measure(home, monitor, "50 sentences", 50)


if __name__ == "__main__":
    main()
