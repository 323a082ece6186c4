"""Numbers and names in any language, compiled from Unicode's CLDR. See docs/numbers.md."""

from sayso.builder.language.cldr.names import compile_names

__all__ = ["compile_names"]
