"""What a script says of its letters, whatever the language: roughly how each one sounds."""

import re
import unicodedata

UNSPACED = {
    "CJK": "Chinese characters", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "THAI": "Thai",
    "LAO": "Lao", "KHMER": "Khmer", "MYANMAR": "Burmese", "TIBETAN": "Tibetan",
}  # fmt: skip
ABUGIDAS = {
    "DEVANAGARI": "ə", "BENGALI": "ɔ", "GURMUKHI": "ə", "GUJARATI": "ə", "ORIYA": "ɔ",
    "TAMIL": "a", "TELUGU": "a", "KANNADA": "a", "MALAYALAM": "a", "SINHALA": "a",
}  # fmt: skip  # with their inherent vowels

# Each is a letter, and then its commonest sound.
_SOUNDS = """
aa bb ck dd ee ff gɡ hh ii jj kk ll mm nn oo pp qk rr ss tt uu vv ww xx yj zz ßs æɛ øø œø ðð þθ łw
ıɯ đd ħħ ŋŋ ɛɛ ɔɔ əə ǝə ɨɨ ʉʉ ɓɓ ɗɗ ƙk ƴj ɲɲ ɣɣ ʒʒ ʃʃ ɖɖ ƒɸ ʋʋ ɩɪ ʊʊ ʔʔ 'ʔ ǀǀ ǁǁ ǂǂ ǃǃ
äɛ öø üy åo ñɲ çs čtʃ šʃ žʒ şʃ șʃ țts ćtɕ śɕ źʑ żʒ ńɲ ňɲ ğɣ ăə ơə ưɯ ṣʃ ẹɛ ọɔ őø űy
аa бb вv гɡ дd еe жʒ зz иi йj кk лl мm нn оo пp рr сs тt уu фf хx цts чtʃ шʃ щɕ ъə ыɨ ьj эɛ юu яa
ёo іi їi єe ґɡ ўw јj љʎ њɲ ћtɕ ђdʑ џdʒ ѕdz ѓɟ ќc әæ өø үy ұʊ ғʁ қq ңŋ һh ҳh ҷdʒ җʒ
αa βv γɣ δð εe ζz ηi θθ ιi κk λl μm νn ξks οo πp ρr σs τt υi φf χx ψps ωo
աa բb գɡ դd եe զz էe ըə թtʰ ժʒ իi լl խx ծts կk հh ձdz ղʁ ճtʃ մm յj նn շʃ ոo չtʃʰ պp ջdʒ ռr սs վv
տt րɾ ցtsʰ ւv փpʰ քkʰ օo ֆf ևe
აa ბb გɡ დd ეe ვv ზz თtʰ იi კkʼ ლl მm ნn ოo პpʼ ჟʒ რr სs ტtʼ უu ფpʰ ქkʰ ღɣ ყqʼ შʃ ჩtʃʰ ცtsʰ ძdz
წtsʼ ჭtʃʼ ხx ჯdʒ ჰh
ءʔ اaː بb ةa تt ثθ جdʒ حħ خx دd ذð رr زz سs شʃ صsˤ ضdˤ طtˤ ظðˤ عʕ غɣ فf قq كk لl مm نn هh وuː ىaː
يiː پp چtʃ ژʒ کk گɡ یiː ےeː ہh ھh ںn ٹʈ ڈɖ ڑɽ ەe ۆo ۇu ۈy ێe ېe ڵl ڕr ڤv ڭŋ أʔ إʔ ؤʔ ئʔ
\u064ea \u064fu \u0650i \u064ba \u064cu \u064di \u0670aː
אa בb גɡ דd הh וo זz חχ טt יi כk לl מm נn סs עʕ פp צts קk רʁ שʃ תt
\u05b0ə \u05b1e \u05b2a \u05b3o \u05b4i \u05b5e \u05b6e \u05b7a \u05b8a \u05b9o \u05bbu
\u0dcfaː \u0dd0æ \u0dd1æː \u0dd2i \u0dd3iː \u0dd4u \u0dd6uː \u0dd8u \u0dd9e \u0ddaeː \u0ddbai
\u0ddco \u0dddoː \u0ddeau
\u07a6a \u07a7aː \u07a8i \u07a9iː \u07aau \u07abuː \u07ace \u07adeː \u07aeo \u07afoː
ᄀk ᄁk͈ ᄂn ᄃt ᄄt͈ ᄅɾ ᄆm ᄇp ᄈp͈ ᄉs ᄊs͈ ᄌtɕ ᄍtɕ͈ ᄎtɕʰ ᄏkʰ ᄐtʰ ᄑpʰ ᄒh
"""
_TABLE = {entry[0]: entry[1:] for entry in _SOUNDS.split()}
# How Unicode's names spell sounds, where that is not IPA already.
_ROMANISED = {
    "tt": "ʈ", "dd": "ɖ", "nn": "ɳ", "ll": "ɭ", "ss": "ʂ", "rr": "r", "ng": "ŋ", "ny": "ɲ",
    "sh": "ʃ", "zh": "ʒ", "hh": "ħ", "ts": "ts", "tz": "ts", "c": "tʃ", "j": "dʒ", "y": "j",
    "g": "ɡ", "aa": "aː", "ii": "iː", "uu": "uː", "ee": "eː", "oo": "oː", "ai": "ai", "au": "au",
    "eo": "ʌ", "eu": "ɯ", "ae": "ɛ", "oe": "ø",
}  # fmt: skip
_STAND_INS = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ð": "d", "þ": "th", "ı": "i", "ŋ": "ng", "ə": "e", "ɛ": "e",
    "ɔ": "o", "ſ": "s", "і": "и", "є": "е", "ј": "и", "ی": "ي", "ي": "ی", "ک": "ك", "ك": "ک",
    "ى": "ی", "ہ": "ه", "ٱ": "ا", "և": "եվ",
}  # fmt: skip


def name(character: str) -> str:
    return unicodedata.name(character, "")


def script_of(character: str) -> str:
    """The first word of its name in Unicode: "LATIN", "HANGUL", "CJK"."""
    return re.split("[ -]", name(character))[0]


def is_sign(character: str) -> bool:
    """Whether it takes the place of a consonant's inherent vowel."""
    return script_of(character) in ABUGIDAS and bool(
        re.search("VOWEL SIGN|VIRAMA|AL-LAKUNA", name(character))
    )


def is_diacritic(character: str) -> bool:
    """Whether it changes the letter before it, and is no letter itself."""
    if not unicodedata.category(character).startswith("M") or character in _TABLE:
        return False
    if is_point(character):
        return False
    return script_of(character) not in ABUGIDAS or "NUKTA" in name(character)


def is_point(character: str) -> bool:
    """An aid to reading Arabic or Hebrew that is no vowel, such as sukun. Most texts omit them."""
    is_aid = unicodedata.combining(character) and script_of(character) in ("ARABIC", "HEBREW")
    return (
        bool(is_aid) and character not in _TABLE and not re.search("HAMZA|MADDA", name(character))
    )


def is_known(letter: str) -> bool:
    """Whether the sounds of its script's letters are known, and not only guessed from names."""
    return script_of(letter) in {"ETHIOPIC", *ABUGIDAS, *map(script_of, _TABLE)}


def romanised_sound(spelled: str) -> str:
    """The first sound of a letter's name, such as "TTHA"."""
    spelled = spelled.lower()
    key = spelled[:2] if spelled[:2] in _ROMANISED else spelled[:1]
    sound = _ROMANISED.get(key) or _TABLE.get(key, "")
    return sound + "ʰ" if re.match("(k|g|c|j|tt?|dd?|p|b)h", spelled) else sound


def sound_of(letters: str) -> str:
    """Rough IPA for a letter with its marks, or for the first of several. Empty if unknown."""
    whole, parts = unicodedata.normalize("NFC", letters), unicodedata.normalize("NFD", letters)
    if known := _TABLE.get(whole[:1]) or _TABLE.get(parts[:1]):
        return known
    words = re.sub(" WITH .*", "", name(parts[0])).split()
    if "VOCALIC" in words:
        return "i"
    if re.search("ANUSVARA|BINDU|BINDI|TIPPI", words[-1] if words else ""):
        return "n"
    if words[-1:] == ["VISARGA"]:
        return "h"
    if "JUNGSEONG" in words:
        return romanised_sound(words[-1].lstrip("YW"))
    if "JONGSEONG" in words:
        first = words[-1].partition("-")[0].removeprefix("SSANG")
        finals = {"NIEUN": "n", "RIEUL": "l", "MIEUM": "m", "IEUNG": "ŋ"}
        return finals.get(first) or {"K": "k", "P": "p"}.get(first[0], "t")
    return romanised_sound(words[-1]) if words else ""


def stand_in(letter: str) -> str:
    """Plainer letters for a language that lacks this one: "ł" is "l". Empty if there are none."""
    if letter in _STAND_INS:
        return _STAND_INS[letter]
    try:
        base = unicodedata.lookup(re.sub(" WITH .*| FINAL", "", name(letter)))
    except KeyError:
        return ""
    return base if base != letter else ""
