"""A voice from recordings and their text alone, in a made-up spelling with planted oddities."""

import json
import shutil

import numpy as np
import pytest
from support import SENTENCES, sayso_command, succeed, write_listing

import sayso
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.preselect.default_text import default_sentences
from sayso.formats import voice as voice_file
from sayso.formats.spelling import EDGE
from sayso.runtime.language import Language

# English sounds in Cyrillic. S is a pair of other sounds' letters, and IH a consonant's letter.
LETTERS = dict(
    zip(
        [
            "AA",
            "AE",
            "AH",
            "AO",
            "AW",
            "AY",
            "B",
            "CH",
            "D",
            "DH",
            "EH",
            "ER",
            "EY",
            "F",
            "G",
            "HH",
            "IH",
            "IY",
            "JH",
            "K",
            "L",
            "M",
            "N",
            "NG",
            "OW",
            "OY",
            "P",
            "R",
            "S",
            "SH",
            "T",
            "TH",
            "UH",
            "UW",
            "V",
            "W",
            "Y",
            "Z",
            "ZH",
        ],
        [
            "а",
            "ә",
            "ы",
            "о",
            "ау",
            "ай",
            "б",
            "ч",
            "д",
            "ҙ",
            "э",
            "ыр",
            "эй",
            "ф",
            "г",
            "х",
            "щ",
            "и",
            "дж",
            "к",
            "л",
            "м",
            "н",
            "ң",
            "оу",
            "ой",
            "п",
            "р",
            "шх",
            "ш",
            "т",
            "ҫ",
            "у",
            "у",
            "в",
            "ў",
            "й",
            "з",
            "ж",
        ],
        strict=True,
    )
)
SILENT = "ц"  # ends every word of three sounds
ENGLISH = Language()


def respell(sentence):
    words = [word.phones for word in ENGLISH.read(sentence)]
    spelled = (
        "".join(LETTERS[ENGLISH.phones[phone].name] for phone in word) + SILENT * (len(word) == 3)
        for word in words
    )
    return " ".join(spelled).capitalize() + "."


@pytest.fixture(scope="module")
def folder(tmp_path_factory, corpus):
    folder = tmp_path_factory.mktemp("cyrillic")
    shutil.copytree(corpus / "wav", folder / "wav")
    write_listing(folder, [(f"clip_{i:03}", respell(text)) for i, text in enumerate(SENTENCES)])
    return folder


@pytest.fixture(scope="module")
def built(folder, work):
    (numbers := folder.parent / "numbers.txt").write_text("2 = ту\n")
    return sayso.build(
        folder, folder.parent / "v", language="qaa", numbers=numbers, keep=0.8, work=work, jobs=2
    )


def test_the_spellings_oddities_are_learned_from_the_recordings(built):
    rules = Language(built.output).rules
    assert {"щ", "а", "и"} <= rules.vowels and not {"н", "т", "ш"} & rules.vowels
    assert [len(rule.phones) for rule in rules.letters if rule.letters == "шх"] == [1]
    silent = [rule.letters for rule in rules.letters if not rule.phones and EDGE in rule.before]
    assert silent == [SILENT]
    assert len(built.used) >= 0.95 * len(SENTENCES)


def test_it_says_new_words_as_the_speaker_would(built, voice):
    def vowel_spectra(speech, is_vowel):
        cepstra, _ = measure_spectrum(speech.samples / np.float32(32768), speech.sample_rate)
        middles = [(p.start + p.end) * 100 // speech.sample_rate for p in speech.phones]
        return cepstra[[m for m, p in zip(middles, speech.phones, strict=True) if is_vowel(p.name)]]

    text = "green moths feed fat geese"
    theirs, ours = (
        vowel_spectra(speaker.say(words), lambda name: name[-1].isdigit())
        for speaker, words in ((voice, text), (sayso.Voice(built.output), respell(text)))
    )
    matched, shifted = (
        np.linalg.norm(theirs - x, axis=1).mean() for x in (ours, np.roll(ours, 1, 0))
    )
    assert matched < 0.6 * shifted


def test_it_reads_its_own_numbers_and_no_english(built):
    assert succeed("words", "-v", built.output, "2").out.split()[0].strip(".") == "ту"
    assert sayso_command("words", "-v", built.output, "hello").status == 1
    assert json.loads(succeed("info", built.output, "--json").out)["language"] == "qaa"


def test_its_default_text_is_of_its_own_words_and_of_new_ones_like_them(built, tmp_path):
    words = " ".join(default_sentences(voice_file.read(built.output), 200)).lower().split()
    known = {word.strip(".") for text in SENTENCES for word in respell(text).lower().split()}
    assert 0.4 < np.mean([word.strip(".,") in known for word in words]) < 0.9
    assert not any(letter.isascii() and letter.isalpha() for letter in "".join(words))
    small = sayso.shrink(built.output, tmp_path / "small", keep=0.7, jobs=1)
    assert sayso.Voice(small.output).say(respell("Hello there.")).seconds > 0.4


def test_edited_rules_take_the_place_of_learning(built, folder, work, tmp_path):
    succeed("language", "--from", built.output, "--write-rules", rules := tmp_path / "rules.txt")
    with rules.open("a") as file:
        file.write("\n[letters]\nю = й у\n")
    steps = []
    options = {"preselect": "none", "codec": "pcm", "outliers": "none", "work": work}
    sayso.build(
        *(folder, tmp_path / "v"),
        language="qaa",
        rules=rules,
        progress=lambda step, *_: steps.append(step),
        **options,
    )
    assert "Listening to the letters" not in steps
    phones = sayso.Voice(tmp_path / "v").say("ню").phones
    assert [phone.name.rstrip("012") for phone in phones] == ["н", "й", "у"]


def test_another_script_with_no_tag_is_refused_with_the_way_out(folder, tmp_path):
    result = sayso_command("build", folder, "--work", tmp_path, "-o", tmp_path / "v")
    assert result.status == 1 and "--language ru" in result.err and str(folder) in result.err


def test_chinese_with_no_dictionary_is_refused(folder, tmp_path):
    shutil.copytree(folder / "wav", tmp_path / "wav")
    write_listing(tmp_path, [(f"clip_{i:03}", "今天天气很好。") for i in range(20)])
    with pytest.raises(sayso.SaysoError, match="Give a pronouncing dictionary"):
        sayso.build(tmp_path, tmp_path / "v", language="zh", work=tmp_path / ".work")


@pytest.mark.parametrize(
    ("language", "aligner", "order"),
    [
        (None, "sphinx+hmm", "shifted"),
        (None, "sphinx", "shuffled"),
        (None, "hmm", "shifted"),
        (None, "dtw", "shuffled"),
        ("qaa", None, "shifted"),
        ("qaa", "hmm", "shuffled"),
    ],
)
def test_text_that_is_not_what_is_said_stops_the_build(
    corpus, work, tmp_path, language, aligner, order
):
    shutil.copytree(corpus / "wav", tmp_path / "wav")
    rows = np.arange(30) + 1 if order == "shifted" else np.random.default_rng(0).permutation(30)
    texts = [respell(SENTENCES[row]) if language else SENTENCES[row] for row in rows]
    write_listing(tmp_path, [(f"clip_{i:03}", text) for i, text in enumerate(texts)])
    with pytest.raises(sayso.SaysoError, match="out of step with the audio"):
        sayso.build(tmp_path, tmp_path / "v", language=language, aligner=aligner, work=work, jobs=1)
