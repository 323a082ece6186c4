"""Remakes the word statistics behind the default usage text.

usage: python recipes/word_pairs.py TEXT

TEXT has a sentence on each line. NOTICE names the text that the shipped statistics come from.
"""

import sys

from sayso.builder.preselect.english import STATISTICS, compile_statistics
from sayso.formats.atomic import write_bytes
from sayso.formats.textfile import read_text

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_bytes(STATISTICS, compile_statistics(read_text(sys.argv[1]).splitlines()))
