"""Sayso: small, fast, unit-selection text to speech."""

from sayso.formats.errors import SaysoError

__all__ = ["SaysoError"]
