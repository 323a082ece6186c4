"""The default usage text of a language other than English: made up from the transcripts' words.

The transcripts themselves would not do, since each of them would choose its own recording.
"""

import lzma
import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from sayso.builder.align.alignment import Utterance
from sayso.formats.errors import SaysoError

SECTION = "vocabulary"
_MAX_WORDS = 4000  # about 15 kB of the voice
_MAX_BYTES = 1 << 20
_OVERLAP = 2  # letters that two words share where they are spliced
_SENTENCE_LETTERS = (12, 48)  # as long to speak as English's default text, whatever the words
_COMMA_SHARE = 0.06


def vocabulary_sections(utterances: Sequence[Utterance]) -> dict[str, bytes]:
    """A line for each count: the count, how many words have it, and those there is room for."""
    counts: Counter[str] = Counter()
    for transcript in (utterance.transcript for utterance in utterances):
        spans = dict.fromkeys((word.start, word.end) for word in transcript.words)
        written = ((transcript.clip.text or "")[start:end].split() for start, end in spans)
        counts.update(word for words in written for word in words)
    ranked = sorted(counts)
    random.Random(0).shuffle(ranked)
    ranked.sort(key=counts.__getitem__, reverse=True)
    by_count = defaultdict(list)
    for word in ranked[:_MAX_WORDS]:
        by_count[counts[word]].append(word)
    n_words = Counter(counts.values())
    return {SECTION: pack((n, n_words[n], words) for n, words in by_count.items())}


def pack(groups: Iterable[tuple[int, int, Sequence[str]]]) -> bytes:
    lines = (f"{count} {n_words} {' '.join(sorted(words))}" for count, n_words, words in groups)
    return lzma.compress("\n".join(lines).encode(errors="replace"))


def _read(section: bytes | memoryview) -> list[tuple[int, int, list[str]]]:
    try:
        text = lzma.LZMADecompressor().decompress(section, _MAX_BYTES).decode()
        rows = [line.split() for line in text.split("\n")]
        return [(int(count), int(n), [first, *rest]) for count, n, first, *rest in rows]
    except (lzma.LZMAError, ValueError) as error:
        raise SaysoError("The voice's vocabulary is damaged; copy or build it again.") from error


def common_words(section: bytes) -> list[str]:
    return [word for _, _, words in _read(section) for word in words]


def shortened(section: bytes, max_bytes: float) -> bytes:
    """In about `max_bytes`, with fewer of the words that have each count."""
    step = math.ceil(len(section) / max_bytes)
    return pack((count, n_words, words[::step]) for count, n_words, words in _read(section))


def endless_sentences(section: bytes | memoryview) -> Iterator[str]:
    """Always the same ones. Words come as often as they did, but for those that came least.

    These stand for the words that never came (Good and Turing), so each is spliced to another.
    """
    groups, rng = _read(section), random.Random(0)
    totals = list(accumulate(count * n_words for count, n_words, _ in groups))
    endings = defaultdict(list)
    for word in (word for _, _, words in groups for word in words):
        for at in range(1, len(word) - _OVERLAP):
            endings[word[at : at + _OVERLAP]].append(word[at:])

    def draw() -> str:
        [group] = rng.choices(groups, cum_weights=totals)
        word = rng.choice(group[2])
        if group is groups[-1] and len(word) > _OVERLAP + 1:
            at = rng.randrange(1, len(word) - _OVERLAP)
            word = word[:at] + rng.choice(endings[word[at : at + _OVERLAP]])
        return word + "," * (rng.random() < _COMMA_SHARE)

    while True:
        words, n_letters = [draw()], rng.randint(*_SENTENCE_LETTERS)
        while sum(map(len, words)) < n_letters:
            words.append(draw())
        yield " ".join(words).rstrip(",") + "."
