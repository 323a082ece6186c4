"""Sayso beside Flite, eSpeak NG, Piper and hibari, in one run and on one thread each.

`make peers` sets up what it needs. It prints a Markdown table, and writes OUT/peers.json, the
sentences as OUT/text.txt, and each engine's speech as OUT/ENGINE/0001.wav..., which
`sayso tradeoff --peers OUT` reads. docs/figures.md says what each figure means.
"""

import argparse
import json
import shutil
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from importlib import metadata
from pathlib import Path

import neural
from huggingface_hub import hf_hub_download
from programs import SOUND, TEXT, measure_programs

from sayso import SaysoError
from sayso.formats.sound import save_sound
from sayso.formats.textfile import read_text
from sayso.runtime.voice import BUNDLED
from sayso.tools.arguments import number
from sayso.tools.bench.measure import Engine, Sayso, measure_speed
from sayso.tools.bench.peers import installed_peers, mapped_bytes

_PIPER_VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
_LIBRARIES = {  # of each peer in C, without its voice and lexicon
    "flite kal16": ("flite", "flite_usenglish"),
    "flite slt": ("flite", "flite_usenglish"),
    "espeak-ng": ("espeak-ng",),
}
_COLUMNS = {  # each figure's heading, and its factor
    "rtf": ("CPU ms for a second", 1000),
    "first_audio_ms": ("First audio, ms", 1),
    "start_ms": ("Start-up, ms", 1),
    "peak_bytes": ("Peak memory, MB", 1e-6),
    "voice_bytes": ("Voice and lexicon, MB", 1e-6),
    "engine_bytes": ("Engine, MB", 1e-6),
}

Row = dict[str, float]


def _fetch_piper_voice() -> str:
    hf_hub_download("rhasspy/piper-voices", f"{_PIPER_VOICE}.json")
    return hf_hub_download("rhasspy/piper-voices", _PIPER_VOICE)


def _installed_bytes(distribution: str, without: Collection[Path]) -> int:
    paths = (Path(file.locate()) for file in metadata.files(distribution) or ())
    return sum(p.stat().st_size for p in paths if p.suffix != ".pyc" and p not in without)


def _engine_bytes(engine: Engine, prefix: Path) -> int:
    if isinstance(engine, neural.Neural):
        needed = engine.distribution, "onnxruntime"
        return sum(_installed_bytes(name, engine.voice_files) for name in needed)
    if isinstance(engine, Sayso):
        return (prefix / "lib/libsayso.so").stat().st_size
    return mapped_bytes(*_LIBRARIES[engine.name])


def _commands(prefix: Path, piper_voice: str) -> dict[str, list[str]]:
    script = [sys.executable, neural.__file__]
    return {
        "sayso": [str(prefix / "bin/sayso-speak"), str(BUNDLED)],
        "sayso say": [sys.executable, "-m", "sayso.tools", "say", "-o", "-"],
        "flite kal16": ["flite", "-voice", "kal16", "-f", TEXT, "-o", SOUND],
        "flite slt": ["flite", "-voice", "slt", "-f", TEXT, "-o", SOUND],
        "espeak-ng": ["espeak-ng", "-v", "en-us", "--stdout"],
        "piper": [*script, "piper", piper_voice],
        "hibari": [*script, "hibari"],
    }


def _write_speech(engine: Engine, sentences: Sequence[str], out: Path) -> None:
    folder = out / engine.name.replace(" ", "-")
    folder.mkdir(parents=True, exist_ok=True)
    for count, sentence in enumerate(sentences, 1):
        save_sound(folder / f"{count:04}.wav", *engine.samples(sentence))


def _table(rows: Mapping[str, Row]) -> str:
    lines = [
        ["Engine", *(heading for heading, _ in _COLUMNS.values())],
        ["---"] * (1 + len(_COLUMNS)),
    ]
    for name, row in rows.items():
        figures = (row[key] * factor if key in row else 0 for key, (_, factor) in _COLUMNS.items())
        lines.append([name, *(f"{float(f'{x:.3g}'):g}" if x else "" for x in figures)])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def compare(text: str, out: Path, prefix: Path, n_passes: int) -> None:
    sentences = [line for line in read_text(text).splitlines() if line.strip()]
    peers = installed_peers()
    if len(peers) < len(_LIBRARIES) or not all(map(shutil.which, ("flite", "espeak-ng", "time"))):
        raise SaysoError("a peer is missing; on Debian, install flite, espeak-ng and time.")
    piper_voice = _fetch_piper_voice()
    engines = [Sayso(BUNDLED, {}), *peers, neural.Piper(piper_voice), neural.Hibari()]
    for engine in engines:  # which also warms each one up
        print(f"Writing the speech of {engine.name}", file=sys.stderr)
        _write_speech(engine, sentences, out)
    print("Timing", file=sys.stderr)
    speeds = measure_speed(engines, sentences, n_passes)
    footprints = measure_programs(_commands(prefix, piper_voice), sentences)
    rows: dict[str, Row] = {name: footprint._asdict() for name, footprint in footprints.items()}
    for engine, speed in zip(engines, speeds, strict=True):
        sizes = {"voice_bytes": engine.n_bytes, "engine_bytes": _engine_bytes(engine, prefix)}
        rows[engine.name] |= asdict(speed) | sizes
    (out / "text.txt").write_text("".join(f"{line}\n" for line in sentences), "utf-8")
    (out / "peers.json").write_text(json.dumps(rows, indent=2))
    print(_table(rows))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", metavar="TEXT", help="a sentence on each line")
    parser.add_argument("out", metavar="OUT", type=Path)
    parser.add_argument("--prefix", type=Path, required=True, help="of the installed C library")
    parser.add_argument("--passes", type=number(int, 1), default=3, help="keep the best of these")
    args = parser.parse_args()
    try:
        compare(args.text, args.out, args.prefix.resolve(), args.passes)
    except SaysoError as error:
        sys.exit(f"peers: {error}")
