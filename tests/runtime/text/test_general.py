"""Languages that are all data. The expected readings follow from each script's own spelling."""

import functools
import pickle
import unicodedata
from dataclasses import replace

import pytest

from sayso.builder.language.alphabet import guess_rules
from sayso.builder.language.general import compile_language
from sayso.formats import container, phoneset, spelling_text
from sayso.formats.errors import SaysoError
from sayso.runtime import steps
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import FrontEnd, Language
from sayso.runtime.lexicon import Lexicon

TEXTS = {
    "es": "¿Cuántos años tiene el niño? El pingüino bebe zumo y come jamón, que es de aquí.",
    "de": "Zwölf Boxkämpfer jagen Viktor quer über den großen Sylter Deich.",
    "tr": "Pijamalı hasta yağız şoföre çabucak güvendi. İstanbul'da ışık var.",
    "vi": "Tiếng Việt có sáu thanh: ma má mà mả mã mạ. Người ấy đến rồi, thật đẹp.",
    "yo": "Ọmọ náà lọ sí ilé ìwé lánàá. Bàbá àti ìyá rẹ̀ wà ní ọjà.",
    "sxb": "Omwami yoona yamulaga ing'ana rino kangi, ng'ombe ni eng'eni ya obudugu.",
    "ru": "Съешь же ещё этих мягких французских булок, да выпей чаю. Это мой замок.",
    "el": "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία. Η οδός είναι ωραία, του λέω.",
    "hy": "Բարև, ինչպես ես։ Ես սիրում եմ հայերեն լեզուն։",
    "ka": "გამარჯობა, როგორ ხარ? მე ვსწავლობ ქართულ ენას. დიდი კაცი.",
    "ar": "هل تتكلم العربية؟ أنا أحب هذه اللغة، وهي جميلة. كَتَبَ مُدَرِّس",
    "he": "שלום, מה שלומך? אני לומד עברית כל יום.",
    "hi": "कमल किताब पढ़ता है। वह नमस्ते कहता है और ज़रा अब घर में आता है।",
    "ta": "வணக்கம், நான் தமிழ் பேசுகிறேன். அவன் கொடுத்தான்.",
    "am": "ሰላም ነው። እኔ አማርኛ እናገራለሁ። ስም ልጅ ቤት።",
    "ko": "안녕하세요. 저는 한국어를 공부합니다. 이것은 책입니다.",
}


@functools.cache
def language(tag: str) -> Language:
    return compile_language(tag, text=[TEXTS[tag]])


def with_rules(text: str) -> Language:
    return compile_language("und", rules=spelling_text.parse(text, "rules"))


def said(source: str | Language, text: str, lexicon: str = "") -> str:
    own = language(source) if isinstance(source, str) else source
    words = own.read(text, Lexicon(lexicon, own) if lexicon else None)
    return " | ".join(phoneset.spell(own.phones, word.phones, word.stress) for word in words)


def n_skipped(tag: str, text: str) -> int:
    front_end = FrontEnd(language(tag))
    list(front_end.read(steps.plain(text)))
    return front_end.n_skipped


@pytest.mark.parametrize("tag", TEXTS)
def test_a_script_is_read_whole_and_alike_in_both_normal_forms(tag: str) -> None:
    text = TEXTS[tag]
    words = language(tag).read(text)
    assert len(words) == len(text.split())
    assert n_skipped(tag, text) == 0
    for form in ("NFC", "NFD"):
        again = language(tag).read(unicodedata.normalize(form, text))
        assert [word[:5] for word in again] == [word[:5] for word in words]


@pytest.mark.parametrize(
    ("tag", "text", "phones"),
    [
        ("es", "año ano", "a1 ñ o0 | a1 n o0"),
        ("es", "jamón camino", "j a0 m o1 n | c a0 m i1 n o0"),
        ("tr", "IŞIK İp", "ı0 ş ı1 k | i1 p"),
        ("sxb", "ng'ombe ng’ombe ngʼombe", " | ".join(["ng' o1 m b e0"] * 3)),
        ("sxb", "‘kangi’ ing'", "k a1 n g i0 | i1 ng'"),
        ("ru", "з+амок замо́к замок", "з а1 м о0 к | з а0 м о1 к | з а2 м о2 к"),
        ("ru", "ещё яма", "й е0 щ ё1 | й я2 м а2"),
        ("el", "οδός", "ο0 δ ο1 σ"),
        ("yo", "bàbá ọmọ", "b a2 b a1 | ọ0 m ọ0"),
        ("vi", "má mà mả", "m á0 | m à0 | m ả0"),
        ("hi", "कमल कि नमस्ते", "क अ1 म अ0 ल | क इ1 | न अ1 म अ0 स त ए0"),
        ("ta", "கம க்", "க அ1 ம அ0 | க"),
        ("ta", "கொ", "க ஒ1"),
        ("ar", "مُدَرِّس", "م ُ1 د َ0 ر ِ0 س"),
        ("am", "ሰላም ስም", "s ä1 l a0 m | s ɨ1 m"),
        ("ko", "한 안", "ᄒ ᅡ0 ᆫ | ᅡ0 ᆫ"),
        ("he", "שָׁלוֹם", "ש ל ו1 מ"),
        ("de", "Dvořák Łódź", "d v o0 r a1 k | l o1 d z"),
    ],
)
def test_letters_become_phones(tag: str, text: str, phones: str) -> None:
    assert said(tag, text) == phones


def test_marks_in_either_order_are_one_letter() -> None:
    assert said("vi", "Vie\u0302\u0323t") == said("vi", "Vie\u0323\u0302t") == "v i0 ệ0 t"


@pytest.mark.parametrize(
    ("tag", "text", "spellings"),
    [
        ("tr", "IŞIK İSTANBUL", "ışık istanbul"),
        ("el", "ΟΔΌΣ", "οδός"),
        ("ko", "한국어를", "한국어를"),
        ("vi", "VIỆT", "việt"),
        ("ru", "Рентгеноэлектрокардиографического", "рентгеноэлектрокардиографического"),
    ],
)
def test_a_word_is_spelled_in_lower_case_and_composed(tag: str, text: str, spellings: str) -> None:
    words = language(tag).read(unicodedata.normalize("NFD", text))
    assert " ".join(word.spelling for word in words if word.spelling) == spellings


def test_an_endless_word_loses_no_letter() -> None:
    words = language("ka").read("გამარჯობა" * 50)
    assert "".join(word.spelling for word in words) == "გამარჯობა" * 50
    assert sum(len(word.phones) for word in words) == 9 * 50


@pytest.mark.parametrize(
    ("tag", "text", "boundary"),
    [
        ("hi", "कमल। घर", "SENTENCE"),
        ("am", "ሰላም። ቤት", "SENTENCE"),
        ("hy", "Բարև։ Ես", "SENTENCE"),
        ("hy", "Ինչպե՞ս։ Ես", "QUESTION"),
        ("ar", "تتكلم؟ أنا", "QUESTION"),
        ("ar", "تتكلم، أنا", "COMMA"),
        ("el", "Είναι; Ναι", "QUESTION"),
        ("es", "¿Bebe? Come", "QUESTION"),
        ("de", "Dr. Viktor", "NONE"),
        ("de", "Ein- und Ausgang", "NONE"),
        ("de", "Ein – und", "CLAUSE"),
        ("ru", "я. Это", "SENTENCE"),
    ],
)
def test_each_script_has_its_own_punctuation(tag: str, text: str, boundary: str) -> None:
    assert language(tag).read(text)[0].boundary == getattr(lib, f"SAYSO_BOUNDARY_{boundary}")


def test_what_cannot_be_read_is_counted_and_never_read_in_english() -> None:
    assert said("ru", "мой Google") == "м о1 й"
    assert n_skipped("ru", "мой Google") == 6
    assert n_skipped("sxb", "1/2") == 3
    assert (said("sxb", "taxi 25"), n_skipped("sxb", "taxi 25")) == ("a1 i0", 4)


RULES = """
[settings]
vowels = a e i
stress = last
question words = ci
[letters]
a = a
e = e
i = i
s = s
c = k
h = h
d = d
ei = a
sch = sch
c before e i = s
h after vowel = -
d at end = t
s at start before d = sch
é = e1
"""


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("schas", "sch a1 s"),
        ("caci", "k a0 s i1"),
        ("hahd", "h a1 t"),
        ("sdasda", "sch d a0 s d a1"),
        ("déda", "d e1 d a0"),
        ("dei", "d a1"),
    ],
)
def test_the_longest_rule_whose_context_fits_is_used(text: str, phones: str) -> None:
    assert said(with_rules(RULES), text) == phones


def test_a_question_word_keeps_a_question_from_rising() -> None:
    ends = [with_rules(RULES).read(text)[-1].boundary for text in ("Ci das?", "Da das?")]
    assert ends == [lib.SAYSO_BOUNDARY_SENTENCE, lib.SAYSO_BOUNDARY_QUESTION]


@pytest.mark.parametrize(
    ("tag", "lexicon", "text", "like"),
    [
        ("ru", "МГУ = эм гэ у", "мгу", "эм гэ у"),
        ("ru", "Google = гугл", "GOOGLE", "гугл"),
        ("ru", "замок з а0 м о1 к", "Замок", "замо́к"),
        ("el", unicodedata.normalize("NFD", "οδός = ωραία"), "ΟΔΌΣ", "ωραία"),
        ("ko", "한국 = 책", "한국 한국어", "책 한국어"),
        ("de", "π = pi", "π", "pi"),
        ("de", "🎉 = hurra", "so 🎉 gut", "so hurra gut"),
    ],
)
def test_a_lexicon_works_in_every_script(tag: str, lexicon: str, text: str, like: str) -> None:
    assert said(tag, text, lexicon) == said(tag, like) != said(tag, text)


@pytest.mark.parametrize("tag", TEXTS)
def test_a_language_pickles_by_value_and_gives_back_its_rules(tag: str) -> None:
    copy = pickle.loads(pickle.dumps(language(tag)))
    assert copy.tag == tag
    guessed = guess_rules(tag, [TEXTS[tag]])
    assert set(copy.rules.letters) >= set(guessed.letters)  # and those that numbers need
    assert replace(copy.rules, letters=()) == replace(guessed, letters=())
    assert spelling_text.parse(spelling_text.to_text(copy.rules), "rules") == copy.rules


@pytest.mark.parametrize("text", ["我们说中文。", "これは日本語です。", "ฉันพูดภาษาไทย"])
def test_a_script_with_no_spaces_needs_a_dictionary(text: str) -> None:
    with pytest.raises(SaysoError, match="Give a pronouncing dictionary"):
        compile_language("und", text=[text])


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"lang.lists 1", b"lang.lists 2"), (b"general", b"klingon"), (b"tag", b"lang.tones 1\ntag")],
)
def test_a_newer_part_is_refused_with_advice_to_upgrade(old: bytes, new: bytes) -> None:
    sections = language("de").sections
    info = bytes(sections["lang.info"]).replace(old, new)
    with pytest.raises(SaysoError, match="upgrade"):
        Language(container.pack(sections | {"lang.info": info}))


def test_a_language_that_does_not_describe_itself_is_english() -> None:
    assert Language("tests/fixtures/voice-1/tiny.lang").tag == "en-US"
    assert compile_language("en-gb").tag == "en-GB"
    assert said(compile_language("en-gb"), "2") == "T UW1"


def test_letters_are_named_alone_in_acronyms_and_when_spelled() -> None:
    assert said("de", "b\r\n") == said("de", "be")
    assert said("de", "der BMW") == said("de", "der be me we")
    front_end = FrontEnd(language("ru"))
    script = steps.plain("Да")
    lib.sayso_text_say_as(front_end.handle, lib.SAYSO_READ_CHARACTERS)
    lib.sayso_text_feed(front_end.handle, data := "Да".encode(), len(data))
    lib.sayso_text_finish(front_end.handle)
    assert [word.spelling for word in front_end._pull(script.offsets)] == ["дэ", "а"]


def test_a_finished_sentence_leaves_before_the_text_ends() -> None:
    front_end, words = FrontEnd(language("hi")), ffi.new("sayso_word[8]")
    lib.sayso_text_feed(front_end.handle, data := "कमल घर आता है। ".encode(), len(data))
    assert lib.sayso_text_pull(front_end.handle, words, 8) == 4


def test_phones_in_a_lexicon_may_be_decomposed_and_the_word_long() -> None:
    word = "ä" * 40
    assert said("de", word, unicodedata.normalize("NFD", f"{word} ö1 l")) == "ö1 l"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3 * 4", "drei sternchen vier"),
        ("6 / 2", "sechs schrägstrich zwei"),
        ("1.2.3", "eins punkt zwei punkt drei"),
        ("Tippe „?“ ein", "tippe fragezeichen ein"),
        ("(", "öffnende runde klammer"),
        ("**2** Tage", "zwei tage"),
    ],
)
def test_a_mark_that_has_a_meaning_is_named(text, expected):
    assert " ".join(word.spelling for word in language("de").read(text)) == expected


@pytest.mark.parametrize("text", ["ni < na", "ni ^ na", "ni<na", "ni «?» na", "n° ni"])
def test_such_a_mark_is_counted_where_it_has_no_name(text):
    assert n_skipped("sxb", text) == 1


@pytest.mark.parametrize("text", ["Er rief „ja.“\n", "Er rief »ja!«\n", "Er rief « ja ? »\n"])
def test_a_sentence_in_any_quotation_marks_is_handed_over_at_its_line_end(text):
    front_end, data = FrontEnd(language("de")), text.encode()
    assert lib.sayso_text_feed(front_end.handle, data, len(data)) == lib.SAYSO_OK
    assert lib.sayso_text_pull(front_end.handle, ffi.new("sayso_word[]", 8), 8) == 3
