"""List the voices that -v NAME finds: your own, and then those that come with Sayso.

To add one, put NAME.voice in the folder that this command shows.

example:
  sayso voices
"""

import argparse
import json
import os
from typing import Any

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import printable
from sayso.runtime import installed
from sayso.runtime._engine import VoiceHandle
from sayso.tools.arguments import add_json
from sayso.tools.messages import warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_json(parser)


def _describe(name: str, path: str) -> dict[str, Any]:
    voice = VoiceHandle(path)
    return {
        "name": name,
        "language": voice.language_tag,
        "sample_rate": voice.sample_rate,
        "bytes": os.path.getsize(path),
        "bundled": os.path.dirname(path) == installed.BUNDLED_FOLDER,
        "path": path,
    }


def _print_table(voices: list[dict[str, Any]]) -> None:
    width = max((len(voice["name"]) for voice in voices), default=0)
    for voice in voices:
        line = (
            f"{voice['name']:{width}}  {voice['language']:8} {voice['sample_rate'] / 1000:5g} kHz "
            f"{voice['bytes'] / 1e6:6.1f} MB  {'bundled' if voice['bundled'] else 'your own'}"
        )
        print(printable(line))
    print(printable(f"Your own voices go in {installed.user_folder()}"))


def run(args: argparse.Namespace) -> None:
    voices = []
    for name, path in installed.voices().items():
        try:
            voices.append(_describe(name, path))
        except SaysoError as error:  # one bad file does not hide the rest
            warn(str(error))
    if args.json:
        print(json.dumps({"voices": voices, "folder": installed.user_folder()}, indent=2))
    else:
        _print_table(voices)
