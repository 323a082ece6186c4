"""Serve speech: OpenAI's POST /v1/audio/speech and, with --wyoming, Home Assistant's protocol.

With no -v, it serves all that `sayso voices` lists. A request picks a voice by its file's name,
less the suffix; any other name gets the first voice.

A voice whose file is replaced is picked up. There is no TLS, and Wyoming has no password, so name
a --host only on a network that you trust.

examples:
  sayso serve
  sayso serve -v mine.voice -v other.voice --wyoming --zeroconf --host 0.0.0.0
  SAYSO_API_KEY=secret sayso serve --allow-origin https://chat.example.org
"""

import argparse
import asyncio
import contextlib
import ipaddress
import os
import signal
import sys
import warnings
from contextlib import AbstractAsyncContextManager
from pathlib import Path
from urllib.parse import urlsplit

from sayso import SaysoError
from sayso.runtime import installed
from sayso.runtime.notices import UnreadableTextWarning
from sayso.tools.arguments import (
    add_address,
    add_factor,
    add_lexicon,
    add_tuning,
    argument_type,
    port_number,
)
from sayso.tools.messages import cannot_listen, tell, url_host, warn
from sayso.tools.serve.service import Service
from sayso.tools.serve.voices import ServedVoice

_WYOMING_PORT = 10200
_KEY_VARIABLE = "SAYSO_API_KEY"
_IMPLIED_PORTS = {"http": 80, "https": 443}


def _origin(text: str) -> str:
    """As a browser writes it."""
    if text == "*":
        return text
    url = urlsplit(text.strip())
    if not url.scheme or not url.hostname or "*" in url.hostname or url.path.strip("/"):
        raise ValueError(f"{text!r} is not an origin, such as https://example.org:8080, or *")
    port = "" if url.port in (None, _IMPLIED_PORTS.get(url.scheme)) else f":{url.port}"
    return f"{url.scheme}://{url_host(url.hostname.encode('idna').decode())}{port}"


def _key(text: str) -> str:
    # An unset shell variable must not leave the server open.
    if not (key := text.strip()):
        raise ValueError(f"the key, from here or from {_KEY_VARIABLE}, is empty")
    return key


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_address(parser, 8000)
    parser.add_argument(
        "--api-key",
        type=argument_type(_key),
        default=os.environ.get(_KEY_VARIABLE),
        metavar="KEY",
        help=f"ask HTTP clients for this key; default: ${_KEY_VARIABLE}, or none",
    )
    parser.add_argument(
        "--allow-origin",
        type=argument_type(_origin),
        action="append",
        default=[],
        metavar="ORIGIN",
        help="let web pages from here call the server; may be repeated; * for any",
    )
    parser.add_argument(
        "--wyoming",
        type=port_number,
        nargs="?",
        const=_WYOMING_PORT,
        metavar="PORT",
        help=f"serve the Wyoming protocol too (default port: {_WYOMING_PORT})",
    )
    parser.add_argument(
        "--zeroconf",
        nargs="?",
        const="",
        metavar="NAME",
        help="serve Wyoming, and announce it so that Home Assistant finds it",
    )
    parser.add_argument("-v", "--voice", action="append", help="a file or a name; may be repeated")
    add_lexicon(parser)
    add_factor(parser, "rate", "fast, for requests that name no speed")
    add_tuning(parser)


def _open_voices(args: argparse.Namespace) -> dict[str, ServedVoice]:
    voices: dict[str, ServedVoice] = {}
    for path in (Path(installed.find(voice)) for voice in args.voice or [None]):
        if path.stem in voices:
            raise SaysoError(f'{path}: another voice is already called "{path.stem}"; rename one.')
        voices[path.stem] = ServedVoice(path, args.lexicon, dict(args.tune))
    for name, file in ({} if args.voice else installed.voices()).items():
        try:
            if name not in voices:
                voices[name] = ServedVoice(Path(file), args.lexicon, dict(args.tune))
        except SaysoError as error:  # nobody asked for this one, so the rest are still served
            warn(f'{error} The voice "{name}" is left out.')
    return voices


def run(args: argparse.Namespace) -> None:
    voices = _open_voices(args)
    if args.zeroconf is not None and args.wyoming is None:
        args.wyoming = _WYOMING_PORT
    with warnings.catch_warnings(action="ignore", category=UnreadableTextWarning):
        asyncio.run(_serve(Service(voices.values(), args.rate), args))  # which tells the client


async def _serve(service: Service, args: argparse.Namespace) -> None:
    try:
        from sayso.tools.serve import access, openai_api

        if args.wyoming is not None:
            from sayso.tools.serve import wyoming_api
        if args.zeroconf is not None:
            from sayso.tools.serve import discovery
    except ModuleNotFoundError as error:
        raise SaysoError(
            f"serving needs {error.name}. In Sayso's folder, run: pip install '.[serve]'"
        ) from error
    stopping = asyncio.Event()
    if sys.platform != "win32":
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopping.set)
    async with contextlib.AsyncExitStack() as running:

        async def start(server: AbstractAsyncContextManager[int], port: int, url: str) -> int:
            try:
                port = await running.enter_async_context(server)
            except (OSError, UnicodeError) as error:
                raise cannot_listen(args.host, port, error) from error
            tell(f"Serving {', '.join(service.voices)} at {url.format(url_host(args.host), port)}")
            return port

        rules = access.Access(args.api_key, args.allow_origin)
        http = openai_api.listening(service, args.host, args.port, rules)
        await start(http, args.port, "http://{}:{}/v1")
        if args.wyoming is not None:
            wyoming = wyoming_api.listening(service, args.host, args.wyoming)
            port = await start(wyoming, args.wyoming, "tcp://{}:{}")
            if args.api_key:
                warn("Wyoming has no passwords, so its port is open without the API key.")
        if args.zeroconf is not None:
            announcing = discovery.announcing(args.zeroconf, args.host, port)
            name, address = await running.enter_async_context(announcing)
            tell(f"Announced as {name} at {address}")
            if ipaddress.ip_address(address).is_loopback:
                warn("only this machine can find it. For others, add --host 0.0.0.0.")
        await stopping.wait()
