import pytest

from sayso.builder.script.sentences import Sieve, split_sentences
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
