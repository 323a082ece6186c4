"""Measures the bundled English through the C reader. Give --text sentences it was not made from."""

import re
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import context

import make
from sayso.builder.language import sources
from sayso.builder.language.compile import compile_english, usable_words
from sayso.formats import atomic, container
from sayso.formats.dictionary import Dictionary, Sounds
from sayso.formats.textfile import read_text
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import FrontEnd, Language, SpokenWord

_WORDS_PER_SECOND = 3.3


def _sounds(words: Sequence[SpokenWord]) -> Sounds:
    return tuple(sound for w in words for sound in zip(w.phones, w.stress, strict=True))


def _report(name: str, right: Sequence[bool]) -> None:
    print(f"{name}: {sum(right) / len(right):.1%} ({sum(right):,} of {len(right):,})")


def letter_to_sound(cmudict: Dictionary, work: Path) -> None:
    """Held-out words, read by languages that lack them. Any listed pronunciation is right."""
    model = make.trained_letter_to_sound(cmudict, work)
    english = replace(sources.read_sources(b"", b""), homographs={})
    held = [w for w in usable_words(cmudict) if context.is_held_out(w) and w in cmudict]
    rest = {word: sounds for word, sounds in cmudict.items() if not context.is_held_out(word)}
    for name, known in (("network alone", {"a": cmudict["a"]}), ("with known parts", rest)):
        sections = compile_english(known, sources.english_phones(), model, english)
        atomic.write_bytes(work / "partial.lang", container.pack(sections))
        language = Language(work / "partial.lang")
        said = {word: _sounds(language.read(word)) for word in held}
        bare = [[p for p, _ in said[w]] in [[p for p, _ in s] for s in cmudict[w]] for w in held]
        _report(f"held-out words, {name}, stress aside", bare)
        _report(f"held-out words, {name}, with stress", [said[w] in cmudict[w] for w in held])


def coverage(language: Language, cmudict: Dictionary) -> None:
    words = [word for word in cmudict if re.fullmatch("[a-z']+", word)]
    _report("CMUdict's words as listed", [_sounds(language.read(w)) in cmudict[w] for w in words])


def homographs(language: Language, folder: Path) -> None:
    readings = sources.read_sources(b"", b"").homographs
    labelled = context.encyclopedia_sentences(folder)
    counts = Counter((i.word, i.reading) for i in labelled if not context.is_held_out(i.sentence))
    right, commoner = [], []
    for item in (item for item in labelled if context.is_held_out(item.sentence)):
        start = len(item.sentence.encode()[: item.start].decode())
        said = _sounds([word for word in language.read(item.sentence) if word.start == start])
        right.append(said == readings[item.word][item.reading].sounds)
        commoner.append(item.reading == max(range(3), key=lambda n: counts[item.word, n]))
    _report("held-out homographs", right)
    _report("  always the commoner reading", commoner)


def breaks(language: Language, text: Sequence[str]) -> None:
    """With the commas taken out, do the predicted breaks fall where they stood?"""
    predicted, by_rule, found = [], [], []
    for sentence in text:
        written, words = language.read(sentence), language.read(sentence.replace(", ", " "))
        if "," not in sentence or len(written) != len(words):
            continue
        for at in range(4, len(words) - 4):
            is_comma = written[at].boundary == lib.SAYSO_BOUNDARY_COMMA
            is_break = words[at].boundary == lib.SAYSO_BOUNDARY_MINOR
            predicted += [is_comma] * is_break
            found += [is_break] * is_comma
            by_rule += [is_comma] * (not words[at].word_class and words[at + 1].word_class > 1)
    _report("predicted breaks that fall on a removed comma", predicted)
    _report("  breaks before every function word that follows a content word", by_rule)
    _report("removed commas found", found)


def speed(language: Language, text: Sequence[str]) -> None:
    reader, data = FrontEnd(language), "\n".join(text).encode()
    words, times = ffi.new("sayso_word[]", 256), []
    for _ in range(7):
        started, n_words = time.process_time(), 0
        lib.sayso_text_reset(reader.handle)
        lib.sayso_text_feed(reader.handle, data, len(data))
        lib.sayso_text_finish(reader.handle)
        while count := lib.sayso_text_pull(reader.handle, words, len(words)):
            n_words += count
        times.append((time.process_time() - started) / n_words)
    word_us = sorted(times)[len(times) // 2] * 1e6
    print(f"CPU: {word_us:.1f} µs a word, {word_us * _WORDS_PER_SECOND / 1000:.3f} ms a second")


def main() -> None:
    parser = make.arguments(__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the dictionary's figures")
    args = parser.parse_args()
    language, text = Language(), read_text(args.text).splitlines()
    print(f"in a voice: {sum(map(len, language.sections.values())):,} bytes")
    speed(language, text)
    homographs(language, args.homographs)
    breaks(language, text)
    if not args.quick:
        cmudict = make.read_cmudict(args.cmudict)
        letter_to_sound(cmudict, args.work)
        coverage(language, cmudict)


if __name__ == "__main__":
    main()
