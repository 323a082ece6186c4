"""The generic module's configuration, with a private Speech Dispatcher and the real spd-say."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
from embed import figures
from speaking import ROOT, need, read_wav, run, wait_until

import sayso
from sayso.runtime.voice import BUNDLED

SETTINGS = """
AudioOutputMethod "libao"
DefaultVolume 100
AddModule "sayso" "sd_generic" "sayso-generic.conf"
DefaultModule sayso
"""


@pytest.fixture(scope="module", params=["python", "native"])
def spd_say(request):
    need("speech-dispatcher", "spd-say")
    with tempfile.TemporaryDirectory() as name:  # pytest's own can be too long for a socket
        home = Path(name)
        (home / "modules").mkdir()
        (home / "speechd.conf").write_text(SETTINGS)
        (home / ".libao").write_text("default_driver=null\n")
        module = (ROOT / "examples/speech-dispatcher/sayso-generic.conf").read_text()
        if request.param == "native":  # as the first release suggested for screen readers
            need("cmake")
            before, _, after = module.partition("sayso say --rate $1 --pitch $2 --volume $3 -o -")
            module = f"{before}{figures.prefix()}/bin/sayso-speak {BUNDLED} $1 $2 $3{after}"
        recorder = f"cat > {shlex.quote(name)}/heard.wav"
        (home / "modules/sayso-generic.conf").write_text(module.replace("$PLAY_COMMAND", recorder))
        environment = {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            **dict.fromkeys(["HOME", "XDG_RUNTIME_DIR"], name),
            "LANG": "C.UTF-8",
            "SPEECHD_ADDRESS": f"unix_socket:{name}/socket",
            "SPEECHD_CMD": "/bin/false",  # spd-say must never start another
        }

        def say(text: str, *options: str) -> np.ndarray:
            (home / "heard.wav").unlink(missing_ok=True)
            run("timeout", "60", "spd-say", "--wait", *options, "--", text, env=environment)
            return read_wav((home / "heard.wav").read_bytes())

        places = ["-C", name, "-L", name, "-P", f"{name}/pid", "-S", f"{name}/socket"]
        command = ["speech-dispatcher", "--run-single", "-t", "0", "-c", "unix_socket", *places]
        with subprocess.Popen(command, env=environment, cwd=name) as daemon:
            try:
                wait_until((home / "socket").exists)
                yield say
            finally:
                daemon.terminate()


@pytest.mark.parametrize("language", [[], ["-l", "en-US"], ["-l", "en-AU"]], ids=str)
def test_utf_8_and_abbreviations_arrive_whole(spd_say, language):
    text = "Dr. Zoë’s café charges €5. It’s 21°C."
    assert np.array_equal(spd_say(text, *language), sayso.Voice().say(text).samples)


@pytest.mark.parametrize(
    ("options", "controls"),
    [
        ("-r 100 -p -100", {"rate": 4, "pitch": 0.5}),
        ("-r -100 -p 100", {"rate": 0.5, "pitch": 2}),
        ("-r 50 -i 0", {"rate": 2, "volume": 0.5}),
    ],
)
def test_rate_pitch_and_volume_span_the_engines_range(spd_say, options, controls):
    expected = sayso.Voice().say("Good morning.", **controls).samples
    assert np.array_equal(spd_say("Good morning.", *options.split()), expected)


def test_quotes_and_shell_characters_are_only_text(spd_say):
    text = """-n it's "a" $(echo b) `echo c`; '; echo d; ' | e & f > g \\ %s $HOME $RATE $DATA *"""
    assert np.array_equal(spd_say(text), sayso.Voice().say(text).samples)
