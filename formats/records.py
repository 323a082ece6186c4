"""The C headers' structs as NumPy types, so that each layout is defined once."""

from typing import Any

import numpy as np

from sayso.formats._layout import ffi


def _dtype(ctype: Any) -> np.dtype[Any]:
    if ctype.kind == "array" and ctype.item.cname == "char":
        return np.dtype(f"S{int(ctype.length)}")
    if ctype.kind == "array":
        item = _dtype(ctype.item)
        return np.dtype((item.base, (ctype.length, *item.shape)))
    if ctype.kind == "struct":
        return np.dtype([(name, _dtype(field.type)) for name, field in ctype.fields], align=True)
    return np.dtype("f4" if ctype.cname == "float" else str(ctype.cname).removesuffix("_t"))


def record_type(struct: str, declared_in: Any = ffi) -> np.dtype[Any]:
    """`struct` holds fixed-width integers, floats and strings, and arrays of them."""
    return _dtype(declared_in.typeof(struct))
