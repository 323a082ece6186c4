"""Measure a voice's speed, memory and search cost, on one thread, from text to samples.

With --peers, the installed Flite and eSpeak NG libraries take turns with it in the same process,
if they speak its language. With --say, so does the `sayso say` command, as a new process.

example:
  sayso bench -v mine.voice -f sentences.txt --peers
"""

import argparse
import json
from dataclasses import asdict
from typing import Any

from sayso.builder.preselect.default_text import default_sentences
from sayso.builder.script.sentences import read_sentences
from sayso.formats import voice as voice_file
from sayso.runtime import installed
from sayso.runtime._native import lib
from sayso.runtime.language import Language
from sayso.tools.arguments import add_encoding, add_json, add_voice, number
from sayso.tools.bench.command import SayCommand
from sayso.tools.bench.measure import Sayso, measure_speed
from sayso.tools.bench.peers import installed_peers
from sayso.tools.messages import warn

_DEFAULT_SENTENCES = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_voice(parser)
    add = parser.add_argument
    add("-f", "--file", metavar="TEXT", help="a sentence on each line (default: made-up ones)")
    add("--peers", action="store_true", help="also time Flite and eSpeak NG")
    add("--say", action="store_true", help="also time `sayso say`: its start, and a book")
    add(
        "--passes",
        type=number(int, 1),
        default=3,
        metavar="N",
        help="keep the best of N (default: 3)",
    )
    add_encoding(parser)
    add_json(parser)


def _print_table(report: dict[str, Any]) -> None:
    print(f"{report['sentences']:,} sentences, {report['speech_seconds']:,.0f} s of speech")
    print("engine        CPU ms a second  real-time factor  against Sayso  first audio ms      MB")
    for name, row in {"sayso": report, **report["peers"]}.items():
        size = f"{row['bytes'] / 1e6:.2f}" if row["bytes"] else "-"
        print(
            f"{name:13} {1000 * row['rtf']:15.3f} {row['rtf']:17.6f} "
            f"{row['rtf'] / report['rtf']:13.2f}x {row['first_audio_ms']:15.3f} {size:>7}"
        )
    print(
        f"Mean search cost {report['mean_cost']:.1f}; opens in {report['open_ms']:.2f} ms; "
        f"{report['synthesiser_bytes'] / 1000:.0f} KB a synthesiser; {report['kernels']} kernels"
    )
    if say := report.get("say"):
        rows = {"the library": report, **report["peers"]}
        ratios = ", ".join(f"{say['rtf'] / row['rtf']:.2f}x {name}" for name, row in rows.items())
        print(f"`sayso say` to a file: {1000 * say['rtf']:.3f} CPU ms a second, {ratios}")
        print(
            f"A new `sayso say` to its first sample: {say['first_audio_ms']:.1f} ms, "
            f"{say['first_audio_ms'] / say['python_ms']:.1f}x `python -c pass`"
        )


def run(args: argparse.Namespace) -> None:
    path = installed.find(args.voice)
    ours, tag = Sayso(path, dict(args.tune)), Language(path).tag
    if args.file:
        sentences = read_sentences(args.file, args.encoding)
    else:
        sentences = default_sentences(voice_file.read(path, verify=False), _DEFAULT_SENTENCES)
    peers = installed_peers(tag) if args.peers else []
    if args.peers and not peers:
        warn(f'no installed peer speaks "{tag}". Debian has them as libflite1 and libespeak-ng1.')
    engines, command = [ours, *peers], {}
    if args.say:
        [trial] = measure_speed([ours], sentences, 1)
        say = SayCommand(path, dict(args.tune), sentences, trial.speech_seconds)
        own_speed, *speeds = measure_speed(engines, sentences, args.passes, say.run_pass)
        command["say"] = asdict(say.best)
    else:
        own_speed, *speeds = measure_speed(engines, sentences, args.passes)
    report = {
        **asdict(own_speed),
        "mean_cost": ours.mean_cost(sentences),
        "sentences": len(sentences),
        "bytes": ours.n_bytes,
        "open_ms": ours.open_ms(),
        "synthesiser_bytes": lib.sayso_synth_bytes(),
        "kernels": ours.kernels,
        "peers": {
            peer.name: {**asdict(speed), "bytes": peer.n_bytes}
            for peer, speed in zip(peers, speeds, strict=True)
        },
        **command,
    }
    if args.json:
        print(json.dumps(report, indent=2))
    else:
        _print_table(report)
