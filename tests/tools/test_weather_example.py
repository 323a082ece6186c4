import os
import re
import subprocess
import sys
from pathlib import Path

import soundfile

SCRIPT = Path(__file__).parents[2] / "examples" / "weather" / "make.sh"


def test_the_domain_voice_beats_a_general_one_of_its_size_and_says_other_things(tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    out = subprocess.check_output(
        ["sh", SCRIPT], cwd=tmp_path, env={**os.environ, "PATH": path}, text=True
    )
    weather, general = map(float, re.findall(r"Mean search cost ([\d.]+)", out))
    assert weather < 0.95 * general
    assert (tmp_path / "weather.voice").stat().st_size <= 2_000_000
    assert soundfile.info(tmp_path / "weather.wav").duration > 2.5
