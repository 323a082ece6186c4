"""A private Speech Dispatcher with the stock speechd.conf, and a client of its protocol."""

import contextlib
import os
import queue
import shutil
import socket
import subprocess
import threading
from collections.abc import Iterator
from pathlib import Path

from speaking import PATIENCE_SECONDS, wait_until

STOCK_CONF = Path("/etc/speech-dispatcher/speechd.conf")
MODULE = "libexec/speech-dispatcher-modules/sd_sayso"


def environment(home: Path) -> dict[str, str]:
    return {
        "PATH": os.environ["PATH"],
        **dict.fromkeys(["HOME", "XDG_RUNTIME_DIR"], str(home)),
        "LANG": "C.UTF-8",
        "PULSE_SERVER": f"unix:{home}/pulse-socket",
        "SPEECHD_ADDRESS": f"unix_socket:{home}/socket",
        "SPEECHD_CMD": "/bin/false",  # spd-say must never start another
    }


@contextlib.contextmanager
def running(command: list, home: Path, socket_name: str) -> Iterator[None]:
    with subprocess.Popen(command, env=environment(home), cwd=home) as process:
        try:
            wait_until(lambda: (home / socket_name).exists() or process.poll() is not None)
            yield
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(5)
            process.kill()


def sound_server(home: Path):
    """A PulseAudio that plays into nothing, in real time."""
    command = ["pulseaudio", "-n", "--exit-idle-time=-1", "--log-level=0", "--high-priority=no"]
    command += ["-L", "module-null-sink rate=48000 channels=1 norewinds=1"]
    command += ["-L", f"module-native-protocol-unix socket={home}/pulse-socket"]
    return running(command, home, "pulse-socket")


def dispatcher(home: Path, modules: list[Path], additions: str = ""):
    """It finds `modules` by itself. `additions` go where the stock file includes them from."""
    (home / "conf/clients").mkdir(parents=True)
    shutil.copy(STOCK_CONF, home / "conf")
    (home / "conf/modules").mkdir()
    for conf in STOCK_CONF.parent.glob("modules/espeak-ng.conf"):
        shutil.copy(conf, home / "conf/modules")
    (home / "conf/clients/test.conf").write_text(additions)
    (home / "modules").mkdir()
    for module in modules:
        (home / "modules" / module.name).symlink_to(module)
    places = ["-C", home / "conf", "-m", home / "modules", "-L", home, "-P", home / "pid"]
    command = ["speech-dispatcher", "-s", "-t", "0", "-c", "unix_socket", "-S", home / "socket"]
    return running([*command, *places], home, "socket")


class Client:
    """Speaks SSIP, as Orca does."""

    def __init__(self, home: Path, module: str) -> None:
        self._socket = socket.socket(socket.AF_UNIX)
        wait_until(lambda: self._socket.connect_ex(str(home / "socket")) == 0)
        self._replies: queue.Queue[list[str]] = queue.Queue()
        self._events: queue.Queue[list[str]] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()
        self.set(client_name="test:test:main", notification="all on", output_module=module)
        self.set(language="en-US")

    def _read(self) -> None:
        lines = []
        with self._socket.makefile(encoding="utf-8") as stream:
            for line in stream:
                lines.append(line[4:].rstrip("\n"))
                if line[3] == " ":
                    (self._events if line[0] == "7" else self._replies).put(lines)
                    lines = []

    def ask(self, command: str) -> list[str]:
        self._socket.sendall(f"{command}\r\n".encode())
        *lines, outcome = self._replies.get(timeout=PATIENCE_SECONDS)
        assert outcome.startswith("OK"), (command, outcome)
        return lines

    def set(self, **settings: object) -> None:
        for name, value in settings.items():
            self.ask(f"SET self {name} {value}")

    def speak(self, text: str) -> None:
        self.ask("SPEAK")
        self.ask(f"{text}\r\n.")

    def events_until(self, last: str) -> list[str]:
        """Such as BEGIN and END, and the name of each mark."""
        seen: list[str] = []
        while last not in seen:
            seen.append(self._events.get(timeout=PATIENCE_SECONDS)[2])
        return seen

    def close(self) -> None:
        self._socket.shutdown(socket.SHUT_RDWR)
        self._socket.close()
