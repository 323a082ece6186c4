"""Sayso's own English script, which `make studio-script` writes."""

import re
from collections import Counter
from pathlib import Path

ENGLISH_SCRIPT = Path(__file__).parent.parent / "data" / "english-script.txt"


def everyday_words() -> list[str]:
    """Those that the script uses more than once, commonest first. A capital may mark a name."""
    counts = Counter(re.findall(r"[\w']+", ENGLISH_SCRIPT.read_text("utf-8")))
    return [w for w, count in counts.most_common() if count > 1 and w.isalpha() and w.islower()]
