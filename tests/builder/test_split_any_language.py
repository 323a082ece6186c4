"""Texts that are found with no recogniser, timed texts, and which language a recogniser hears."""

import sys
from dataclasses import replace
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from support import SENTENCES

from sayso.builder.align import sphinx
from sayso.builder.cache import Cache, use_cache
from sayso.builder.language.general import compile_language
from sayso.builder.options import ExamineOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split import by_sound, hearing, split_recordings, whisper
from sayso.builder.split.cues import group_cues
from sayso.formats.corpus import Clip, Corpus, read_corpus
from sayso.formats.errors import SaysoError
from sayso.formats.sentences import Sentence
from sayso.runtime.language import Language

ENGLISH = Language()
# English as a Russian might spell it by ear.
CYRILLIC = dict(
    pair.split(":")
    for pair in str.split(
        "AA:а AE:э AH:а AO:о AW:ау AY:ай B:б CH:ч D:д DH:з EH:е ER:ер EY:ей F:ф G:г HH:х IH:и IY:и "
        "JH:дж K:к L:л M:м N:н NG:нг OW:оу OY:ой P:п R:р S:с SH:ш T:т TH:с UH:у UW:у V:в W:у Y:й "
        "Z:з ZH:ж"
    )
)
SAID = SENTENCES[:30]
UNWRITTEN = (0, 1, 12)
WRITTEN = [*SAID[2:12], *SAID[13:20], SENTENCES[35], *SAID[20:]]


def respell(sentence):
    words = (
        "".join(CYRILLIC[ENGLISH.phones[p].name] for p in w.phones) for w in ENGLISH.read(sentence)
    )
    return f"«{' '.join(words).capitalize()}.»"


RUSSIAN = compile_language("ru", text=map(respell, SENTENCES))


def record(voice, path, sentences, pause_seconds=0.7):
    """Returns the seconds at which each sentence starts and ends."""
    pause, rate = np.zeros(round(pause_seconds * voice.sample_rate)), voice.sample_rate
    pieces, spans = [pause], []
    for speech in map(voice.say, sentences):
        edges = np.array([speech.phones[0].start, speech.phones[-1].end])
        spans.append((sum(map(len, pieces)) + edges) / rate)
        pieces += [speech.samples, pause]
    samples = np.concatenate(pieces)
    soundfile.write(
        path, (samples + np.random.default_rng(0).normal(0, 10, len(samples))) / 32768, rate
    )
    return spans


@pytest.fixture(scope="module")
def split(tmp_path_factory):
    cache = Cache(tmp_path_factory.mktemp("cache"))

    def run(*clips, language=RUSSIAN, **options):
        with use_cache(cache):
            corpus = Corpus(Path("book"), None, clips)
            return split_recordings(corpus, Pronouncer(language), ExamineOptions(**options))

    return run


@pytest.fixture(scope="module")
def chapter(tmp_path_factory, voice):
    clip = Clip("one", " ".join(map(respell, WRITTEN)), tmp_path_factory.mktemp("book") / "one.wav")
    return SimpleNamespace(clip=clip, spans=record(voice, clip.audio_path, SAID))


def texts_by_sentence(parts, spans):
    """The parts' texts, joined for each sentence that they lie in."""
    found = {}
    for part in parts:
        number = int(np.searchsorted([end for _, end in spans], part.start_seconds))
        found[number] = f"{found.get(number, '')} {part.text}".strip()
    return found


def test_a_text_is_followed_past_a_preamble_an_added_sentence_and_a_skipped_one(split, chapter):
    clips = split(chapter.clip)
    expected = {i: respell(said) for i, said in enumerate(SAID) if i not in UNWRITTEN}
    assert texts_by_sentence(clips.kept, chapter.spans) == expected
    assert {dropped.reason for dropped in clips.dropped} == {"does not follow the text."}
    assert clips.dropped[0].place.startswith(f"{chapter.clip.audio_path}, 0.")


def test_a_chapter_is_found_in_the_middle_of_its_book(split, chapter):
    before = " ".join(map(respell, SENTENCES[30:] * 8))
    clips = split(replace(chapter.clip, text=f"{before} {chapter.clip.text} {before}"))
    found = texts_by_sentence(clips.kept, chapter.spans)
    assert all(text == respell(SAID[i]) for i, text in found.items())
    assert len(found) >= 24


def test_a_text_is_followed_only_once(split, chapter, monkeypatch):
    first = split(chapter.clip)
    monkeypatch.setattr(by_sound, "find_route", None)
    assert split(chapter.clip) == first


def test_another_text_is_refused(split, chapter, monkeypatch):
    wrong = replace(chapter.clip, text=" ".join(map(respell, SENTENCES[30:])))
    assert split(wrong).kept == [wrong]  # short enough for an aligner to judge
    monkeypatch.setattr("sayso.builder.split.MAX_CLIP_SECONDS", 60)
    clips = split(wrong)
    assert not clips.kept
    assert str(*clips.dropped).startswith(f"{wrong.audio_path}: its text is not what is said")


def test_english_needs_pocketsphinx_only_where_there_is_no_text(split, chapter, monkeypatch):
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    monkeypatch.setattr(sphinx, "find_spec", lambda name: None)
    clips = split(replace(chapter.clip, text=" ".join(WRITTEN)), language=ENGLISH)
    expected = {i: said for i, said in enumerate(SAID) if i not in UNWRITTEN}
    assert texts_by_sentence(clips.kept, chapter.spans) == expected
    with pytest.raises(SaysoError, match=r"have no text, and PocketSphinx is not installed\. Put"):
        split(replace(chapter.clip, text=None), language=ENGLISH)


def test_pocketsphinx_is_never_given_another_language(split, chapter, voice, tmp_path):
    bare = replace(chapter.clip, text=None)
    with pytest.raises(SaysoError, match=r'knows only English.*recogniser "whisper"'):
        split(bare)
    record(voice, tmp_path / "two.wav", SAID[:1])
    clips = split(bare, short := Clip("two", respell(SAID[0]), tmp_path / "two.wav"))
    assert clips.kept == [short]
    assert "has no text, and PocketSphinx knows only English" in str(*clips.dropped)


def test_whisper_is_asked_for_the_voices_language_if_it_has_it(split, voice, tmp_path, monkeypatch):
    config = SimpleNamespace(is_multilingual=True, lang_to_id={"<|en|>": 1, "<|ru|>": 2})
    library = SimpleNamespace(GenerationConfig=SimpleNamespace(from_pretrained=lambda _: config))
    monkeypatch.setattr(whisper, "import_module", lambda name: library)
    monkeypatch.setattr(hearing, "find_spec", lambda name: ModuleSpec(name, None))
    monkeypatch.setattr(hearing, "version", lambda name: "1")

    def recognise(samples, model, language):
        return {"words": np.array([language]), "seconds": np.zeros((1, 2)), "scores": np.ones(1)}

    monkeypatch.setattr(whisper, "recognise", recognise)
    clip = Clip("a", None, tmp_path / "a.wav")
    record(voice, clip.audio_path, SAID[:1])
    for language, text in ((RUSSIAN, "ru."), (ENGLISH, "en.")):
        assert split(clip, language=language, recogniser="whisper").kept[0].text == text
    with pytest.raises(SaysoError, match='does not know the language "sxb"'):
        split(clip, language=compile_language("sxb", text=["amanzi"]), recogniser="whisper")


def test_tags_become_whispers_codes():
    tags = ["pt-BR", "deu", "nb", "fil", "tl", "iw", "haw", "sxb"]
    assert " ".join(map(whisper.language_code, tags)) == "pt de no tl tl he haw sxb"


SOUNDS = np.array([(1, 3), (3.5, 6), (6.12, 8), (10, 12), (12.4, 14)])


@pytest.mark.parametrize(
    ("cues", "groups"),
    [
        ([("A.", 1.3, 2.7), ("B.", 3.9, 8.4)], [("A.", 1, 3), ("B.", 3.5, 8)]),
        ([("A.", 0.6, 5), ("B.", 3.2, 7.8)], [("A.", 1, 3), ("B.", 3.5, 8)]),
        ([("a", 1, 2.6), ("b.", 2.6, 3), ("C.", 3.5, 8)], [("a b.", 1, 3), ("C.", 3.5, 8)]),
        ([("a", 3.5, 6), ("b.", 6.1, 8)], [("a", 3.5, 6), ("b.", 6.12, 8)]),
        ([("A.", 1, 3), ("B.", 12.3, 99)], [("A.", 1, 3), ("B.", 12.4, 14)]),
        ([("A.", 10, np.inf)], [("A.", 10, 14)]),
        ([("A.", 1, 3), ("B.", 1, 3)], [("A. B.", 1, 3)]),
        ([("A.", 1, 2)], [("A.", 1, 2)]),
    ],
    ids=["loose", "lingering", "no pause", "brief pause", "overrun", "open", "twins", "mid-sound"],
)
def test_cues_move_to_pauses_and_join_where_there_is_none(cues, groups):
    assert group_cues([Sentence(*cue) for cue in cues], SOUNDS) == (groups, [])


def test_subtitles_cut_even_a_short_recording(split, voice, tmp_path):
    spans = record(voice, tmp_path / "talk.wav", SAID[:4])
    (a, b), (c, d), _, (e, f) = spans  # the third sentence has no subtitle
    head, tail = SAID[1].split(" ", 1)
    cues = [(a + 0.3, b + 0.5, SAID[0]), (c - 0.3, c + 1, head), (c + 1, d - 0.3, tail)]
    cues += [(e + 0.2, f + 9, SAID[3]), (50, 52, "Subtitles by nobody.")]
    (tmp_path / "talk.srt").write_text(
        "".join(f"00:00:{start:06.3f} --> 00:00:{end:06.3f}\n{s}\n\n" for start, end, s in cues)
    )
    clips = split(*read_corpus(tmp_path).clips, language=ENGLISH)
    assert [part.text for part in clips.kept] == [SAID[0], SAID[1], SAID[3]]
    for part, (start, end) in zip(clips.kept, [(a, b), (c, d), (e, f)], strict=True):
        edges = part.start_seconds + np.array([0, soundfile.info(part.audio_path).duration])
        assert edges == pytest.approx([start - 0.2, end + 0.2], abs=0.15)
    assert str(*clips.dropped).endswith(
        "50.00 to 52.00 s: has text, but no speech can be heard there."
    )


def test_a_long_cue_is_cut_finer_and_its_parts_keep_the_recordings_times(split, chapter):
    text = " ".join(map(respell, SAID[5:]))
    cue = Sentence(text, chapter.spans[5][0], np.inf)
    clips = split(replace(chapter.clip, text=text, sentences=(cue,)))
    assert texts_by_sentence(clips.kept, chapter.spans) == dict(
        enumerate(map(respell, SAID[5:]), 5)
    )
    assert all(part.name == f"one@{part.start_seconds:.2f}" for part in clips.kept)
    assert {part.part_of.path for part in clips.kept} == {chapter.clip.audio_path}
