import pytest

from sayso.builder.language.general import compile_language
from sayso.builder.script.sentences import split_sentences
from sayso.builder.script.sieve import Sieve
from sayso.runtime.language import Language


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("One line\nAnother line\n", ["One line", "Another line"]),
        ("no marks here\nnor here\n", ["no marks here", "nor here"]),
        ("It rained. Was it cold? Yes!", ["It rained.", "Was it cold?", "Yes!"]),
        (
            "Title\n\nIt rained all\nday long. We stayed in\nLondon and\nslept.\n",
            ["Title", "It rained all day long.", "We stayed in London and slept."],
        ),
        (
            "Mr. J. Smith paid 3.50 for it. So did I. Ha.",
            ["Mr. J. Smith paid 3.50 for it.", "So did I.", "Ha."],
        ),
        (
            "“Why?” she said. “It’s late.” He left.",
            ['"Why?" she said.', '"It\'s late."', "He left."],
        ),
        ("1. Mix the ﬂour.\n- Bake\xa0it\t well.", ["Mix the flour.", "Bake it well."]),
        ("A \x1b[31mred\x1b[0m fo\0x.", ["A red fox."]),
        (" \n\n", []),
    ],
)
def test_text_is_cut_into_sentences(text, sentences):
    assert list(split_sentences(text)) == sentences


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [
        ("Too short.", "too short"),
        ("This one has more than six words.", "too long"),
        ("We saw 3 ships.", "with digits, symbols or abbreviations"),
        ("We saw Dr. Jones.", "with digits, symbols or abbreviations"),
        ("We saw the BBC.", "with digits, symbols or abbreviations"),
        ("We saw a blorptangle.", "with unknown words"),
        ("We saw the Wind.", "with a word to avoid"),
        ("When we saw them,", "cut short"),
        ("and saw the ships.", "cut short"),
        ("We saw the ships!", "repeated"),
    ],
)
def test_a_doubtful_sentence_is_left_out_with_its_reason(sentence, reason):
    sieve = Sieve(Language(), 3, 6, avoid=frozenset({"wind"}))
    kept = [text for text, _ in sieve.sift(["We saw the ships.", sentence], plain=True)]
    assert kept == ["We saw the ships."]
    assert sieve.left_out == {reason: 1}


def test_the_word_limit_counts_numbers_as_they_are_said():
    sieve = Sieve(Language(), 3, 4)
    kept = [text for text, _ in sieve.sift(["We saw 3 ships.", "We saw 321 ships."], plain=False)]
    assert kept == ["We saw 3 ships."]


@pytest.mark.parametrize(
    "sentences",
    [
        ["Dr. Weiß kam am 3. Januar.", "„Wer ist das?“", "Über uns, z. B. Anna."],
        ["Llueve.", "¿Vienes?", "¡Él no!"],
        ["« Il pleut. »", "Où vas-tu ?", "À Paris."],
        ["Шёл дождь.", "А. С. Пушкин спал."],
        ["Πού είσαι;", "Εδώ είμαι."],
        ["هل أنت هنا؟", "نعم."],
        ["वह घर गया।", "तुम कहाँ हो?"],
        ["ሰላም ነው።", "ደህና ነኝ።"],
        ["Անձրև է։", "Ես տանն եմ։"],
        ["წვიმს.", "სახლში ვარ."],
        ["Ngʼombe yagia.", "Mr ni neno."],
    ],
)
def test_each_script_has_its_own_sentence_marks(sentences):
    assert list(split_sentences(" ".join(sentences), is_english=False)) == sentences


def test_chinese_needs_no_space_after_a_sentence():
    found = split_sentences("下雨了。「好吗？」好。", is_english=False)
    assert list(found) == ["下雨了。", "「好吗？」", "好。"]


def test_wrapped_prose_is_joined_in_a_script_with_no_capitals():
    found = split_sentences("वह घर गया। तुम\nकहाँ हो? मैं\nयहाँ हूँ।", is_english=False)
    assert list(found) == ["वह घर गया।", "तुम कहाँ हो?", "मैं यहाँ हूँ।"]


def test_another_language_is_sifted_with_no_english_in_it():
    good = ["Мы видели корабли.", "«Где же они?»"]
    bad = ["Мы видели 3 корабля.", "Мы жили в СССР.", "Когда мы видели,", "Мы видели 船 там."]
    sieve = Sieve(compile_language("ru", text=good + bad), 3, 6, avoid=frozenset({"ветер"}))
    assert [text for text, _ in sieve.sift([*good, *bad, "Ветер дул там."], plain=True)] == good
    assert sieve.left_out == {
        "with digits, symbols or abbreviations": 2,
        "cut short": 1,
        "with letters that the language lacks": 1,
        "with a word to avoid": 1,
    }
