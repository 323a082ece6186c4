"""A language model that expects one text, yet can hear a reader stray from it."""

import functools
import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from sayso.builder.align.alignment import pronunciations
from sayso.builder.cache import digest, the_cache
from sayso.runtime.language import Language, SpokenWord

_N_COMMON_WORDS = 1000  # enough to stand in for any stray word; more slow the search
_COMMON_SHARE = 0.5  # of the unigrams' probability
_BACK_OFF = 0.3  # how likely any word is to be other than the text says
_END_PROBABILITY = 0.1  # a pause may come after any word


@functools.cache
def _common_words() -> dict[str, tuple[float, list[str]]]:
    """The likeliest words of PocketSphinx's general model, with probabilities and phones."""
    import pocketsphinx

    config, logs = pocketsphinx.Config(), pocketsphinx.LogMath()
    pocketsphinx.set_loglevel("FATAL")
    model = pocketsphinx.NGramModel(config, logs, config["lm"])
    spoken: dict[str, list[str]] = {}
    for line in Path(config["dict"]).read_text("utf-8").splitlines():
        word, _, phones = line.partition(" ")
        spoken.setdefault(word.partition("(")[0], []).append(phones)
    ranked = sorted(((model.prob([word]), word) for word in spoken), reverse=True)
    return {word: (logs.exp(score), spoken[word]) for score, word in ranked[:_N_COMMON_WORDS]}


def _dictionary(words: Sequence[SpokenWord], language: Language) -> str:
    spoken: dict[str, dict[str, None]] = {}
    for word in {(word.spelling, word.phones): word for word in words}.values():
        for phones, _ in pronunciations(language, word):
            names = " ".join(language.phones[phone].name for phone in phones)
            spoken.setdefault(word.spelling, {})[names] = None
    for spelling, (_, variants) in _common_words().items():
        spoken.setdefault(spelling, dict.fromkeys(variants))
    return "".join(
        f"{spelling}{f'({number})' if number > 1 else ''} {names}\n"
        for spelling, ways in spoken.items()
        for number, names in enumerate(ways, 1)
    )


def _trigrams(spellings: Sequence[str]) -> str:
    """In ARPA's form. Each order is interpolated with the one below it."""
    unigrams = {(word,): _COMMON_SHARE * p for word, (p, _) in _common_words().items()}
    for word, count in Counter(spellings).items():
        unigrams[word,] = unigrams.get((word,), 0) + (1 - _COMMON_SHARE) * count / len(spellings)
    orders: list[dict[tuple[str, ...], float]] = [{("<s>",): 1e-99, ("</s>",): _END_PROBABILITY}]
    orders[0].update(unigrams.items())
    for n in (2, 3):
        grams = [tuple(spellings[i : i + n]) for i in range(len(spellings) - n + 1)]
        histories = Counter(gram[:-1] for gram in grams)
        orders.append(
            {
                gram: (1 - _BACK_OFF) * count / histories[gram[:-1]]
                + _BACK_OFF * orders[-1][gram[1:]]
                for gram, count in Counter(grams).items()
            }
        )
    orders = [order for order in orders if order]
    lines = ["\\data\\", *(f"ngram {n}={len(order)}" for n, order in enumerate(orders, 1))]
    for n, order in enumerate(orders, 1):
        lines += ["", f"\\{n}-grams:"]
        back_off = f" {math.log10(_BACK_OFF):.4f}" if n < len(orders) else ""
        lines += [f"{math.log10(p):.4f} {' '.join(gram)}{back_off}" for gram, p in order.items()]
    return "\n".join([*lines, "", "\\end\\", ""])


def write_bias(words: Sequence[SpokenWord], language: Language) -> Path:
    """The model's file, which has its dictionary beside it."""
    model, dictionary = _trigrams([word.spelling for word in words]), _dictionary(words, language)
    cache = the_cache()
    path = cache.file_path(f"{digest(model, dictionary)}.lm")
    for target, content in ((path, model), (path.with_suffix(".dict"), dictionary)):
        with cache.output(target) as stream:
            stream.write(content.encode())
    return path
