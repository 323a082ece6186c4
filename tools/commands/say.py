"""Speak text, to the speakers, a file or a pipe. Speech starts before the text ends.

examples:
  sayso say "Hello there."
  sayso say -v man "Hello there."
  sayso say -v mine.voice -f book.txt -o book.mp3 --timings book.srt
  fortune | sayso say --rate 1.5 -o - | aplay
  tail -f alerts.log | sayso say --line-by-line
"""

import argparse
import contextlib
import functools
import io
import os
import sys
from collections.abc import Generator, Iterable, Iterator
from typing import TYPE_CHECKING, BinaryIO

# A screen reader may start this command for each utterance, so plain text loads only these. A test
# keeps the slow modules out of them.
from sayso.formats import sound, textfile
from sayso.formats.atomic import atomic_output, check_outputs
from sayso.formats.errors import SaysoError
from sayso.runtime import controls, installed
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.plain import PlainSpeech
from sayso.tools import text_options
from sayso.tools.arguments import add_factor, add_voice, number
from sayso.tools.messages import warn

if TYPE_CHECKING:
    from sayso import Speech, Voice
    from sayso.runtime.lexicon import Lexicon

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
        type=number(int, *controls.RANGES["sample_rate"]),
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
    args.voice = installed.find(args.voice)
    check_outputs([args.output, args.timings], _inputs(args))
    speaker = _Speaker(args)
    if args.text:
        _warn_of_file_name(args.text)
        pieces: Iterable[str] = [textfile.from_argument(" ".join(args.text))]
    else:
        pieces = textfile.stream_text(args.file or "-", encoding=args.encoding)
    with speaker.tally.reporting():
        if args.lines_to is None:
            speaker.speak_whole(pieces)
        else:
            speaker.speak_lines(pieces, args.lines_to)


def _warn_of_file_name(words: list[str]) -> None:
    """A word with no suffix is seldom meant as a file, even if one has that name."""
    if len(words) == 1 and os.path.splitext(words[0])[1][1:] and os.path.isfile(words[0]):
        warn(f"saying the name {words[0]!r}. To read that file aloud, put -f before it.")


def _inputs(args: argparse.Namespace) -> list[str | None]:
    return [None if args.text else args.file or "-", args.voice, args.lexicon]


def _read_lexicon(args: argparse.Namespace) -> "Lexicon":
    from sayso.runtime.language import Language
    from sayso.runtime.lexicon import Lexicon

    return Lexicon.read(args.lexicon, Language(args.voice), args.encoding)


class _Speaker:
    def __init__(self, args: argparse.Namespace) -> None:
        self._args, self._handle, self._tuning = args, VoiceHandle(args.voice), dict(args.tune)
        if self._tuning:
            SynthHandle(self._handle, self._tuning)  # a wrong one is reported before any output
        self._lexicon = _read_lexicon(args) if args.lexicon else None
        self._factors = {name: getattr(args, name) for name in controls.FACTORS}
        self._sample_rate: int = args.sample_rate or self._handle.sample_rate
        self._origin = "" if args.text else textfile.display_name(args.file or "-")
        self.tally = text_options.Tally(self._handle.language_tag, self._origin)

    def speak_whole(self, pieces: Iterable[str]) -> None:
        chunks = self._captioned(pieces) if self._args.timings else self._checked(pieces)
        with contextlib.closing(chunks):
            self._deliver(chunks, self._args.output)

    def speak_lines(self, pieces: Iterable[str], folder: str) -> None:
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise SaysoError(f"{folder}: cannot make the folder: {error.strerror}.") from error
        for count, line in enumerate(_lines(pieces), 1):
            path = os.path.join(folder, f"{count:04}.{self._args.format or 'wav'}")
            check_outputs([path], _inputs(self._args))
            self._deliver(self._samples([line], f"{self._origin or 'TEXT'}, line {count}"), path)
        self.tally.check()

    def _checked(self, pieces: Iterable[str]) -> Generator[sound.Chunk, None, None]:
        """Fails before any file takes its place, if none of the text can be read."""
        yield from self._samples(pieces, self._origin)
        self.tally.check()

    def _captioned(self, pieces: Iterable[str]) -> Generator[sound.Chunk, None, None]:
        from sayso.tools.captions import Captions

        def checked() -> Iterator["Speech"]:
            yield from self._stream(captions.record(pieces), self._origin)
            self.tally.check()

        captions = Captions(self._args.timings, self._args.cue_words, ssml=self._args.ssml)
        with contextlib.closing(captions.write(checked())) as chunks:
            yield from (chunk.samples for chunk in chunks)

    def _samples(self, pieces: Iterable[str], origin: str) -> Iterator[sound.Chunk]:
        if self._args.ssml:
            yield from (chunk.samples for chunk in self._stream(pieces, origin))
            return
        synth = SynthHandle(self._handle, self._tuning, self._lexicon)
        synth.set_controls(self._factors, self._sample_rate)
        speech = PlainSpeech(synth, controls.text_options(**text_options.keywords(self._args)))
        yield from speech.speak(pieces)
        self.tally.add(speech.n_phones, speech.n_skipped)

    @functools.cached_property
    def _voice(self) -> "Voice":
        from sayso import Voice

        return Voice(self._args.voice, lexicon=self._lexicon, tuning=self._tuning)

    def _stream(self, pieces: Iterable[str], origin: str) -> Iterator["Speech"]:
        args = self._args
        if args.ssml:
            pieces = [markup := _whole(pieces, origin)]
            if not markup.strip():
                return
        options = self._factors | text_options.keywords(args)
        try:
            stream = self._voice.stream(
                pieces, sample_rate=self._sample_rate, ssml=args.ssml, **options
            )
        except SaysoError as error:
            raise SaysoError(f"{origin}: {error}" if origin else error) from error
        for chunk in stream:
            self.tally.add(len(chunk.phones), chunk.n_skipped)
            yield chunk

    def _deliver(self, chunks: Iterable[sound.Chunk], path: str | None) -> None:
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
