"""Makes corpora for tests. Listing one opens no audio, so the recordings are empty files."""

import unicodedata

from sayso.formats.corpus import read_corpus


def make(root, *recordings, texts=None):
    for name, content in {**dict.fromkeys(recordings, ""), **(texts or {})}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


def listed(root, text, name="metadata.csv"):
    recordings = ("wavs/a.wav", unicodedata.normalize("NFD", "wavs/café 2.wav"), "wavs/c.wav")
    return make(root, *recordings, texts={name: text, "README.txt": "a: the first clip"})


def texts(root, **choices):
    return [(clip.name, clip.text) for clip in read_corpus(root, **choices).clips]


def paths(root):
    return [clip.audio_path.relative_to(root).as_posix() for clip in read_corpus(root).clips]


def problems(root):
    return [str(dropped).replace(f"{root}/", "") for dropped in read_corpus(root).dropped]
