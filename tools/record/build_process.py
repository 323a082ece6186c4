"""Builds a voice as a process of its own, so that no fault in a build can stop the recording.

The arguments are the corpus, the voice file and, to have a quick voice there first, "draft". Each
line of output is a JSON object of news.
"""

import json
import signal
import sys
from typing import Any

import loky

import sayso
from sayso.builder.workers import Progress
from sayso.tools.messages import describe_error


def _send(**news: Any) -> None:
    print(json.dumps(news), flush=True)


def _progress(has_draft: bool) -> Progress:
    return lambda step, done, parts: _send(step=step, done=done, parts=parts, hasDraft=has_draft)


def main(corpus: str, output: str, draft: str = "") -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding stops the workers
    jobs = max(1, loky.cpu_count() - 1)  # the browser needs a core, or a take may have gaps
    try:
        if draft:  # too large to keep, and the second build finds most of its work in the cache
            sayso.build(
                corpus, output, progress=_progress(False), jobs=jobs, preselect="none", codec="pcm"
            )
        report = sayso.build(corpus, output, progress=_progress(bool(draft)), jobs=jobs)
    except sayso.SaysoError as error:
        _send(error=describe_error(error))
    except KeyboardInterrupt:
        pass
    else:
        dropped = [{"name": clip.name, "reason": clip.reason} for clip in report.dropped]
        _send(
            report={
                "used": len(report.used),
                "dropped": dropped,
                "advice": [*report.outlook, *report.notes],
            }
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
