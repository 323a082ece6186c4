"""The npm package, packed and then installed away from the checkout."""

import json
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from speaking import ROOT, likeness, make, need, need_wasm, run

import sayso

TEXT = "😀 Café tea is $5."
TINY = ROOT / "tests/fixtures/voice-1/tiny.voice"
TYPED = """import { open, type Voice } from "sayso";
export async function seconds(): Promise<number> {
  const voice: Voice = await open(new Uint8Array());
  for (const part of voice.stream("Hi", { ssml: false })) return part.words[0].end;
  return voice.say("Hi", { rate: "fast" }).samples.length / voice.sampleRate;
}
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory) -> Path:
    need_wasm()
    need("node", "npm")
    make("npm")
    folder = tmp_path_factory.mktemp("a project ö")
    (folder / "package.json").write_text('{"type": "module"}')
    npm = "npm", "--offline", "--no-audit", "--no-update-notifier", "--cache", folder / "cache"
    tarball = run(*npm, "pack", ROOT / "build/npm", cwd=folder).decode().split()[-1]
    run(*npm, "install", f"./{tarball}", cwd=folder)
    return folder


def evaluate(project: Path, code: str, *arguments: str | Path):
    """What the body of an async function returns, in a module of the project."""
    (project / "main.js").write_text(
        'import { open } from "sayso"; import fs from "node:fs";\n'
        "const args = process.argv.slice(2);\n"
        f"console.log(JSON.stringify(await (async () => {{ {code} }})()));"
    )
    return json.loads(run("node", "main.js", *arguments, cwd=project))


def test_the_package_has_the_projects_version_and_its_licences(project):
    folder = project / "node_modules/sayso"
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert json.loads((folder / "package.json").read_text())["version"] == version
    for name in "LICENSE", "NOTICE":
        assert (folder / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_module_uses_simd(project):
    dot_product = b"\xfd\xba\x01"  # i32x4.dot_i16x8_s, in the specification's binary format
    assert dot_product in (project / "node_modules/sayso/sayso.wasm").read_bytes()


def test_node_speaks_as_python_does(project):
    code = """const voice = await open(), { samples, words } = voice.say(args[0], { rate: 1.5 });
        const written = words.map((word) => args[0].slice(word.from, word.to));
        return [voice.sampleRate, voice.language, [...samples], written];"""
    sample_rate, language, samples, written = evaluate(project, code, TEXT)
    voice = sayso.Voice()
    speech = voice.say(TEXT, rate=1.5)
    assert (sample_rate, language) == (voice.sample_rate, "en-US")
    assert written == [TEXT[word.text_start : word.text_end] for word in speech.words]
    assert len(samples) == pytest.approx(len(speech.samples), rel=0.002)
    assert likeness(np.array(samples[:8000]), speech.samples[:8000]) > 0.99


def test_a_voice_opens_from_a_path_or_from_a_view_of_its_bytes(project):
    code = """const padded = Uint8Array.from([0, ...fs.readFileSync(args[0])]);
        const voices = [await open(args[0]), await open(new DataView(padded.buffer, 1))];
        return voices.map((voice) => voice.say("The cat sat.").samples.length);"""
    expected = len(sayso.Voice(TINY).say("The cat sat.").samples)
    assert evaluate(project, code, TINY) == pytest.approx([expected] * 2, rel=0.002)


def test_errors_say_what_is_wrong_and_leave_the_voice_usable(project):
    code = """const voice = await open(), said = [];
        for (const attempt of [
          () => open("package.json"),
          () => voice.say("Hi", { pitch: 9 }),
          () => voice.say("<speak>\\n<s>Hi</speak>", { ssml: true }),
          () => voice.say(),
          () => voice.say("<speak>No <break/>go</speak>", { ssml: true }).words.length,
        ]) try { said.push(await attempt()); } catch (error) { said.push(String(error)); }
        return said;"""
    not_voice, pitch, markup, no_text, n_words = evaluate(project, code)
    assert not_voice == "Error: the voice: not a Sayso voice"
    assert pitch.startswith("Error: pitch:") and "out of range" in pitch
    assert markup.startswith("SyntaxError: line 2, column") and "<s>" in markup
    assert no_text.startswith("TypeError") and n_words == 2


def test_typescript_sees_the_types(project):
    need("tsc")
    (project / "typed.ts").write_text(TYPED)
    options = "--strict", "--noEmit", "--skipDefaultLibCheck", "--target", "es2020"
    command = ["tsc", *options, "--module", "node16", "typed.ts"]
    [error] = subprocess.run(command, cwd=project, capture_output=True).stdout.splitlines()
    assert error.startswith(b"typed.ts(5,") and b"not assignable to type 'number" in error
