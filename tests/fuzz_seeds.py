"""Writes the specimens and first inputs of `make fuzz`. runtime/c/fuzz_input.h has their form."""

import random
import shutil
import struct
import sys
import unicodedata
from dataclasses import replace
from pathlib import Path

import written_numbers

import sayso
from sayso.builder.language.cldr import compile_names
from sayso.builder.language.general import compile_language, read_dictionary
from sayso.formats import container, language_info, trees, voice, voice_info
from sayso.runtime._native import lib
from sayso.runtime.language import ENGLISH

TESTS = Path(__file__).parent
TINY_VOICE = TESTS / "fixtures/voice-1/tiny.voice"
UNREAD = ("about", "unit.sources", "build.variants")
HARM_BYTES = 12
VERSION_1_CONTEXT = range(22)  # the features that its network reads

ENGLISH_WORDS = [
    "I read it.",
    "Zyx's",
    "cats, OK?",
    "lead 2",
    "🎉 é",
    "the wind",
    "unzipping",
    "US",
]
MIXED_WORDS = ["Kiu schod?", "ng’ệ ah", "д+ая, 12", "कि क् 난", "bá cè. B", "3,5 € x", "la-ŝi\n\n#"]
SCRIPTS = {
    "ru": "Съешь ещё з+амок, да яблоко.",
    "hi": "कमल किताब पढ़ता है।",
    "tr": "İstanbul'da IŞIK var",
    "vi": "Tiếng Việt má mà",
}
DICTIONARIES = {  # of phones, of a script with no spaces, and of stress alone
    "fr": ("vivi\tv i v i\nvy\tv i\nété\te ˈt e\nvite\tv i t\n", "vivi été vy’té, évité"),
    "zh": ("你\tn i˨˩\n好\tx au˨˩\n你好\tn i˧˥ x au˨˩\n", "你好好你。中"),
    "ru": (
        'MNCL\n("карта" n (1))\n("мотет" n (2) fix_yo)\n("рама" n (1))',
        "Карта мотет р+ама тор",
    ),
}
LEXICONS = [
    "\ufeff# note\r\ncat K AE1 T # pet\r\nUS = us",
    'word,pronunciation\n"Smith, ""Jr.""",smith son\nSQL,,sequel',
    "cat\tk ih t\nE=mc2\t=\tit\t# note\nπ = pie",
    "New York;big apple\nd(2) D IY1\nb = /biː/",
    "la = do\nд k a1\nкि\tsh i",
]


def write(folder, specimens, inputs, *, harmed=False):
    """An input is a specimen's number, a text, and perhaps its first option."""
    shutil.rmtree(folder / "specimens", ignore_errors=True)
    for name in ("specimens", "corpus"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for index, sections in enumerate(specimens):
        (folder / f"specimens/{index}").write_bytes(container.pack(sections))
    rng = random.Random(0)
    for number, (index, text, *option) in enumerate(inputs):
        for n_harms in range(3 if harmed else 1):
            head = bytes([index, n_harms, *(option or [0]), 0])
            data = text.encode() if isinstance(text, str) else text
            path = folder / f"corpus/seed-{number}-{n_harms}"
            path.write_bytes(head + rng.randbytes(HARM_BYTES * n_harms) + data)


def read_sections(path):
    """Those that the runtime reads, so that no harm is wasted."""
    return {name: data for name, data in container.read(path).items() if name not in UNREAD}


def decomposed(text):
    return unicodedata.normalize("NFD", text)


def write_voices(root):
    first = read_sections(TINY_VOICE)
    tiny = voice.read(TINY_VOICE)
    n_phones = len(tiny.types) // 2
    sizes = [lib.sayso_engine_context_n_values(i, n_phones) for i in VERSION_1_CONTEXT]
    models = {**tiny.models} | {
        "voice.info": voice_info.info_section(n_phones, sizes),
        "pauses": struct.pack("<7H", 0, 50, 100, 0, 300, 300, 500),
        "tuning.named": voice_info.named_tuning_section({"join_shift": 0.1, "pace": 2, "x": 1}),
        "lang.info": language_info.pack("en", "english", {"lang.phones": 1}),
        "bank.phrases": struct.pack("<IIHHIIHH", 0, 0, 2, 0, 3, 1, 1, 0),
        "bank.keys": b"oh\0i\2a\0",
        "bank.times": struct.pack("<7H", 0, 1, 2, 0, 1, 1, 2),
        "bank.codec": b"\0",
        "bank.audio": 2 * struct.pack("<B2H16h", 2, 8, 8, *range(16)),
        "bank.ends": struct.pack("<2I", 37, 74),
    }
    second = container.unpack(voice.to_bytes(replace(tiny, models=models)), "voice-2")
    second = {name: data for name, data in second.items() if name not in UNREAD}
    inputs = [(0, bytes([phone, 7 * phone % 256]), phone) for phone in range(n_phones)]
    write(root / "voice-1", [first], inputs, harmed=True)
    write(root / "voice-2", [second], inputs, harmed=True)


def write_codec(root):
    tiny = voice.read(TINY_VOICE)
    types = trees.leaf_types(tiny.preorder)[tiny.leaves]
    units = [(0, bytes(tiny.payloads[i]), types[i]) for i in range(0, tiny.n_units, 20)]
    plain = (1, struct.pack("<BH8h", 1, 8, *range(8)))
    write(root / "codec", [{"codec": tiny.codec}, {"codec": b"\0"}], [*units, plain], harmed=True)


def write_numbers(root):
    tags = sorted({tag for tag, *_ in written_numbers.CASES})
    tables = [*map(written_numbers.section, tags), compile_names("en")]
    inputs = [(tags.index(tag), decomposed(text)) for tag, _, text, _ in written_numbers.CASES]
    inputs.append((len(tags), "🫱🏻\u200d🫲🏿🇩🇪1\ufe0f\u20e3"))
    write(root / "numbers", [{"table": table} for table in tables], inputs, harmed=True)


def with_dictionary(root, tag, entries):
    (root / "dictionary.txt").write_text(entries, "utf-8")
    dictionary = read_dictionary(tag, root / "dictionary.txt", epochs=1)
    return compile_language(tag, dictionary=dictionary).sections


def write_languages(root):
    tiny, english = read_sections(TINY_VOICE.with_suffix(".lang")), read_sections(ENGLISH)
    mixed = read_sections(TESTS / "fixtures/language-2/mixed.lang")
    small = read_sections(sayso.shrink(None, root / "small.voice", size="300kB").output)
    trimmed = {name: data for name, data in small.items() if name.startswith("lang.")}
    inputs = [(index, text) for index in range(3) for text in ENGLISH_WORDS]
    write(root / "language-1", [tiny, english, trimmed], inputs, harmed=True)

    spelled = [mixed, *(compile_language(t, text=[text]).sections for t, text in SCRIPTS.items())]
    texts = [" ".join(MIXED_WORDS), *SCRIPTS.values()]
    words = [(index, word) for index, text in enumerate(texts) for word in text.split()]
    rules = [(index, decomposed(word.lower()) + end) for index, word in words for end in "\nh"]
    write(root / "spelling", spelled, rules)

    listed = [with_dictionary(root, tag, entries) for tag, (entries, _) in DICTIONARIES.items()]
    inputs = [*enumerate([MIXED_WORDS[0], *texts[1:], *(t for _, t in DICTIONARIES.values())])]
    inputs += [(0, text) for text in MIXED_WORDS]
    write(root / "language-2", spelled + listed, inputs, harmed=True)

    cases = (TESTS / "runtime/text/cases.tsv").read_text("utf-8").splitlines()
    write(root / "text", [english], [(0, case.split("\t")[1]) for case in cases if "\t" in case])
    write(root / "lexicon", [english, mixed], [(i, text) for i in range(2) for text in LEXICONS])
    documents = (TESTS / "runtime/text/ssml.txt").read_text("utf-8").splitlines()
    write(root / "ssml", [english, mixed], [(i, text) for i in range(2) for text in documents])


if __name__ == "__main__":
    for write_some in (write_voices, write_codec, write_numbers, write_languages):
        write_some(Path(sys.argv[1]))
