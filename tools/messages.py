"""What the commands say on standard error."""

import sys


def warn(message: str) -> None:
    print(f"sayso: {message}", file=sys.stderr)


def warn_of_skipped(n_skipped: int) -> None:
    if n_skipped:
        warn(f"skipped {n_skipped:,} character{'' if n_skipped == 1 else 's'} with no reading.")
