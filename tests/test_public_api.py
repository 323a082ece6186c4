"""What docs/compatibility.md promises, against the list in fixtures/public.txt.

A line may be added to that list, and a new keyword, flag, choice or key to a line.
Nothing else in it may change.
"""

import dataclasses
import enum
import inspect
import json
import re
from pathlib import Path

from speaking import ROOT
from support import succeed

import sayso
from sayso.builder.options import DETECTORS
from sayso.runtime._engine import TUNING_NAMES
from sayso.runtime._native import ffi, lib
from sayso.runtime.voice import BUNDLED
from sayso.tools.cli import COMMANDS
from sayso.tools.tradeoff.points import Point
from sayso.tools.tradeoff.report import to_csv

PROTOCOLS = ("__enter__", "__exit__", "__iter__", "__next__")


def promised(kind):
    lines = (Path(__file__).parent / "fixtures/public.txt").read_text().splitlines()
    found = {line.partition(" ")[2] for line in lines if line.partition(" ")[0] == kind}
    assert found
    return found


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def python_surface():
    yield f"Voice{signature(sayso.Voice)}"
    for name in sayso.__all__:
        kind = getattr(sayso, name)
        if inspect.isfunction(kind):
            yield f"{name}{signature(kind)}"
            continue
        if issubclass(kind, enum.Enum):
            yield from (f"{name}.{member.name} = {member.value}" for member in kind)
            continue
        yield f"{name} is {kind.__base__.__name__}"
        fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
        yield from (f"{name}.{field.name}" for field in fields)
        for member, value in vars(kind).items():
            if member in PROTOCOLS or not member.startswith("_"):
                yield f"{name}.{member}{signature(value) if callable(value) else ''}"


def c_surface():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "runtime/include/sayso.h").read_text(), flags=re.S)
    for name in re.findall(r"^SAYSO_API [^(]*?(\w+)\(", header, re.M):
        yield ffi.typeof(getattr(lib, name)).cname.replace("(*)", f" {name}")
    for name in re.findall(r"\bSAYSO_\w+", " ".join(re.findall(r"enum \w+ {.*?}", header, re.S))):
        yield f"{name} = {getattr(lib, name)}"
    yield f"sayso_ssml_error has {' '.join(dict(ffi.typeof('sayso_ssml_error').fields))}"
    yield f"sayso_event has {ffi.sizeof('sayso_event')} bytes"
    for name, field in ffi.typeof("sayso_event").fields:
        yield f"sayso_event.{name} is {field.type.cname} at {field.offset}"


def helps():
    """Each command's, with a step named as in listen.new."""
    for command in COMMANDS:
        text = succeed(command, "--help").out
        steps = re.findall(r"^    ([a-z]+)\b", text, re.M) if "STEP" in text else []
        yield from ((f"{command}.{step}", succeed(command, step, "--help").out) for step in steps)
        if not steps:
            yield command, text


def keys(value, within=""):
    """As paths, such as voices.exact. The items of a list share its path."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, within)}
    if not isinstance(value, dict):
        return set()
    return {key for k, v in value.items() for key in (within + k, *keys(v, f"{within}{k}."))}


def promised_words(kind):
    """What follows each name, on however many lines."""
    words = {}
    for name, *rest in map(str.split, promised(kind)):
        words.setdefault(name, set()).update(rest)
    return words


def test_the_python_api_is_as_released():
    assert set(python_surface()) == promised("python")


def test_a_voice_and_a_stream_have_no_attributes_but_those_listed(voice):
    with voice.stream("Hello.") as stream:
        assert all(name.startswith("_") for name in (*vars(voice), *vars(stream)))


def test_the_c_api_is_as_released():
    assert set(c_surface()) == promised("c")


def test_the_tuning_names_are_as_released_and_in_their_stored_order():
    assert {f"{i} {name}" for i, name in enumerate(TUNING_NAMES)} == promised("tuning")


def test_every_command_has_its_released_flags_and_choices():
    flags, choices = {}, {"build:--outliers": set(DETECTORS)}
    for command, text in helps():
        flags[command] = set(
            re.findall(r"(?:^  |, )(--?[a-z][\w-]*)", text.partition("\noptions:")[2], re.M)
        )
        flags[command] -= {"-h", "--help"}
        for flag, listed in re.findall(r"^  (--\S+)? ?{(\S+)}", text, re.M):
            choices[f"{command}{flag and ':'}{flag}"] = set(listed.split(","))
    assert flags == promised_words("flags")
    assert choices == promised_words("choices")


def test_every_released_json_key_is_still_there(tmp_path):
    (text := tmp_path / "text").write_text("Hello there.")
    succeed("say", "Hello.", "-o", tmp_path / "a.wav", "--timings", tmp_path / "a.json")
    printed = {
        "info": ["info"],
        "voices": ["voices"],
        "bench": ["bench", "-f", text],
        "impact": ["impact", BUNDLED, BUNDLED, "--thresholds", 3, "-f", text],
        "listen.results": ["listen", "results", ROOT / "tests/fixtures/listening-1/mos-1.jsonl"],
    }
    found = {name: json.loads(succeed(*args, "--json").out) for name, args in printed.items()}
    found["timings"] = json.loads((tmp_path / "a.json").read_text())
    assert set(found) == set(released := promised_words("json"))
    for name, value in found.items():
        assert released[name] <= keys(value)


def test_the_tradeoff_table_has_its_released_columns():
    header = to_csv([Point("size", "5 MB", 1, 1, 1, 1)]).splitlines()[0]
    assert promised_words("csv") == {"tradeoff": set(header.split(","))}
