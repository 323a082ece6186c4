"""What the commands say on standard error."""

import os
import sys

from sayso.formats.errors import OptionError, SaysoError


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def describe_error(error: SaysoError) -> str:
    """With options named as flags."""
    return error.message(as_flags=True) if isinstance(error, OptionError) else str(error)


def warn(message: str) -> None:
    tell(f"sayso: {message}")


def warn_of_skipped(n_skipped: int) -> None:
    if n_skipped:
        warn(f"skipped {n_skipped:,} character{'' if n_skipped == 1 else 's'} with no reading.")


def url_host(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def cannot_listen(host: str, port: int, error: Exception) -> SaysoError:
    code = getattr(error, "errno", None) or 0
    cause = os.strerror(code) if code > 0 else "no such host"
    return SaysoError(f"cannot listen on {host}, port {port}: {cause}.")
