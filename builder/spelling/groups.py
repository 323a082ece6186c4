"""Finds the pairs of letters that are one sound, and the letters that are silent."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sayso.builder.align.graph import N_STATES
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.builder.spelling.letters import Letters
from sayso.formats.phoneset import MAX_PHONES
from sayso.formats.spelling import (
    CONSONANT,
    EDGE,
    MAX_PHONE_BYTES,
    VOWEL,
    LetterRule,
    SpellingRules,
)

_EDGE = 0  # in place of a neighbour; the pause is never a letter
# How often, at the least, a letter of a pair goes unsaid. A letter that changes another mostly
# follows it, as in "ah", so less is asked of the second. Most is asked before a letter is left out
# altogether, since speakers drop many that they would say with care.
_FIRST_UNSAID, _ALWAYS_UNSAID, _DOUBLED_UNSAID = 0.75, 0.8, 0.3
_SECOND_UNSAID = {  # by whether the first is a vowel, and the second
    (False, False): 0.5, (True, True): 0.5, (True, False): 0.7, (False, True): _ALWAYS_UNSAID
}  # fmt: skip
_SILENT = 0.55  # French's last "s" has 0.7, and German's weak last "r" and "d" about 0.5
_MOST_BROKEN = 0.15  # other groups that a new one may break, for each use of its own
_DEVIATIONS = 2.0  # of such a share, allowed for chance
# Two letters that are both found are still one sound if their middles differ by less than this
# (RMS, in the speaker's deviations), and they last no longer than so many usual letters.
# More is allowed where the level holds too, which tells a long "sch" or "aa" from "ft".
_STEADY, _STEADY_IF_LEVEL, _LEVEL_RANGE = (0.42, 1.5), (0.45, 2.1), 0.35
_DISTINCT = 0.35  # from the letter that is said, for a pair to need a phone of its own
_FEWEST_FOR_A_PHONE = 15  # fewer would leave it too few units


@dataclass(frozen=True)
class _Pair:
    first: int
    second: int
    letters: str
    rows: Ints  # of the first


def _lower_bound(hits: Bools | Floats) -> float:
    """Wilson's, on their true share."""
    n, z = len(hits), _DEVIATIONS
    if not n:
        return 0
    share = hits.mean()
    spread = z * np.sqrt(share * (1 - share) / n + z**2 / (4 * n**2))
    return float((share + z**2 / (2 * n) - spread) / (1 + z**2 / n))


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _mean_sound(letters: Letters, rows: Ints) -> Floats:
    """The first few cepstra of each third, and the duration, which counts as much as a third."""
    spectrum = letters.sound[rows, :, :6].reshape(len(rows), -1).mean(axis=0)
    return np.append(spectrum, [1.5 * np.log(letters.n_frames[rows]).mean()] * 6)


class _Learner:
    def __init__(
        self, letters: Letters, spellings: Sequence[str], phone_set: PhoneSet, rules: SpellingRules
    ) -> None:
        self._letters, self._spellings, self.rules = letters, spellings, rules
        self._names = [phone.name for phone in phone_set]
        self._is_vowel = [name in rules.vowels for name in self._names]
        plain = {
            r.letters for r in rules.letters if r.phones == (r.letters,) and not any(r.place[1:])
        }
        self._is_plain = np.array([name in plain for name in self._names])
        self._unsaid = ~letters.is_said
        self._usual_frames = float(np.median(letters.n_frames[letters.is_said]))
        self._is_free = np.ones(len(letters.phones), bool)  # not yet explained by a rule
        self._group_starts: dict[int, str] = {}  # the group whose first letter is at each row

    def _pairs(self) -> Iterator[_Pair]:
        phones, words = self._letters.phones, self._letters.words
        following = np.where(np.diff(words, append=-1) == 0, np.roll(phones, -1), _EDGE)
        for first, second in np.unique(np.column_stack([phones, following]), axis=0).tolist():
            if self._is_plain[first] and self._is_plain[second]:
                rows = np.flatnonzero((phones == first) & (following == second))
                written = self._names[first] + self._names[second]
                yield _Pair(
                    first,
                    second,
                    written,
                    rows[[written in self._spellings[w] for w in words[rows]]],
                )

    def _open(self, pair: _Pair) -> _Pair:
        """Only its uses that are still free to join: with the second letter alone, or else with
        the group that this letter mostly starts, as in "s" with "ch"."""
        rows = pair.rows[self._is_free[pair.rows]]
        groups = Counter(self._group_starts.get(row + 1, "") for row in rows.tolist())
        [(group, _)] = groups.most_common(1) or [("", 0)]
        if not group:
            return replace(pair, rows=rows[self._is_free[rows + 1]])
        rows = rows[[self._group_starts.get(row + 1) == group for row in rows.tolist()]]
        return replace(pair, rows=rows, letters=self._names[pair.first] + group)

    def _share_unsaid(self, rows: Ints) -> float:
        return _lower_bound(self._unsaid[rows] | self._unsaid[rows + 1])

    def _is_doubled(self, pair: _Pair) -> bool:
        return pair.first == pair.second and self._share_unsaid(pair.rows) > _DOUBLED_UNSAID

    def _loses_second(self, pair: _Pair) -> bool:
        rows = pair.rows
        is_second = self._unsaid[rows + 1].sum() > self._unsaid[rows].sum()
        least = _SECOND_UNSAID[self._is_vowel[pair.first], self._is_vowel[pair.second]]
        return bool(is_second) and self._share_unsaid(rows) > least

    def _loses_first(self, pair: _Pair) -> bool:
        is_alike = self._is_vowel[pair.first] == self._is_vowel[pair.second]
        return is_alike and self._share_unsaid(pair.rows) > _FIRST_UNSAID

    def _is_steady(self, pair: _Pair) -> bool:
        letters, rows = self._letters, pair.rows
        both = rows[letters.is_said[rows] & letters.is_said[rows + 1]]
        is_vowel = self._is_vowel[pair.first]
        if is_vowel != self._is_vowel[pair.second] or len(both) < _FEWEST_FOR_A_PHONE:
            return False
        change = (letters.sound[both, 1] - letters.sound[both + 1, 1]).mean(axis=0)
        length = np.median(letters.n_frames[rows] + letters.n_frames[rows + 1]) / self._usual_frames
        levels = np.hstack([letters.sound[both, 1:, 0], letters.sound[both + 1, :2, 0]]).mean(
            axis=0
        )
        most_change, longest = _STEADY_IF_LEVEL if np.ptp(levels) < _LEVEL_RANGE else _STEADY
        return bool(_rms(change) < most_change and length <= longest)

    def _breaks_others(self, pair: _Pair) -> bool:
        """Rules apply from the left, so "ec" would take the "c" out of the "ch" in "echt"."""
        first = self._names[pair.first]
        rest = pair.letters.removeprefix(first)
        groups = {r.letters for r in self.rules.letters if r.letters.startswith(rest)} - {rest}
        broken = sum(first + group in word for group in groups for word in self._spellings)
        return broken > _MOST_BROKEN * len(pair.rows)

    def _join(self, pair: _Pair) -> None:
        """As a phone of its own, unless it is surely just the one letter that is said."""
        letters, rows = self._letters, pair.rows
        second_stays = self._unsaid[rows].sum() > self._unsaid[rows + 1].sum()
        kept = self._names[pair.second if second_stays else pair.first]
        group = unicodedata.normalize("NFC", pair.letters)
        self._is_free[rows] = self._is_free[rows + 1] = False
        one = rows[letters.is_said[rows] != letters.is_said[rows + 1]]
        here = np.where(letters.is_said[one], one, one + 1)
        elsewhere = np.flatnonzero(
            (letters.phones == self._names.index(kept)) & letters.is_said & self._is_free
        )
        is_sure = self._share_unsaid(rows) > _ALWAYS_UNSAID and pair.first != pair.second
        is_plain = (
            is_sure
            and len(group) == 2
            and len(elsewhere) > len(here) / 4
            and _rms(_mean_sound(letters, here) - _mean_sound(letters, elsewhere)) < _DISTINCT
        )
        has_room = (
            len(self.rules.phones) < MAX_PHONES - 1 and len(group.encode()) <= MAX_PHONE_BYTES
        )
        if is_plain or not has_room or len(rows) < _FEWEST_FOR_A_PHONE:
            if len(group) == 2 and (is_sure or pair.first == pair.second):
                self.rules = self.rules.with_rules(LetterRule(group, (kept,)))
            return
        self._group_starts |= dict.fromkeys(rows.tolist(), group)
        rules = self.rules.with_rules(LetterRule(group, (group,)))
        self.rules = replace(
            rules,
            vowels=rules.vowels | ({group} if kept in rules.vowels else set()),
            ipa={**rules.ipa, **({group: rules.ipa[kept]} if kept in rules.ipa else {})},
        )

    def silence_letters(self) -> None:
        """Those that go unsaid at the end of a word, or at its start."""
        phones, words = self._letters.phones, self._letters.words
        is_first, is_last = np.diff(words, prepend=-1) != 0, np.diff(words, append=-1) != 0
        # A silent letter's model learns the passage between its neighbours, and so is often found,
        # in as few frames as it can take. That counts as half.
        absence = (self._unsaid + 1.0 * (self._letters.n_frames <= N_STATES)) / 2
        for phone in np.flatnonzero(self._is_plain):
            name, own = self._names[phone], (phones == phone) & self._is_free
            for place, rule in (
                (
                    is_last & ~is_first,
                    LetterRule(name, (), after=(VOWEL, CONSONANT), before=(EDGE,)),
                ),
                (
                    is_first & ~is_last,
                    LetterRule(name, (), after=(EDGE,), before=(VOWEL, CONSONANT)),
                ),
            ):
                if _lower_bound(absence[own & place]) > _SILENT:
                    self.rules = self.rules.with_rules(rule)
                    self._is_free[own & place] = False

    def join_pairs(self) -> None:
        """The commonest first, since a letter is in two pairs and can join only one."""
        pairs = sorted(self._pairs(), key=lambda pair: -len(pair.rows))
        for is_one_sound in (
            self._is_doubled,
            self._is_steady,
            self._loses_second,
            self._loses_first,
        ):
            for pair in map(self._open, pairs):
                if is_one_sound(pair) and not self._breaks_others(pair):
                    self._join(pair)


def learn_groups(
    letters: Letters, spellings: Sequence[str], phone_set: PhoneSet, rules: SpellingRules
) -> SpellingRules:
    """`spellings` are those of the words that `letters` numbers."""
    learner = _Learner(letters, spellings, phone_set, rules)
    learner.silence_letters()
    learner.join_pairs()
    return learner.rules
