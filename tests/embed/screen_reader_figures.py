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
from embed.dispatcher import MODULE, dispatcher, environment, running
from speaking import ROOT

ESPEAK = Path("/usr/lib/speech-dispatcher-modules/sd_espeak-ng")
RATE_HZ = 48000
AUDIBLE = 300  # about 40 dB under full scale
N_TURNS = 20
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
        time.sleep(0.6)
        while self.any_sound and time.monotonic() - self.any_sound[-1] < 0.6:
            time.sleep(0.05)
        assert self.audible, "nothing was heard"


def turn(home: Path, monitor: Monitor, module: str, text: str) -> list[float]:
    """Seconds to the first sample, to audible sound, and from a stop to silence."""

    def spd_say(*arguments: str) -> float:
        start = time.monotonic()
        subprocess.run(["spd-say", *arguments], env=environment(home), check=True)
        return start

    monitor.any_sound.clear()
    monitor.audible.clear()
    start = spd_say("-o", module, "-l", "en-US", text)
    time.sleep(0.9)
    stop = spd_say("--cancel")
    monitor.await_silence()
    last = max(monitor.any_sound[-1], stop)
    return [monitor.any_sound[0] - start, monitor.audible[0] - start, last - stop]


def measure(home: Path, monitor: Monitor, title: str, n_sentences: int) -> None:
    times: dict[str, list[list[float]]] = {"sayso": [], "espeak-ng": []}
    for i in range(N_TURNS):
        text = " ".join(SENTENCES[i : i + n_sentences])
        for module, rows in times.items():
            turn(home, monitor, module, "Ready to go.")  # a change of sample rate reopens the card
            rows.append(turn(home, monitor, module, text))
    for module, rows in times.items():
        medians = (1000 * statistics.median(column) for column in zip(*rows, strict=True))
        print(f"{title:13} {module:10}", *(f"{ms:15.1f}" for ms in medians), flush=True)


def main() -> None:
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        pulse = ["pulseaudio", "-n", "--exit-idle-time=-1", "--log-level=0"]
        pulse += ["-L", f"module-null-sink rate={RATE_HZ} channels=1"]
        pulse += ["-L", f"module-native-protocol-unix socket={home}/pulse-socket"]
        stack.enter_context(running(pulse, home, "pulse-socket"))
        command = ["parec", "-d", "null.monitor", "--latency-msec=2", "--channels=1"]
        recorder = subprocess.Popen(
            [*command, f"--rate={RATE_HZ}"], env=environment(home), stdout=subprocess.PIPE
        )
        stack.callback(recorder.terminate)
        stack.enter_context(dispatcher(home, [figures.prefix() / MODULE, ESPEAK]))
        monitor = Monitor(recorder.stdout)
        time.sleep(3)  # an idle sink starts with two seconds of latency
        print(f"{'median ms':24}    first sample   audible sound stop to silence")
        measure(home, monitor, "a sentence", 1)
        measure(home, monitor, "50 sentences", 50)


if __name__ == "__main__":
    main()
