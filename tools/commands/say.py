"""Speak text, to the speakers, a file or a pipe. Speech starts before the text ends.

examples:
  sayso say "Hello there."
  sayso say -v mine.voice -f book.txt -o book.mp3 --timings book.srt
  fortune | sayso say --rate 1.5 -o - | aplay
  tail -f alerts.log | sayso say --line-by-line
"""

import argparse
import contextlib
import io
import sys
from collections.abc import Generator, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from sayso import SaysoError, Speech, Voice
from sayso.formats import sound, textfile
from sayso.formats.atomic import atomic_output, check_outputs
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.runtime.stream import RANGES
from sayso.runtime.voice import BUNDLED
from sayso.tools import text_options
from sayso.tools.arguments import add_factor, add_voice, number
from sayso.tools.captions import Captions

MAX_SSML_CHARACTERS = 32_000_000  # markup is read whole; plain text has no limit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "text", nargs="*", default=[], metavar="TEXT", help="by default, standard input"
    )
    source.add_argument("-f", "--file", help='a text file, or "-" for standard input')
    add_voice(parser)
    for name, effect in (("rate", "fast"), ("pitch", "high"), ("volume", "loud")):
        add_factor(parser, name, effect)
    text_options.add_arguments(parser)

    output = parser.add_argument_group("output (by default, the speakers)")
    place = output.add_mutually_exclusive_group()
    place.add_argument(
        "-o", "--output", metavar="OUT", help='a sound file, or "-" for standard output'
    )
    place.add_argument(
        "--lines-to", metavar="DIR", help="write 0001.wav, 0002.wav... one for each line"
    )
    output.add_argument(
        "--format", choices=sound.FORMATS, help="default: what OUT's suffix names, or wav"
    )
    output.add_argument(
        "--sample-rate",
        type=number(int, *RANGES["sample_rate"]),
        metavar="HZ",
        help="8000 to 48000; default: the voice's own",
    )
    output.add_argument(
        "--timings", metavar="FILE", help="write each word's times, as .srt, .vtt or .json"
    )
    output.add_argument(
        "--cue-words",
        type=number(int, 1, 100),
        default=1,
        metavar="N",
        help="most words in one subtitle (default: 1)",
    )


def run(args: argparse.Namespace) -> None:
    if args.timings and args.lines_to is not None:
        raise SaysoError("--timings goes with one sound file, not with --lines-to.")
    if "" in (args.file, args.output, args.timings, args.voice, args.lexicon, args.lines_to):
        raise SaysoError("a file's name is empty.")
    check_outputs([args.output, args.timings], _inputs(args))
    speaker = _Speaker(args)
    if args.text:
        pieces: Iterable[str] = [textfile.from_argument(" ".join(args.text))]
    else:
        pieces = textfile.stream_text(args.file or "-", encoding=args.encoding)
    with speaker.tally.reporting():
        if args.lines_to is None:
            speaker.speak_whole(pieces)
        else:
            speaker.speak_lines(pieces, Path(args.lines_to))


def _inputs(args: argparse.Namespace) -> list[str | Path | None]:
    return [None if args.text else args.file or "-", args.voice or BUNDLED, args.lexicon]


class _Speaker:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args = args
        lexicon = args.lexicon
        if lexicon and args.encoding:
            lexicon = Lexicon.read(lexicon, Language(args.voice or BUNDLED), args.encoding)
        self._voice = Voice(args.voice, lexicon=lexicon, tuning=dict(args.tune))
        self._sample_rate: int = args.sample_rate or self._voice.sample_rate
        self._origin = "" if args.text else textfile.display_name(args.file or "-")
        self._inputs = _inputs(args)
        self.tally = text_options.Tally(self._voice.language, self._origin)

    def speak_whole(self, pieces: Iterable[str]) -> None:
        args = self._args
        if args.timings:
            captions = Captions(args.timings, args.cue_words, ssml=args.ssml)
            chunks = captions.write(self._speak_some(captions.record(pieces)))
        else:
            chunks = self._speak_some(pieces)
        with contextlib.closing(chunks):
            self._deliver((chunk.samples for chunk in chunks), args.output)

    def speak_lines(self, pieces: Iterable[str], folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SaysoError(f"{folder}: cannot make the folder: {error.strerror}.") from error
        for count, line in enumerate(_lines(pieces), 1):
            chunks = self._speak([line], f"{self._origin or 'TEXT'}, line {count}")
            path = folder / f"{count:04}.{self._args.format or 'wav'}"
            check_outputs([path], self._inputs)
            self._deliver((chunk.samples for chunk in chunks), str(path))
        self.tally.check()

    def _speak_some(self, pieces: Iterable[str]) -> Generator[Speech, None, None]:
        """Fails before any file takes its place, if none of the text can be read."""
        yield from self._speak(pieces, self._origin)
        self.tally.check()

    def _speak(self, pieces: Iterable[str], origin: str) -> Generator[Speech, None, None]:
        args = self._args
        if args.ssml:
            pieces = [markup := _whole(pieces, origin)]
            if not markup.strip():
                return
        try:
            stream = self._voice.stream(
                pieces,
                rate=args.rate,
                pitch=args.pitch,
                volume=args.volume,
                sample_rate=self._sample_rate,
                ssml=args.ssml,
                **text_options.keywords(args),
            )
        except SaysoError as error:
            raise SaysoError(f"{origin}: {error}" if origin else error) from error
        for chunk in stream:
            self.tally.add(len(chunk.phones), chunk.n_skipped)
            yield chunk

    def _deliver(self, chunks: Iterable[sound.Samples], path: str | None) -> None:
        if path is None:
            from sayso.tools.playback import play

            return play(chunks, self._sample_rate)
        encoder = sound.new_encoder(self._args.format or sound.format_of(path), self._sample_rate)
        with _standard_output() if path == "-" else atomic_output(path, durable=False) as stream:
            sound.write_sound(stream, chunks, encoder)


@contextlib.contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    if sys.stdout.isatty():
        raise SaysoError("standard output is a terminal; pipe the sound on, or use -o FILE.")
    try:
        # A buffer of its own, so that Python does not try a failed write again at exit.
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise SaysoError(f"standard output: cannot write: {error.strerror}.") from error


def _whole(pieces: Iterable[str], origin: str) -> str:
    text = io.StringIO()
    for piece in pieces:
        text.write(piece)
        if text.tell() > MAX_SSML_CHARACTERS:
            raise SaysoError(f"{origin}: SSML is limited to {MAX_SSML_CHARACTERS:,} characters.")
    return text.getvalue()


def _lines(pieces: Iterable[str]) -> Iterator[str]:
    begun: list[str] = []
    for piece in pieces:
        *ends, rest = piece.split("\n")
        for end in ends:
            yield "".join([*begun, end])
            begun = []
        begun.append(rest)
    if last := "".join(begun):
        yield last
