"""Speak text, to the speakers, a file or a pipe. Speech starts before the text ends.

examples:
  sayso say "Hello there."
  sayso say -v mine.voice -f book.txt -o book.mp3 --timings book.srt
  fortune | sayso say --rate 1.5 -o - | aplay
"""

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Generator, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from sayso import SaysoError, Speech, Voice
from sayso.formats import sound, textfile
from sayso.formats.atomic import atomic_output
from sayso.runtime.stream import RANGES
from sayso.tools.arguments import add_factor, add_lexicon, add_voice, number
from sayso.tools.messages import warn_of_skipped
from sayso.tools.transcript import Transcript

MAX_SSML_CHARACTERS = 32_000_000  # markup is read whole; plain text has no limit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "text", nargs="*", default=[], metavar="TEXT", help="by default, standard input"
    )
    source.add_argument("-f", "--file", help='a text file, or "-" for standard input')
    parser.add_argument("--ssml", action="store_true", help="the text is SSML")
    add_voice(parser)
    add_lexicon(parser)
    for name, effect in (("rate", "fast"), ("pitch", "high"), ("volume", "loud")):
        add_factor(parser, name, effect)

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
    named = [path for path in (args.file, args.output, args.timings) if path not in (None, "-")]
    if "" in (*named, args.voice, args.lexicon, args.lines_to):
        raise SaysoError("a file's name is empty.")
    if len({os.path.realpath(path) for path in named}) < len(named):
        raise SaysoError("the text, the sound and the timings each need a file of their own.")
    speaker = _Speaker(args)
    if args.text:
        pieces: Iterable[str] = [textfile.from_argument(" ".join(args.text))]
    else:
        pieces = textfile.stream_text("-" if args.file is None else args.file)
    if args.lines_to is None:
        speaker.speak_whole(pieces)
    else:
        speaker.speak_lines(pieces, Path(args.lines_to))
    warn_of_skipped(speaker.n_skipped)


class _Speaker:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args = args
        self._voice = Voice(args.voice, lexicon=args.lexicon, tuning=dict(args.tune))
        self._sample_rate: int = args.sample_rate or self._voice.sample_rate
        self._origin = "" if args.text else textfile.display_name(args.file or "-")
        self.n_skipped = 0

    def speak_whole(self, pieces: Iterable[str]) -> None:
        args = self._args
        if args.timings:
            transcript = Transcript(args.timings, args.cue_words, ssml=args.ssml)
            chunks = transcript.write(self._speak(transcript.record(pieces), self._origin))
        else:
            chunks = self._speak(pieces, self._origin)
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
            self._deliver((chunk.samples for chunk in chunks), str(path))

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
            )
        except SaysoError as error:
            raise SaysoError(f"{origin}: {error}" if origin else error) from error
        for chunk in stream:
            self.n_skipped += chunk.n_skipped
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
