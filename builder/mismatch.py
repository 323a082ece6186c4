"""Stops a build whose text is not what is said, such as a listing that is out by one row.

An aligner learns to fit any text, and then no clip stands out. So the test is one of prediction: a
model fitted to the other clips must find a clip's own text likelier than some rival texts.
"""

from collections.abc import Sequence

import numpy as np

from sayso.builder import workers
from sayso.builder.align import hmm
from sayso.builder.align.alignment import Utterance, spread_sample
from sayso.builder.align.lattice import build_graph
from sayso.builder.clips import Clips
from sayso.builder.pronouncer import PhoneSet

_SAMPLE_PHONES = 3000
_FOLDS, _RIVALS = 4, 3
# Of the clips whose own text wins. By chance it is one in _RIVALS + 1; true text gives over 0.9.
_LEAST_SHARE = 0.6


def share_that_match(sample: Sequence[Utterance], phone_set: PhoneSet) -> float:
    transcripts = [utterance.transcript for utterance in sample]
    graphs = [build_graph(transcript, phone_set, 1) for transcript in transcripts]
    sizes = np.array([transcript.n_phones for transcript in transcripts])
    sounds = [[word.phones for word in transcript.words] for transcript in transcripts]
    n_wins = 0
    for fold in range(_FOLDS):
        others = [utterance for i, utterance in enumerate(sample) if i % _FOLDS != fold]
        model = hmm.fit(others, phone_set)
        for own in range(fold, len(sample), _FOLDS):
            scores = model.mixtures.score(
                hmm.coarse_features(model, transcripts[own]), hmm.every_state(phone_set)
            )
            # Of like length, since a longer text has more states to fit any sound with.
            alike = np.argsort(np.abs(sizes - sizes[own]), kind="stable")
            rivals = [i for i in alike if sounds[i] != sounds[own]][:_RIVALS]
            fits = [graphs[i].best_score(scores) for i in (own, *rivals)]
            n_wins += int(np.argmax(fits) == 0)
    return n_wins / len(sample)


def check_text_matches_sound(clips: Clips[Utterance], phone_set: PhoneSet) -> None:
    transcripts = [utterance.transcript for utterance in clips.kept]
    sample = [clips.kept[i] for i in spread_sample(transcripts, _SAMPLE_PHONES)]
    if len(sample) <= _RIVALS:
        return
    share = workers.run("Checking the text against the sound", share_that_match, sample, phone_set)
    if share < _LEAST_SHARE:
        raise clips.refusal(
            "its text is not what is said: {0:.0%} of the clips tried fit another clip's text "
            "better than their own. Is the text out of step with the audio, or from the wrong "
            "column ({text_column})?",
            1 - share,
        )
