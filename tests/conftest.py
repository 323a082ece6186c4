"""A small corpus with known labels, spoken by the bundled voice, and a voice built from it."""

from dataclasses import replace

import numpy as np
import pytest
from support import SENTENCES, succeed, write_listing

import sayso


@pytest.fixture(scope="session")
def voice():
    return sayso.Voice()


@pytest.fixture(scope="session")
def corpus(tmp_path_factory, voice):
    """Festvox layout, with the true phone boundaries in lab/."""
    folder = tmp_path_factory.mktemp("corpus")
    (folder / "wav").mkdir()
    (folder / "lab").mkdir()
    names = [f"clip_{i:03}" for i in range(len(SENTENCES))]
    noise = np.random.default_rng(0)
    for name, sentence in zip(names, SENTENCES, strict=True):
        speech, margin = voice.say(sentence), voice.sample_rate // 5
        samples = np.pad(speech.samples, margin)
        samples += noise.integers(-4, 5, len(samples), np.int16)
        replace(speech, samples=samples).save(folder / "wav" / f"{name}.wav")
        lines, end = ["#"], -margin
        for phone in speech.phones:
            if phone.start > end:
                lines.append(f"{(phone.start + margin) / voice.sample_rate} 125 pau")
            end = phone.end
            lines.append(f"{(end + margin) / voice.sample_rate} 125 {phone.name.lower()}")
        (folder / "lab" / f"{name}.lab").write_text("\n".join(lines) + "\n")
    write_listing(folder, zip(names, SENTENCES, strict=True))
    return folder


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    """One cache for all the builds."""
    return tmp_path_factory.mktemp("work")


@pytest.fixture(scope="session")
def full_voice(tmp_path_factory, corpus, work):
    """Every unit of the small corpus, uncoded."""
    path = tmp_path_factory.mktemp("voices") / "full.voice"
    options = ["--aligner", "hmm", "--preselect", "none", "--codec", "pcm", "--leaf-size", 6]
    succeed("build", corpus, "--work", work, "--jobs", 2, *options, "-o", path)
    return path


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share their fixtures, and those that run `make` share its folder."""
    for item in items:
        group = "make" if item.path.parent.name == "embed" else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))
