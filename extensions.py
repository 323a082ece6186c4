"""The cffi extensions: the layouts of files, the runtime, and the builder's inner loops.

Each takes its declarations from its headers, so that none is written twice. Those headers keep
to what cffi can parse once the preprocessor lines are gone.
"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from cffi import FFI

# Without contraction, only the loops that ask for a fused multiply-add round differently.
# Python compiles extensions so that signed numbers wrap, which keeps loops from being vectorised.
FLAGS = ["/O2", "/std:c11"] if sys.platform == "win32" else [
    "-std=c11", "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden",
    "-fno-wrapv", "-fstrict-overflow",
]  # fmt: skip


def files(*patterns: str) -> list[str]:
    return [path.as_posix() for pattern in patterns for path in sorted(Path().glob(pattern))]


def declarations(header: str) -> str:
    text = Path(header).read_text(encoding="utf-8")
    text = re.sub(r"^static inline .*?^}", "", text, flags=re.DOTALL | re.MULTILINE)
    text = re.sub(r"^(static const [^=]*) = .*?;", r"\1;", text, flags=re.DOTALL | re.MULTILINE)
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", text, flags=re.DOTALL)
    text = re.sub(r"^#(?!define \w+ \d+\b).*", "", text, flags=re.MULTILINE)
    return text.replace("SAYSO_API ", "")


def constants(header: str) -> str:
    """Only its nameless enums and its numbers."""
    pattern = r"^enum {.*?};|^#define \w+ \d+\b"
    return "\n".join(re.findall(pattern, declarations(header), flags=re.DOTALL | re.MULTILINE))


def extension(
    name: str, headers: list[str], sources: list[str], constants_of: Sequence[str] = ()
) -> FFI:
    ffi = FFI()
    parts = [*map(declarations, headers), *map(constants, constants_of)]
    ffi.cdef("\n".join(parts))
    ffi.set_source(
        name,
        "".join(f'#include "{header}"\n' for header in (*headers, *constants_of)),
        sources=sources,
        depends=files("runtime/**/*.h", "runtime/src/*/*/*.c", "builder/native/**/*.h"),
        include_dirs=[".", "runtime/include", "runtime/src"],
        libraries=[] if sys.platform == "win32" else ["m"],
        extra_compile_args=FLAGS,
        py_limited_api=True,
    )
    return ffi


layout = extension(
    "sayso.formats._layout",
    [
        f"runtime/src/{name}.h"
        for name in ("base/container_layout", "voice/layout", "codec/model", "bank/layout")
    ],
    [],
    constants_of=[
        f"runtime/src/{name}.h"
        for name in ("target/context", "target/network", "codec/unit_audio", "kernels/kernels")
    ],
)
runtime = extension(
    "sayso.runtime._native",
    files(
        "runtime/include/sayso.h",
        "runtime/src/frontend/numbers/codes.h",
        "runtime/src/frontend/dictionary_format.h",
        "runtime/src/frontend/letter_codes.h",
        "runtime/src/frontend/list_numbers.h",
        "runtime/src/frontend/word.h",
        "runtime/src/frontend/options.h",
        "runtime/src/ssml/step.h",
        "runtime/src/synth/ranges.h",
        "runtime/binding/*.h",
    ),
    files("runtime/src/*/*.c", "runtime/binding/*.c"),
)
builder = extension(
    "sayso.builder._native",
    files("runtime/src/codec/model.h", "builder/native/*.h"),
    files("builder/native/*.c", "runtime/src/codec/*.c", "runtime/src/dsp/*.c"),
)
