"""Show the units chosen for a text: leaf, source clip and times, duration score, and costs.

A join shown as "-" is no join: the unit followed the one above it in the recording, too.

example:
  sayso explain -v mine.voice "The quick brown fox."
"""

import argparse

from sayso.formats import textfile
from sayso.formats import voice as voice_file
from sayso.runtime import installed
from sayso.runtime._engine import COST_ONE, SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.tools.arguments import add_encoding, add_lexicon, add_voice


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT")
    add_voice(parser)
    add_lexicon(parser)
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    path = installed.find(args.voice)
    handle, language = VoiceHandle(path), Language(path)
    lexicon = Lexicon.read(args.lexicon, language, args.encoding) if args.lexicon else None
    choices = SynthHandle(handle, dict(args.tune), lexicon).choose(
        textfile.from_argument(args.text)
    )
    voice = voice_file.read(path, verify=False)
    durations_ms = voice.durations_ms
    names = [textfile.printable(clip) for clip in voice.clips]
    width = max(map(len, ["clip", *names]))
    print(f"phone      leaf    unit  {'clip':{width}}   start     end  duration z  target    join")
    for choice in choices:
        clip, start_ms, tenths = voice.sources[choice["unit"]]
        name = f"{language.phones[choice['phone']].name}.{choice['half'] + 1}"
        join = "-" if choice["is_natural"] else f"{choice['join_cost'] / COST_ONE:.2f}"
        print(
            f"{name:9} {choice['leaf']:5} {choice['unit']:7}  {names[clip]:{width}} "
            f"{start_ms / 1000:7.3f} {(start_ms + durations_ms[choice['unit']]) / 1000:7.3f} "
            f"{tenths / 10:11.1f} {choice['target_cost'] / COST_ONE:7.2f} {join:>7}"
        )
    target, join_total = (choices[name].sum() / COST_ONE for name in ("target_cost", "join_cost"))
    n_natural = choices["is_natural"].sum()
    print(f"{len(choices)} units, {n_natural} run on; target {target:.2f}, join {join_total:.2f}")
