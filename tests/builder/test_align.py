"""The labellers, against boundaries that are known."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from stages import alignments, examined
from support import CORPORA, needs_corpora

from sayso import SaysoError
from sayso.builder import align
from sayso.builder.align import automatic, given
from sayso.builder.align.graph import Graph
from sayso.formats.corpus import Clip, Corpus, read_corpus
from sayso.formats.labels import read_labels, to_textgrid
from sayso.formats.phoneset import PAUSE, PhoneDefinition
from sayso.formats.review import labels_path


def share_within(found, truth, seconds):
    errors = [
        found[name].times[:, 0] - true.times[:, 0]
        for name, true in truth.items()
        if name in found and len(found[name].phones) == len(true.phones)
    ]
    assert len(errors) > 0.6 * len(truth)
    return np.mean(np.abs(np.concatenate(errors)) <= seconds)


@pytest.mark.parametrize(
    ("aligner", "least"),
    [(None, 0.85), ("hmm", 0.7), ("sphinx+hmm", 0.85), ("sphinx", 0.85), ("dtw", 0.9)],
)
def test_boundaries_are_near_the_true_ones(corpus, work, aligner, least):
    clips = read_corpus(corpus)
    truth = alignments(clips, work, labels=corpus / "lab")
    assert share_within(alignments(clips, work, aligner=aligner), truth, 0.025) > least


def test_a_few_clips_align_better_with_another_speakers_help(corpus, work):
    clips = read_corpus(corpus)
    few, others = (
        Corpus(corpus, clips.listing, part, ()) for part in (clips.clips[:14], clips.clips[14:])
    )
    truth = alignments(few, work, labels=corpus / "lab")
    alone = share_within(alignments(few, work, aligner="hmm"), truth, 0.025)
    pooled = share_within(alignments(few, work, aligner="hmm", pool_with=[others]), truth, 0.025)
    assert pooled > alone


def test_a_speaker_too_small_for_a_voice_may_still_help(corpus, work):
    clips = read_corpus(corpus)
    few, two = (
        Corpus(corpus, clips.listing, part, ()) for part in (clips.clips[:14], clips.clips[14:16])
    )
    assert len(alignments(few, work, aligner="hmm", pool_with=[two])) == 14


def test_a_one_word_prompt_is_not_dropped_for_being_unlike_a_sentence(
    tmp_path, corpus, work, voice
):
    clips, prompts = read_corpus(corpus), []
    for word in ("E", "Two", "O", "Up", "K"):
        voice.say(word, rate=0.8).save(tmp_path / f"{word}.wav")
        prompts.append(Clip(word, f"{word}.", tmp_path / f"{word}.wav"))
    mixed = Corpus(corpus, clips.listing, (*clips.clips, *prompts), ())
    found = examined(mixed, work, aligner="hmm", outliers=())
    assert len(found.utterances) == len(mixed.clips)
    assert not found.rejected[found.phones.clips >= len(clips.clips)].any()


@needs_corpora
def test_real_speech_agrees_with_festivals_labels(work):
    slt = read_corpus(CORPORA / "arctic_slt")
    some = Corpus(slt.folder, slt.listing, slt.clips[:100], ())
    theirs = alignments(some, work, labels=CORPORA / "arctic_slt_labels")
    assert len(theirs) == 100
    assert share_within(alignments(some, work), theirs, 0.025) > 0.85


@pytest.mark.parametrize("seed", range(5))
def test_the_best_path_is_the_best_of_all_paths(seed):
    arcs = {(-1, 0): 0, (-1, 1): -0.5, (0, 1): 0, (0, 2): -1, (1, 2): 0, (1, 3): -0.3, (2, 3): 0}
    graph = Graph(
        first_arc=np.array([0, 1, 3, 5, 7], np.int32),
        sources=np.array([source for source, _ in arcs], np.int32),
        arc_scores=np.array(list(arcs.values()), np.float32),
        exits=np.array([0, 0, 1, 1], np.uint8),
        labels=np.zeros((4, 5), int),
    )
    scores = np.random.default_rng(seed).normal(size=(6, 4))

    def total(path):
        steps = itertools.pairwise((-1, *path))
        return (
            sum(0 if a == b else arcs.get((a, b), -np.inf) for a, b in steps)
            + scores[range(6), path].sum()
        )

    best = max((p for p in itertools.product(range(4), repeat=6) if p[-1] >= 2), key=total)
    assert tuple(graph.best_path(scores, np.arange(4))) == best
    assert graph.best_path(scores[:1], np.arange(4)) is None


def test_labels_tell_apart_phones_that_differ_only_in_case(tmp_path):
    vowels = (PhoneDefinition(name, frozenset({"vowel"})) for name in "iı")
    phone_set = (PAUSE, *vowels, PhoneDefinition("sp", frozenset({"consonant"})))
    (path := tmp_path / "a.lab").write_text("#\n0.1 125 i\n0.2 125 sp\n0.3 125 ı\n", "utf-8")
    transcript = SimpleNamespace(
        usual_phones=[(0, 1, 1), (0, 3, 3), (0, 2, 0)],
        analysis=SimpleNamespace(load=lambda: SimpleNamespace(energy_db=np.zeros(100))),
    )
    assert given.align(phone_set, path, transcript).phones.tolist() == [1, 3, 2]
    path.write_text(path.read_text("utf-8"), "cp857")
    assert given.align(phone_set, path, transcript, "cp857").phones.tolist() == [1, 3, 2]


def test_fifteen_sentences_align_as_well_as_many(corpus, work):
    clips = read_corpus(corpus)
    few = Corpus(corpus, clips.listing, clips.clips[:15], ())
    truth = alignments(few, work, labels=corpus / "lab")
    alone, among_all = (share_within(alignments(c, work), truth, 0.025) for c in (few, clips))
    assert alone > max(0.85, among_all - 0.04)


def test_a_corrected_ipa_symbol_is_not_served_from_the_cache():
    """It changes the English phone from which the aligner starts."""
    sets = [[PAUSE, PhoneDefinition("o", frozenset({"vowel", "back"}), (ipa,))] for ipa in "ɑu"]
    assert len(set(map(automatic._phone_set_key, sets))) == 2


def test_corrected_labels_rescue_a_corpus_that_will_not_align(corpus, work, tmp_path, monkeypatch):
    whole = read_corpus(corpus)
    few = Corpus(corpus, whole.listing, whole.clips[:20], ())
    monkeypatch.setattr(align, "run_aligner", lambda speakers, *_: [None] * len(speakers[0]))
    with pytest.raises(SaysoError, match="will not align"):
        examined(few, work, review=tmp_path)
    (tmp_path / "labels").mkdir(exist_ok=True)
    for clip in few.clips:
        phones = read_labels(corpus / "lab" / f"{clip.name}.lab")
        grid = to_textgrid({"phones": phones}, phones[-1].end_seconds)
        labels_path(tmp_path, clip.name).write_text(grid)
    assert len(examined(few, work, review=tmp_path).utterances) == 20


def test_new_takes_are_all_that_a_rebuild_analyses_and_aligns(corpus, tmp_path, work):
    clips = read_corpus(corpus)
    alignments(Corpus(corpus, clips.listing, clips.clips[:-10], ()), tmp_path)
    before = set(tmp_path.rglob("*.arrays"))
    rebuilt = alignments(clips, tmp_path)
    assert len(set(tmp_path.rglob("*.arrays")) - before) == 3 * 10  # sound, analysis, alignment
    for name, alignment in alignments(clips, work).items():
        assert np.array_equal(alignment.times, rebuilt[name].times)
