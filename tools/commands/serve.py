"""Serve speech: OpenAI's POST /v1/audio/speech and, with --wyoming, Home Assistant's protocol.

A request picks a voice by its file's name, less the suffix; any other name gets the first voice.
There is no password, so name a --host only on a network that you trust.

examples:
  sayso serve
  sayso serve -v mine.voice -v other.voice --wyoming --host 0.0.0.0
"""

import argparse
import asyncio
import contextlib
import signal
import sys
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.runtime.voice import BUNDLED
from sayso.tools.arguments import add_address, add_factor, add_lexicon, add_tuning, port_number
from sayso.tools.messages import cannot_listen, tell, url_host
from sayso.tools.serve.service import Service


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_address(parser, 8000)
    parser.add_argument(
        "--wyoming",
        type=port_number,
        nargs="?",
        const=10200,
        metavar="PORT",
        help="serve the Wyoming protocol too (default port: 10200)",
    )
    parser.add_argument(
        "-v", "--voice", action="append", help="may be repeated; default: the bundled voice"
    )
    add_lexicon(parser)
    add_factor(parser, "rate", "fast, for requests that name no speed")
    add_tuning(parser)


def run(args: argparse.Namespace) -> None:
    voices: dict[str, Voice] = {}
    for path in args.voice or [BUNDLED]:
        if (name := Path(path).stem) in voices:
            raise SaysoError(f'{path}: another voice is already called "{name}"; rename one.')
        voices[name] = Voice(path, lexicon=args.lexicon, tuning=dict(args.tune))
    asyncio.run(_serve(Service(voices, args.rate), args))


async def _serve(service: Service, args: argparse.Namespace) -> None:
    try:
        from sayso.tools.serve import openai_api, wyoming_api
    except ModuleNotFoundError as error:
        raise SaysoError(
            f"serving needs {error.name}. In Sayso's folder, run: pip install '.[serve]'"
        ) from error
    servers = [(openai_api.listening, args.port, "http://{}:{}/v1")]
    if args.wyoming is not None:
        servers.append((wyoming_api.listening, args.wyoming, "tcp://{}:{}"))
    stopping = asyncio.Event()
    if sys.platform != "win32":
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopping.set)
    async with contextlib.AsyncExitStack() as running:
        for listening, port, address in servers:
            try:
                port = await running.enter_async_context(listening(service, args.host, port))
            except (OSError, UnicodeError) as error:
                raise cannot_listen(args.host, port, error) from error
            url = address.format(url_host(args.host), port)
            tell(f"Serving {', '.join(service.voices)} at {url}")
        await stopping.wait()
