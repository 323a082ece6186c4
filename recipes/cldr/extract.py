"""Copies from CLDR what no Python library has: the names of symbols, and the genders of units.

    python recipes/cldr/extract.py [COMMON]

COMMON is CLDR's `common` folder, by default that of Debian's unicode-cldr-core.
"""

import gzip
import json
import sys
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import emoji

from sayso.builder.language.cldr import extract

# English names every symbol. Others name these, with punctuation, currencies and Latin-1.
COMMON_SYMBOLS = "←→↑↓−≠≈≤≥∞√∑■□●○♪"
INHERITED = "↑↑↑"


def is_settled(element: ElementTree.Element) -> bool:
    return element.get("draft") in (None, "contributed") and element.text not in (None, INHERITED)


def is_common(symbol: str) -> bool:
    category = unicodedata.category(symbol)
    is_usual = category == "Sc" or (category[0] == "P" and symbol < "\u2031")
    return is_usual or symbol < "\u0100" or symbol in COMMON_SYMBOLS


def symbol_names(path: Path) -> dict[str, str]:
    names = {}
    for element in ElementTree.parse(path).iterfind(".//annotation[@type='tts']"):
        symbol = element.attrib["cp"]
        wanted = len(symbol) == 1 and not emoji.is_emoji(symbol) and not symbol.isspace()
        if wanted and is_settled(element) and (path.stem == "en" or is_common(symbol)):
            names[symbol] = element.text or ""
    return names


def unit_genders(path: Path) -> dict[str, str]:
    units = ElementTree.parse(path).iterfind(".//unitLength[@type='long']/unit")
    found = ((unit.attrib["type"], unit.find("gender")) for unit in units)
    return {
        unit: gender.text or ""
        for unit, gender in found
        if gender is not None and is_settled(gender) and gender.text != "masculine"
    }


def main() -> None:
    common = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/unicode/cldr/common")
    data = {
        part: {
            path.stem: found
            for path in sorted(common.glob(f"{folder}/*.xml"))
            if path.stem != "root" and (found := read(path))
        }
        for part, folder, read in [
            ("symbols", "annotations", symbol_names),
            ("genders", "main", unit_genders),
        ]
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    extract.PATH.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(*(f"{part}: {len(locales)} locales" for part, locales in data.items()), sep="\n")


if __name__ == "__main__":
    main()
