"""Deals each listener's pages: balanced, shuffled, and with attention checks among them."""

import itertools
import random

from sayso.tools.listen.design import Check, Design, Page, Trial, needs_beeps

_N_CHECKS = 3
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight")
_EASY_SENTENCES = (
    "The children are playing in the garden.",
    "I would like a cup of coffee.",
    "Thank you very much for your help.",
)


def check_prompts(kind: str, n_systems: int, language: str) -> list[str]:
    """Unless it is to be typed, the answer that each asks for is its position, from 1."""
    n_prompts = {"mos": 5, "ab": 2, "rank": n_systems, "typing": _N_CHECKS}[kind]
    if needs_beeps(language):
        return [str(n_beeps) for n_beeps in range(1, n_prompts + 1)]
    if kind == "typing":
        return list(_EASY_SENTENCES)
    wish = {
        "mos": "choose number",
        "ab": "choose recording number",
        "rank": "put this recording in place number",
    }[kind]
    return [f"This is a test of attention. Please {wish} {n}." for n in _NUMBERS[:n_prompts]]


def _checks(design: Design, generator: random.Random) -> list[Check]:
    """They never all expect one answer, so that always giving the same one fails."""
    order = generator.sample(range(len(design.prompts)), len(design.prompts))
    checks = []
    for turn in range(_N_CHECKS):
        order = order[1:] + order[:1]
        if design.kind == "rank":
            checks.append(Check(order, [prompt + 1 for prompt in order]))
        elif design.kind == "typing":
            checks.append(Check([turn], design.prompts[turn]))
        else:
            checks.append(Check(order[:1] * (2 if design.kind == "ab" else 1), order[0] + 1))
    return checks


def _trials(design: Design, listener: int, generator: random.Random) -> list[Trial]:
    systems, sentences = range(len(design.systems)), range(len(design.sentences))
    if design.kind == "mos":
        return [Trial(sentence, [system]) for sentence in sentences for system in systems]
    if design.kind == "rank":
        return [Trial(sentence, generator.sample(systems, len(systems))) for sentence in sentences]
    # A Latin square: a sentence comes once to a listener, and in each form to a run of listeners.
    forms = list(itertools.combinations(systems, 2 if design.kind == "ab" else 1))
    trials = []
    for index, form in enumerate(forms):
        share = [s for s in sentences if (_column(s, len(forms)) + listener) % len(forms) == index]
        generator.shuffle(share)
        # Each of a pair is played first equally often.
        for turn, sentence in enumerate(share, generator.randrange(2)):
            trials.append(Trial(sentence, list(form[::-1] if turn % 2 else form)))
    return trials


def _column(sentence: int, n_forms: int) -> int:
    """Each run of `n_forms` sentences has every column. The runs start at different ones, or with
    five systems each would always get the same one of the five unpredictable patterns."""
    return sentence + sentence // n_forms if n_forms % 5 == 0 else sentence


def deal(design: Design, listener: int, generator: random.Random) -> list[Page]:
    pages: list[Page] = [*_trials(design, listener, generator)]
    generator.shuffle(pages)
    n_trials = len(pages)
    # One check in each third, from the last, so that inserting moves no place still to be drawn.
    for part, check in reversed(list(enumerate(_checks(design, generator)))):
        pages.insert(int((part + generator.random()) * n_trials / _N_CHECKS) + 1, check)
    return pages
