"""The `sayso` command: picks a subcommand, and turns errors into messages and exit codes."""

import argparse
import importlib
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from sayso.formats.errors import SaysoError
from sayso.tools.messages import describe_error, warn

# Only the chosen command's module is imported, so that speaking never loads the builder.
COMMANDS = {
    "say": "speak text",
    "voices": "list the voices that can be chosen by name",
    "words": "print the words or phones that would be spoken",
    "explain": "show the units chosen for a text, and their costs",
    "record": "record your own voice, in the browser",
    "build": "compile recordings into a voice",
    "check": "review the suspect parts of a corpus",
    "shrink": "make a smaller voice from a voice",
    "info": "show what is inside a voice",
    "bench": "measure speed and memory",
    "tradeoff": "measure what size costs in speed and quality",
    "impact": "measure how many sentences a change alters, and what a text covers",
    "listen": "run a listening test in the browser",
    "script": "choose sentences to record",
    "language": "compile a dictionary and phone set for another accent",
    "serve": "serve speech over HTTP or the Wyoming protocol",
}
_EXIT_INTERRUPTED = 130
_EXIT_CLOSED_PIPE = 141
_EXIT_TERMINATED = 143


def _version() -> str:
    from importlib.metadata import version  # slow to load, so only when no command is named

    return f"sayso {version('sayso')}"


def _unwrapped(prog: str) -> argparse.HelpFormatter:
    """argparse checks each argument with a formatter, and is slow to find the terminal's width."""
    return argparse.HelpFormatter(prog, width=sys.maxsize)


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="sayso",
        description="Small, fast, unit-selection text to speech.",
        epilog='example: sayso say "Hello there." -o hello.wav',
        formatter_class=_unwrapped,
    )
    chosen = argv[0] if argv and argv[0] in COMMANDS else None
    parser.add_argument("--version", action="version", version="" if chosen else _version())
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    if chosen:
        module = importlib.import_module(f"sayso.tools.commands.{chosen}")
        command = commands.add_parser(
            chosen, description=module.__doc__, formatter_class=_unwrapped
        )
        command.set_defaults(run=module.run)
        module.add_arguments(command)
        command.formatter_class = argparse.RawDescriptionHelpFormatter
    else:
        for name, summary in COMMANDS.items():
            commands.add_parser(name, help=summary)
    parser.formatter_class = argparse.HelpFormatter
    return parser.parse_args(argv)


def _reopen_closed_streams() -> None:
    """Python leaves a stream that was closed at start-up as None."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def main(argv: Sequence[str] | None = None) -> int:
    _reopen_closed_streams()
    if argv is None:  # as a program; unwinding removes half-written files
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(_EXIT_TERMINATED))
        warnings.showwarning = lambda message, *_, **__: warn(str(message))
    try:
        args = _parse(sys.argv[1:] if argv is None else argv)
        args.run(args)
        sys.stdout.flush()
    except SaysoError as error:
        warn(describe_error(error))
        return 1
    except KeyboardInterrupt:
        return _EXIT_INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output again at exit, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _EXIT_CLOSED_PIPE
    except OSError as error:  # a path that cannot even be looked at, or a full disk
        where = f"{error.filename}: " if error.filename else ""
        warn(f"{where}{error.strerror or error}.")
        return 1
    return 0
