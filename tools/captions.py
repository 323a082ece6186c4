"""Writes a file of timings, matching each spoken word with the text that it came from."""

import html
import re
from collections.abc import Generator, Iterable, Iterator

from sayso import Speech, Word
from sayso.formats import timings
from sayso.formats.atomic import atomic_output
from sayso.formats.timings import Timing

_MAX_PUNCTUATION = 16  # characters kept on each side of a word
_BEFORE = re.compile(r"[^\w\s]*\Z")
_AFTER = re.compile(r"[^\w\s]*")
_TAG = re.compile(r"<[^>]*>|^[^<]*>|<[^>]*\Z")
_HTML_TAG = re.compile(r'</?[a-zA-Z][^<>]*(>|\Z)|^[^<]*">')  # between words, so it was not read


class Captions:
    """Holds only the text that has been fed and not yet spoken, so that a book needs no more."""

    def __init__(self, path: str, cue_words: int, *, ssml: bool) -> None:
        self._path, self._format = path, timings.format_of(path)
        self._cue_words, self._ssml = cue_words, ssml
        self._held = ""
        self._held_start = self._shown_end = 0

    def record(self, pieces: Iterable[str]) -> Iterator[str]:
        """Pass `pieces` on to be spoken."""
        for piece in pieces:
            self._held = self._held[self._shown_end - self._held_start :] + piece
            self._held_start = self._shown_end
            yield piece

    def write(self, chunks: Iterable[Speech]) -> Generator[Speech, None, None]:
        """Pass `chunks` on to be heard. The file appears once they have all passed."""
        group: list[Word] = []  # the spoken words of one written word
        end = sample_rate = 0
        with atomic_output(self._path, durable=False) as stream:
            writer = timings.TimingsWriter(stream, self._format, self._cue_words)
            for chunk in chunks:
                sample_rate = chunk.sample_rate
                for word in chunk.words:
                    if group and word.text_start >= end:
                        writer.add(self._timing(group, end, word.text_start, sample_rate))
                        group = []
                    group.append(word)
                    end = max(end, word.text_end)
                yield chunk
            if group:
                writer.add(self._timing(group, end, end + _MAX_PUNCTUATION, sample_rate))
            writer.finish()

    def _slice(self, start: int, end: int) -> str:
        return self._held[max(start - self._held_start, 0) : max(end - self._held_start, 0)]

    def _plain(self, text: str) -> str:
        return html.unescape(_TAG.sub("", text)) if self._ssml else text

    def _between_words(self, text: str) -> str:
        return self._plain(text) if self._ssml else _HTML_TAG.sub("", text)

    def _timing(self, group: list[Word], end: int, next_start: int, rate: int) -> Timing:
        start = min(word.text_start for word in group)
        spoken = " ".join(word.spelling for word in group if word.spelling)
        text = self._plain(self._slice(start, end))
        before = self._slice(max(start - _MAX_PUNCTUATION, self._shown_end), start)
        after = self._slice(end, min(end + _MAX_PUNCTUATION, next_start))
        opening = _BEFORE.findall(self._between_words(before))[0]
        closing = _AFTER.findall(self._between_words(after))[0]
        space = "" if start - len(opening) == self._shown_end else " "
        self._shown_end = end + len(closing)
        caption = space + opening + (text or spoken) + closing
        return Timing(
            text, spoken, group[0].start / rate, group[-1].end / rate, start, end, caption
        )
