"""One adapter for each layout. In each table, the first that fits is used."""

from collections.abc import Callable
from typing import NamedTuple

from sayso.formats.corpus.layouts import (
    asterisk,
    festvox,
    jsonl,
    kaldi,
    librispeech,
    libritts,
    ljspeech,
    mimic,
    sidecars,
    table,
    timit,
    vctk,
)
from sayso.formats.corpus.records import Entries
from sayso.formats.corpus.source import Choices, Source
from sayso.formats.corpus.validate import Paired


class ListingLayout(NamedTuple):
    """One file has the text of many recordings."""

    fits: Callable[[Source], bool]
    read: Callable[[Source], Entries]


class SidecarLayout(NamedTuple):
    """Each recording has a file of text. The arguments are the recordings and those files."""

    fits: Callable[[sidecars.Texts, Choices], bool]
    read: Callable[[sidecars.Texts, Choices], list[Paired]]


LISTINGS = {
    "kaldi": ListingLayout(kaldi.fits, kaldi.read),
    "librispeech": ListingLayout(librispeech.fits, librispeech.read),
    "jsonl": ListingLayout(jsonl.fits, jsonl.read),
    "festvox": ListingLayout(festvox.fits, festvox.read),
    "table": ListingLayout(table.fits, table.read),
    "asterisk": ListingLayout(asterisk.fits, asterisk.read),
    "mimic": ListingLayout(mimic.fits, mimic.read),
    "ljspeech": ListingLayout(ljspeech.fits, ljspeech.read),
}
SIDECARS = {
    "libritts": SidecarLayout(libritts.fits, libritts.read),
    "vctk": SidecarLayout(vctk.fits, vctk.read),
    "timit": SidecarLayout(timit.fits, timit.read),
    "sidecars": SidecarLayout(lambda texts, choices: True, sidecars.read),
}
