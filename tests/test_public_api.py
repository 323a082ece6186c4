"""What docs/compatibility.md promises, against the list in fixtures/public.txt.

A line may be added to that list, and a new keyword to a line. Nothing else in it may change.
"""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import pytest
from speaking import ROOT
from support import succeed

import sayso
from sayso._engine import TUNING_NAMES
from sayso._native import ffi, lib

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
    yield f"sayso_event has {ffi.sizeof('sayso_event')} bytes"
    for name, field in ffi.typeof("sayso_event").fields:
        yield f"sayso_event.{name} is {field.type.cname} at {field.offset}"


def test_the_python_api_is_as_released():
    assert set(python_surface()) == promised("python")


def test_a_voice_and_a_stream_have_no_attributes_but_those_listed(voice):
    with voice.stream("Hello.") as stream:
        assert all(name.startswith("_") for name in (*vars(voice), *vars(stream)))


def test_the_c_api_is_as_released():
    assert set(c_surface()) == promised("c")


def test_the_tuning_names_are_as_released_and_in_their_stored_order():
    assert {f"{i} {name}" for i, name in enumerate(TUNING_NAMES)} == promised("tuning")


@pytest.mark.parametrize("line", sorted(promised("flags")), ids=lambda line: line.split()[0])
def test_every_released_flag_is_still_there(line):
    command, *flags = line.split()
    listed = re.findall(r"(?:^  |, )(--?[a-z][\w-]*)", succeed(command, "--help").out, re.M)
    assert set(flags) <= set(listed)


def test_every_released_json_key_is_still_there(tmp_path):
    (tmp_path / "text").write_text("Hello there.")
    succeed("say", "Hello.", "-o", tmp_path / "a.wav", "--timings", tmp_path / "a.json")
    objects = {
        "info": json.loads(succeed("info", "--json").out),
        "bench": json.loads(succeed("bench", "-f", tmp_path / "text", "--json").out),
        "timings": json.loads((tmp_path / "a.json").read_text())[0],
    }
    for name, *keys in map(str.split, promised("json")):
        assert set(keys) <= set(objects[name])
