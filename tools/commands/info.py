"""Show what is inside a voice.

example:
  sayso info mine.voice --verify
"""

import argparse
import json
import os
from typing import Any

from sayso import Voice
from sayso.builder.codec import describe
from sayso.formats import container, voice_info
from sayso.formats import voice as voice_file
from sayso.formats.textfile import printable
from sayso.runtime import installed
from sayso.runtime._engine import TUNING_NAMES
from sayso.runtime.language import Language
from sayso.runtime.voice import BUNDLED
from sayso.tools.arguments import add_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "voice", nargs="?", default=BUNDLED, metavar="VOICE", help="default: the bundled voice"
    )
    add_json(parser)
    parser.add_argument("--verify", action="store_true", help="check every section's checksum")


def _facts(path: str, verify: bool) -> dict[str, Any]:
    Voice(path).close()
    voice = voice_file.read(path, verify=verify)
    sizes = voice.leaf_sizes
    tuning = dict(zip(TUNING_NAMES, voice.tuning, strict=True))
    tuning |= voice_info.named_tuning(voice.models)
    return {
        "bytes": os.path.getsize(path),
        "format": container.version_of(voice.models),
        "language": Language(path).tag,
        "sample_rate": voice.sample_rate,
        "codec": describe(voice.codec),
        "audio_seconds": round(float(voice.durations_ms.sum()) / 1000, 1),
        "clips": len(voice.clips),
        "units": voice.n_units,
        "leaves": len(sizes),
        "min_units_per_leaf": int(sizes.min()),
        "max_units_per_leaf": int(sizes.max()),
        "about": {key: value for key, value in voice.about.items() if key != "left_out"},
        **({"left_out": lost} if (lost := voice.about.get("left_out")) else {}),
        "tuning": {name: float(f"{value:.4g}") for name, value in tuning.items()},
        "parts": voice_info.describe(voice.models),
        "sections": {name: len(data) for name, data in container.read(path, verify=False).items()},
    }


def _shown(value: Any) -> str:
    return f"{value:,}" if isinstance(value, int) else printable(str(value))


def run(args: argparse.Namespace) -> None:
    facts = _facts(installed.find(args.voice), args.verify)
    if args.json:
        print(json.dumps(facts, indent=2, default=str, skipkeys=True))
        return
    for name, value in facts.items():
        shown = "" if isinstance(value, dict) else _shown(value)
        print(f"{name.replace('_', ' '):22} {shown}".rstrip())
        for part, detail in value.items() if isinstance(value, dict) else ():
            if detail not in ("", []):
                print(f"  {_shown(part):20} {_shown(detail)}")
    if args.verify:
        print("Every checksum is right.")
