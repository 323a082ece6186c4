"""slt as if read at home: in three sittings of different colour, with noise at 20 dB SNR.

The spoilt corpora stay in the folder, for `sayso build` and any other judge.
"""

from bench import Bench, examined, print_table
from homes import at_home

from sayso.builder.clean.account import describe
from sayso.builder.options import ExamineOptions

_SNR_DB = 20


def run(bench: Bench) -> None:
    slt = bench.corpus("slt")
    rows = [["In the studio", bench.wer("clean", slt, ExamineOptions()), ""]]
    for name, with_rooms in (("home", False), ("home-with-rooms", True)):
        spoilt = at_home(slt, bench.folder / name, _SNR_DB, with_rooms)
        print(*describe(examined(spoilt, ExamineOptions()).cleaning), "", sep="\n")
        ways = [ExamineOptions(denoise=denoise) for denoise in ("auto", "off")]
        rows.append([name, *(bench.wer(f"{name}-{way.denoise}", spoilt, way) for way in ways)])
    print_table(["Recorded", "WER", "With --denoise off"], *rows)
