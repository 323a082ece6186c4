"""slt with a wrong word in 20% of its transcripts, 3% of its clips mismatched, and 3% noisy."""

import random
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import soundfile
from bench import Bench, examined, print_table

from sayso.builder.examination import Examination
from sayso.builder.options import ExamineOptions, OutlierOptions
from sayso.formats.corpus import Corpus
from sayso.formats.recording import read_recording
from sayso.runtime.language import Language

_WRONG_WORD, _MISMATCHED, _NOISY = 0.2, 0.03, 0.03
_SNR_DB = (5, 20)
_WORD = re.compile(r"[A-Za-z][A-Za-z']*")


@dataclass(frozen=True)
class Faults:
    wrong_words: dict[str, int] = field(default_factory=dict)  # where each starts in its text
    mismatched: set[str] = field(default_factory=set)
    noisy: set[str] = field(default_factory=set)


def spoil(corpus: Corpus, folder: Path, seed: int) -> tuple[Corpus, Faults]:
    """A word is replaced by any other of the corpus's running words that does not sound alike."""
    rng, english, faults, clips = random.Random(seed), Language(), Faults(), list(corpus.clips)
    vocabulary = _WORD.findall(" ".join(clip.text or "" for clip in clips).lower())
    order = iter(rng.sample(range(len(clips)), len(clips)))

    def some(share: float) -> list[int]:
        return [next(order) for _ in range(round(share * len(clips)))]

    for i in some(_WRONG_WORD):
        text = clips[i].text or ""
        word = rng.choice(list(_WORD.finditer(text)))
        other = word[0]
        while english.read(other)[0].phones == english.read(word[0])[0].phones:
            other = rng.choice(vocabulary)
        clips[i] = replace(clips[i], text=text[: word.start()] + other + text[word.end() :])
        faults.wrong_words[clips[i].name] = word.start()
    for i in some(_MISMATCHED):
        clips[i] = replace(clips[i], text=corpus.clips[i - 1].text)
        faults.mismatched.add(clips[i].name)
    folder.mkdir(exist_ok=True)
    for i in some(_NOISY):
        samples, rate = read_recording(clips[i].audio_path)
        level = samples.std() * 10 ** (-rng.uniform(*_SNR_DB) / 20)
        noise = np.random.default_rng(i).normal(0, level, len(samples))
        clips[i] = replace(clips[i], audio_path=folder / f"{i}.flac")
        soundfile.write(clips[i].audio_path, (samples + noise) / 2, rate)
        faults.noisy.add(clips[i].name)
    return replace(corpus, clips=tuple(clips)), faults


def removed_shares(corpus: Corpus, faults: Faults, found: Examination) -> list[float]:
    """Of the phones of the wrong words, the mismatched clips, the noisy clips, and the rest."""
    english, kept = Language(), ~found.rejected_speech
    ends = np.cumsum([len(utterance.alignment.phones) for utterance in found.utterances])
    parts = zip(found.utterances, np.split(kept, ends), strict=False)
    by_name = {utterance.transcript.name: (utterance, own) for utterance, own in parts}
    totals = np.zeros((4, 2))
    for clip in corpus.clips:
        if clip.name in by_name:
            utterance, own = by_name[clip.name]
            starts = np.array([w.start for w in utterance.transcript.words])
            starts = starts[utterance.alignment.words]
        else:  # it would not align, so all of it went
            starts = np.array([w.start for w in english.read(clip.text or "") for _ in w.phones])
            own = np.zeros(len(starts), bool)
        kind = 1 if clip.name in faults.mismatched else 2 if clip.name in faults.noisy else 3
        kinds = np.where(starts == faults.wrong_words.get(clip.name), 0, kind)
        np.add.at(totals, (kinds, own.astype(int)), 1)
    return list(totals[:, 0] / totals.sum(axis=1))


def run(bench: Bench) -> None:
    slt = bench.corpus("slt")
    spoilt, faults = spoil(slt, bench.folder / "noisy", seed=1)
    ways = {"on": ExamineOptions(), "off": ExamineOptions(detect=OutlierOptions(outliers=()))}
    rows = [["Clean", "", "", "", "", bench.wer("clean", slt, ExamineOptions())]]
    for name, options in ways.items():
        shares = removed_shares(spoilt, faults, examined(spoilt, options))
        wer = bench.wer(f"dirty-{name}", spoilt, options)
        rows.append([f"Detectors {name}", *(f"{share:.1%}" for share in shares), wer])
    print_table(["Removed", "Wrong words", "Mismatched", "Noisy", "The rest", "WER"], *rows)
