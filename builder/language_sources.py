"""What a voice's language is made from: a language file, or a tag with text and a user's files."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from sayso.builder import workers
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.language.dictionary import CompiledDictionary
from sayso.builder.language.general import compile_language, is_english, read_dictionary
from sayso.builder.options import LanguageOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.formats import container, number_words, phoneset, spelling_text
from sayso.formats.corpus import Corpus
from sayso.formats.dropped import FileError, UnplacedError
from sayso.formats.errors import OptionError
from sayso.formats.language_info import check_tag
from sayso.formats.spelling import SpellingRules
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

_DICTIONARY_CODE = (
    *("builder/language/**/*.py", "builder/language/english/*.txt", "builder/language/cldr/*.gz"),
    *("builder/model/optimiser.py", "builder/model/perceptron.py", "builder/native/learning.c"),
    *("formats/dictionary*.py", "formats/phoneset.py", "formats/textfile.py"),
    # The front end folds its words, and says which of them letter-to-sound gets right.
    *("runtime/src/frontend/**/*.[ch]", "runtime/src/base/*.[ch]", "runtime/language.py"),
)
_MOST_SKIPPED = 0.5  # of a text's letters; with more, it is in another script than the language's


def _compile_dictionary(tag: str, path: Path, text: Sequence[str], encoding: str | None) -> Arrays:
    made = read_dictionary(tag, path, text, encoding=encoding)
    facts = [phoneset.to_text(made.phones or ()), "".join(made.letters), "".join(made.vowels)]
    return {
        "sections": np.frombuffer(container.pack(made.sections), np.uint8),
        "facts": np.array([*facts, made.summary]),
        "is_stressed": np.array(made.is_stressed),
    }


def _dictionary(
    tag: str, path: Path, text: Sequence[str], encoding: str | None
) -> CompiledDictionary:
    try:
        key = digest(code_digest(*_DICTIONARY_CODE), tag, path.read_bytes(), text, encoding)
    except OSError as error:
        raise FileError(path, f"cannot read: {error.strerror}.") from error
    stored = the_cache().fetch(
        key,
        lambda: workers.run(
            "Learning the dictionary", _compile_dictionary, tag, path, text, encoding
        ),
    )
    sections = container.unpack(stored["sections"].tobytes(), str(path))
    phones, letters, vowels, summary = stored["facts"].tolist()
    return CompiledDictionary(
        {name: bytes(data) for name, data in sections.items()},
        phoneset.parse(phones, str(path)) if phones else None,
        frozenset(letters),
        frozenset(vowels),
        bool(stored["is_stressed"]),
        summary,
    )


@dataclass(frozen=True)
class LanguageSources:
    folder: Path
    text: Sequence[str]  # the corpus's, before any was recognised
    options: LanguageOptions
    dictionary: CompiledDictionary | None
    rules: SpellingRules | None
    numbers: number_words.NumberWords | None

    @property
    def leaves_spelling_open(self) -> bool:
        """Whether letters are the phones, and nobody has said how they sound."""
        has_phones = self.dictionary and self.dictionary.phones
        is_other = self.options.tag and not is_english(self.options.tag)
        return bool(is_other) and not (self.rules or has_phones)

    @property
    def notes(self) -> list[str]:
        """What was read of the dictionary, and what was left out."""
        return [f"{self.options.dictionary}: {self.dictionary.summary}"] if self.dictionary else []

    def language(self, text: Sequence[str], rules: SpellingRules | None = None) -> Language:
        if not (tag := self.options.tag):
            return Language(self.options.language)
        try:
            return compile_language(
                tag,
                rules=rules or self.rules,
                dictionary=self.dictionary,
                text=text,
                number_words=self.numbers,
            )
        except UnplacedError as error:
            raise FileError(self.options.rules or self.folder, error.reason) from error

    @cached_property
    def first_guess(self) -> Pronouncer:
        """As far as these and the text alone can tell."""
        language = self.language(self.text)
        # A lexicon may name sounds that only the recordings will show, so it waits for those.
        return Pronouncer(language) if self.leaves_spelling_open else self.pronouncer(language)

    def pronouncer(self, language: Language) -> Pronouncer:
        path, encoding = self.options.lexicon, self.options.encoding
        return Pronouncer(language, Lexicon.read(path, language, encoding) if path else None)


def is_readable(language: Language, text: Sequence[str]) -> bool:
    sample = " ".join(text[:: 1 + len(text) // 100])[:20_000]
    n_read = sum(sum(map(str.isalpha, word.spelling)) for word in language.read(sample))
    return n_read >= (1 - _MOST_SKIPPED) * sum(map(str.isalpha, sample))


def check_pooled_text(corpora: Sequence[Corpus], language: Language) -> None:
    for corpus in corpora:
        if not is_readable(language, [clip.text for clip in corpus.clips if clip.text]):
            raise OptionError(
                '{0}: most of its text cannot be read as "{1}". {pool_with} needs a speaker of '
                "the same language, written in the same script.",
                *(corpus.folder, language.tag),
            )


def read_language(corpus: Corpus, options: LanguageOptions) -> LanguageSources:
    text = [clip.text for clip in corpus.clips if clip.text]
    tag = check_tag(options.tag) if options.tag else ""
    sources = LanguageSources(
        corpus.folder,
        text,
        options,
        rules=spelling_text.read(options.rules, options.encoding) if options.rules else None,
        numbers=number_words.read(options.numbers, options.encoding) if options.numbers else None,
        dictionary=_dictionary(tag, options.dictionary, text, options.encoding)
        if options.dictionary
        else None,
    )
    if not is_readable(language := sources.first_guess.language, text):
        raise OptionError(
            '{0}: most of its text cannot be read as "{1}". Say which language it is in, as in '
            "{language:ru}.",
            *(corpus.folder, language.tag),
        )
    return sources
