"""What a build does about the sounds that it was not given, and what it says of them."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from speaking import ROOT
from support import SENTENCES

import sayso
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.context import PHONE, context_sizes, contexts_of
from sayso.builder.envelope import change_envelope
from sayso.builder.model.examples import Examples
from sayso.builder.model.network import train_target_model
from sayso.builder.model.prior import load_prior
from sayso.builder.outlook import familiar_words
from sayso.builder.phone_table import N_MEANS
from sayso.builder.preselect import vocabulary
from sayso.runtime.language import Language

ENGLISH = Language()
NAMES = [phone.name for phone in ENGLISH.phones]


def build_from(corpus, folder, work, is_wanted):
    for i, sentence in enumerate(SENTENCES):
        if is_wanted(i, sentence):
            (folder / f"{i}.wav").write_bytes((corpus / "wav" / f"clip_{i:03}.wav").read_bytes())
            (folder / f"{i}.txt").write_text(sentence)
    return sayso.build(folder, folder / "v", work=work, preselect="none", codec="pcm", jobs=1)


@pytest.fixture(scope="module")
def without_sh(tmp_path_factory, corpus, work):
    def lacks_sh(i, sentence):
        return i < 40 and all(NAMES.index("SH") not in w.phones for w in ENGLISH.read(sentence))

    return build_from(corpus, tmp_path_factory.mktemp("no-sh"), work, lacks_sh)


def first_phone_cepstra(voice, text):
    speech = voice.say(text)
    sound = speech.samples[speech.phones[0].start : speech.phones[0].end] / 32768
    return measure_spectrum(sound.astype("f4"), speech.sample_rate)[0][3:-3].mean(axis=0)


def test_a_phone_that_was_never_recorded_sounds_like_itself(without_sh, voice):
    assert "SH" in without_sh.unrecorded_phones
    unfiltered = sayso.Voice(without_sh.output, tuning={"mend_spectrum": 0})
    made = first_phone_cepstra(unfiltered, "Shop.")
    distances = {
        word: np.linalg.norm(made - first_phone_cepstra(voice, word))
        for word in ("Shop.", "Sop.", "Fop.", "Thought.", "Hop.")
    }
    assert min(distances, key=distances.get) == "Shop."


def test_the_build_estimates_clarity_and_asks_for_the_missing_sound(without_sh):
    size, estimate, goal, words = without_sh.outlook
    assert "minutes of speech" in size and "estimate" in estimate and "5 minutes" in goal
    asked = ENGLISH.read(words.partition(":")[2])
    assert any(NAMES.index("SH") in word.phones for word in asked)


def test_the_words_to_record_are_everyday_ones(without_sh):
    asked = re.findall(r"\w+", without_sh.outlook[-1].partition(":")[2])
    everyday_text = (ROOT / "recipes/script/pool.txt").read_text()
    assert len(asked) == 12
    assert set(asked) <= set(re.findall(r"\w+", everyday_text))  # where a name has a capital


def test_a_voice_with_its_own_vocabulary_is_asked_only_for_words_that_were_written():
    stored = vocabulary.pack([(2, 1, ["Boy,"]), (1, 2, ["measure.", "pasture"])])
    voice = SimpleNamespace(models={vocabulary.SECTION: stored})
    asked = [word.spelling for word in familiar_words(ENGLISH, voice)]
    assert asked == ["boy", "measure", "pasture"]


def test_an_envelope_moves_by_what_was_asked():
    noise = np.random.default_rng(0).normal(0, 2000, 24_000).astype(np.int16)
    change_db = np.r_[3, 0, -2, np.zeros(13), -4]
    changed = change_envelope(noise, 16_000, 4000, 20_000, np.tile(change_db, (3, 1)))
    before, after = (
        np.column_stack(measure_spectrum(sound.astype("f4") / 32768, 16_000)).mean(axis=0)
        for sound in (noise[4000:20_000], changed)
    )
    assert after - before == pytest.approx(change_db, abs=0.5)


def test_the_shipped_model_knows_phones_that_the_speaker_never_said():
    contexts, _ = contexts_of(ENGLISH.read("A low mellow moan. A lone loom."))
    rng = np.random.default_rng(0)
    wanted = rng.normal(0, 0.1, (len(contexts), N_MEANS)).astype("f4")
    scale = np.ones(N_MEANS, "f4")
    examples = Examples(
        contexts, np.zeros((len(contexts), 3)), wanted, wanted < 9, 0 * scale, scale
    )
    model = train_target_model(examples, ENGLISH.phones, context_sizes(ENGLISH.phones))
    unseen, _ = contexts_of(ENGLISH.read("Peace."))
    tilt = dict(zip(unseen[:, PHONE], model.predict(unseen)[0][:, 36], strict=True))
    assert tilt[NAMES.index("S")] < tilt[NAMES.index("IY")]  # a hiss has more treble than a vowel


def test_the_shipped_model_is_only_for_its_own_phones():
    assert load_prior(ENGLISH.phones, context_sizes(ENGLISH.phones))
    assert load_prior(ENGLISH.phones[:-1], context_sizes(ENGLISH.phones[:-1])) is None
