"""What is to be read: the shipped English script, or one chosen from the user's own text."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from sayso.builder.language.general import compile_language, is_english
from sayso.builder.language_sources import is_readable
from sayso.builder.script.plan import ScriptOptions, plan_script
from sayso.builder.script.sentences import read_script_text, split_sentences
from sayso.formats.errors import SaysoError
from sayso.runtime.language import Language

MAX_CHARACTERS = 300  # of a prompt: about twenty seconds
MAX_SENTENCES = 1200  # about an hour
GAP_SECONDS = 6.0  # between takes: to read the next over, to breathe, and now and then to retake
_WHOLE_SCRIPT = 100  # so few sentences will all be recorded, and keep their order
_UNLISTABLE = re.compile(r"[|\x00-\x1f\x7f-\x9f\ufeff\ud800-\udfff]")


def tidy(text: str) -> str:
    """As a line of the listing can hold it, and will give it back."""
    text = re.sub('"+', '"', _UNLISTABLE.sub(" ", text))
    return " ".join(unicodedata.normalize("NFC", text).split())


def is_right_to_left(text: str) -> bool:
    """By most of its letters. A browser would go by the first, which may be a foreign name's."""
    kinds = Counter(map(unicodedata.bidirectional, text))
    return kinds["R"] + kinds["AL"] > kinds["L"]


def language_for(tag: str, text: Sequence[str]) -> Language:
    return Language() if is_english(tag) else compile_language(tag, text=text)


def choose_script(path: str, tag: str) -> list[str]:
    """The best sentences of the text in `path`, best first."""
    found = split_sentences(read_script_text(path), is_english=is_english(tag))
    sentences = [s for s in dict.fromkeys(map(tidy, found)) if any(map(str.isalpha, s))]
    if not (sentences := [s for s in sentences if len(s) <= MAX_CHARACTERS]):
        raise SaysoError(
            f"{path}: has no sentence of up to {MAX_CHARACTERS} characters. Put one on each line."
        )
    language = language_for(tag, sentences)
    if not is_readable(language, sentences):
        raise SaysoError(
            f'{path}: most of it cannot be read as "{language.tag}". '
            "Say which language it is in, as in --language ru."
        )
    if len(sentences) > _WHOLE_SCRIPT:
        options = ScriptOptions(max_sentences=MAX_SENTENCES, gap_seconds=GAP_SECONDS)
        best = plan_script(language, sentences, options).sentences
        # Those that are long, or may be read in several ways, are still better than running out.
        sentences = list(dict.fromkeys([*best, *sorted(sentences, key=len)]))
    # A line in another alphabet would be recorded for nothing.
    usable = (s for s in sentences if any(word.phones for word in language.read(s)))
    return list(itertools.islice(usable, MAX_SENTENCES))
