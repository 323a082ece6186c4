import pickle

import pytest

from sayso import SaysoError
from sayso.formats import phoneset
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

ENGLISH = Language()
LEXICON = Lexicon(
    """# Names and jargon
    tomato T AH0 M EY1 T OW2
    TOMATO  t ah0 m aa1 t ow2  # the last entry wins
    José\tHH OW0 Z EY1
    zero = Z IY1 R OW0
    SQL = sequel
    C# = see sharp
    US = United States
    New York City = the Big Apple
    k8s,kube 8
    π = pie
    猫咪 = kitten
    🎉 = hooray
    @ = at sign
    """,
    ENGLISH,
)


def said(text: str, lexicon: Lexicon = LEXICON) -> list[tuple[str, str]]:
    words = ENGLISH.read(text, lexicon)
    return [(w.spelling, phoneset.spell(ENGLISH.phones, w.phones, w.stress)) for w in words]


@pytest.mark.parametrize(
    ("text", "spelling", "phones"),
    [
        ("Tomato!", "tomato", "T AH0 M AA1 T OW2"),
        ("tomato", "tomato", "T AH0 M EY1 T OW2"),  # unless another has the text's own case
        ("JOSE's", "jose's", "HH OW0 Z EY1 Z"),
        ("0", "zero", "Z IY1 R OW0"),
    ],
)
def test_phones_replace_the_dictionary(text: str, spelling: str, phones: str) -> None:
    assert said(text) == [(spelling, phones)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sql and C#.", "sequel and see sharp"),
        ("The US told us.", "the united states told us"),
        ("in New York\nCity, not New York", "in the big apple not new york"),
        ("2π and a 猫咪 🎉", "two pie and a kitten hooray"),
        ("@", "at sign"),
        ("K8s", "kube eight"),
        ("MySQL", "my s q l"),
    ],
)
def test_respellings_replace_whole_words(text: str, expected: str) -> None:
    assert " ".join(spelling for spelling, _ in said(text)) == expected


@pytest.mark.parametrize(
    "line", ["cat", "cat K QQ T", "cat = K AE1 QQ", "this is no entry", "cat =", "\x01 K AE1 T"]
)
def test_a_bad_line_is_reported_with_its_number(line: str) -> None:
    with pytest.raises(SaysoError, match=r"^mine\.txt, line 3: cannot read"):
        Lexicon(f"a = b\n\n{line}\n", ENGLISH, "mine.txt")


def test_a_lexicon_can_be_sent_to_another_process() -> None:
    assert said("SQL", pickle.loads(pickle.dumps(LEXICON)))[0][0] == "sequel"
