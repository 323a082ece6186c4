"""Print the prompts that ordinary prose lacks. Numbers are spelled out, so they read one way.

  fixed  prompts.txt, then letters, numbers, dates, times and weather: all are recorded
  dense  many short sentences of stressed one-syllable words, for `sayso script` to choose from

example: python recipes/voice/extra_prompts.py fixed
"""

import argparse
import itertools
import random
import re
import string
from collections.abc import Iterator, Sequence
from pathlib import Path

_HERE = Path(__file__).parent
_N_DENSE = 12_000


def _words(text: str) -> list[str]:
    return text.split()


_SMALL = _words(
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = _words("twenty thirty forty fifty sixty seventy eighty ninety")
_ORDINALS = _words(
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
_DAYS_OF_MONTH = [*_ORDINALS, *(f"twenty {o}" for o in _ORDINALS[:9]), "thirtieth", "thirty first"]
_WEEKDAYS = _words("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")
_MONTHS = _words(
    "January February March April May June July August September October November December"
)
_DENSE_FRAMES = (
    "The {adjective} {noun} {past} the {noun}.",
    "The {noun} {past} a {adjective} {noun}.",
    "A {adjective} {noun} {past} {owner} {adjective} {noun}.",
    "{verb} the {adjective} {noun} {place} the {noun}.",
    "{verb} {owner} {noun} and {verb} the {noun}.",
    "{who} {past} the {noun} {place} a {adjective} {noun}.",
    "{owner} {noun} {modal} {verb} the {adjective} {noun}.",
    "The {noun} {place} the {noun} {copula} {adjective} and {adjective}.",
    "{wh} did the {noun} {verb} {owner} {adjective} {noun}?",
    "{modal} the {adjective} {noun} {verb} a {noun}?",
    "{who} {past} the {noun}, then {past} the {noun}.",
)
_SMALL_WORDS = {
    "owner": "his her my your our their that this each one",
    "place": "in on at by with from near through past of for to",
    "who": "he she we they you I",
    "modal": "can will could should must would",
    "copula": "is was seems looks",
    "wh": "why how when where",
}


def number(n: int) -> str:
    """0 to 999 in words."""
    if n < 20:
        return _SMALL[n]
    head, rest = (
        (_TENS[n // 10 - 2], n % 10) if n < 100 else (f"{_SMALL[n // 100]} hundred", n % 100)
    )
    return f"{head} {number(rest)}" if rest else head


def _evenly(rng: random.Random, items: Sequence[str]) -> Iterator[str]:
    """Every item once, in a random order, before any comes again."""
    while True:
        yield from rng.sample(items, len(items))


def _letters(rng: random.Random) -> Iterator[str]:
    yield from (f"{letter}." for letter in string.ascii_uppercase)
    letters = _evenly(rng, string.ascii_uppercase)
    for frame in ("{}, {}, {}.", "The code is {} {} {}.", "{} {} {}, {} {} {}.") * 13:
        yield frame.format(*itertools.islice(letters, frame.count("{}")))


def _numbers(rng: random.Random) -> Iterator[str]:
    yield from (f"{word}." for word in [*_SMALL, *_TENS])
    digits = _evenly(rng, [*_SMALL[:10], "oh"])
    for frame in ("{} {} {}, {} {} {} {}.", "Dial {} {} {} {}.", "{}, {}, {}.") * 6:
        yield frame.format(*itertools.islice(digits, frame.count("{}")))
    small = _evenly(rng, [number(n) for n in range(2, 100)])
    for _ in range(5):
        yield f"That comes to {next(small)} dollars and {next(small)} cents."
        yield f"{next(small)} thousand, {number(rng.randrange(100, 1000))}."
        yield f"It rose by {next(small)} point {next(digits)} percent."
        yield f"About {number(rng.randrange(100, 1000))} {rng.choice(['million', 'billion'])}."


def _dates_and_times(rng: random.Random) -> Iterator[str]:
    yield from (f"{word}." for word in [*_WEEKDAYS, *_MONTHS])
    weekdays, months = _evenly(rng, _WEEKDAYS), _evenly(rng, _MONTHS)
    for i, day in enumerate(_DAYS_OF_MONTH):
        year = f"{rng.choice(['eighteen', 'nineteen', 'twenty'])} {number(rng.randrange(10, 100))}"
        yield (
            f"Today is {next(weekdays)}, {next(months)} {day}.",
            f"{next(months)} {day}, {year}.",
            f"It is due on the {day} of {next(months)}.",
        )[i % 3]
    for hour in _SMALL[1:13]:
        part = rng.choice(["in the morning", "in the afternoon", "in the evening", "at night"])
        yield f"It's {hour} o'clock {part}." if rng.random() < 0.5 else f"It is {hour} o'clock."
        yield f"The time is {hour} {number(rng.randrange(10, 60))} {rng.choice('AP')} M."
        lead = rng.choice(["half past", "a quarter to", "a quarter past", "ten minutes past"])
        yield rng.choice([f"We leave at {lead} {hour}.", f"{hour} oh {rng.choice(_SMALL[1:10])}."])


def _weather(rng: random.Random) -> Iterator[str]:
    for side in ("north", "southwest", "east", "northeast", "southeast"):
        low, high = (number(n) for n in sorted(rng.sample(range(5, 99), 2)))
        scale = rng.choice(["Celsius", "Fahrenheit"])
        yield f"A high of {high}, and a low of {low}."
        yield f"The temperature is {rng.choice(['', 'minus '])}{low} degrees {scale}."
        yield f"Gusts from the {side} at {low} {rng.choice(['miles', 'kilometers'])} per hour."
        yield f"There is a {rng.choice(_TENS)} percent chance of {rng.choice(['rain', 'snow'])}."


def fixed_prompts() -> list[str]:
    rng = random.Random(0)
    prompts = (_HERE / "prompts.txt").read_text("utf-8").splitlines()
    prompts += [*_letters(rng), *_numbers(rng), *_dates_and_times(rng), *_weather(rng)]
    # Shuffled, so that a corpus that is half made has some of every kind.
    rng.shuffle(prompts)
    return [prompt[0].upper() + prompt[1:] for prompt in prompts]


def dense_prompts() -> list[str]:
    rng = random.Random(0)
    words = {kind: _words(listing) for kind, listing in _SMALL_WORDS.items()}
    for line in (_HERE / "monosyllables.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            kind, listing = line.split(":")
            words.setdefault(kind, []).extend(_words(listing))
    prompts = []
    for frame in rng.choices(_DENSE_FRAMES, k=_N_DENSE):
        prompt = re.sub(r"{(\w+)}", lambda slot: rng.choice(words[slot[1]]), frame)
        prompt = re.sub(r"\b([Aa]) (?=[aeiou])", r"\1n ", prompt)
        prompts.append(prompt[0].upper() + prompt[1:])
    return prompts


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["fixed", "dense"])
    print(*(fixed_prompts() if parser.parse_args().kind == "fixed" else dense_prompts()), sep="\n")
