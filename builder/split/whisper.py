"""Recognition by Whisper. Any change to this code makes every recording be heard again."""

import functools
from importlib import import_module
from typing import Any

import numpy as np

from sayso.builder.arrays import Floats
from sayso.builder.cache import Arrays
from sayso.formats.errors import SaysoError

RATE_HZ = 16_000
_TOKENS_A_SECOND, _SPARE_TOKENS = 8, 10  # beyond any speaker, so more is Whisper in a loop


@functools.lru_cache(1)
def _load(name: str) -> tuple[Any, Any]:
    transformers = import_module("transformers")
    import_module("torch").set_num_threads(1)  # as for the other libraries in a worker
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    try:
        model = transformers.WhisperForConditionalGeneration.from_pretrained(name)
        return transformers.WhisperProcessor.from_pretrained(name), model.float().eval()
    except (OSError, ValueError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise SaysoError(f"{name}: cannot load as a Whisper model: {cause}") from error


def recognise(samples: Floats, name: str) -> Arrays:
    """Words with their punctuation, each scored by the product of its tokens' probabilities."""
    processor, model = _load(name)
    level = samples * (0.5 / np.abs(samples).max())
    features = processor(level, sampling_rate=RATE_HZ, return_tensors="pt").input_features
    english = {"language": "en", "task": "transcribe"}
    result = model.generate(
        features,
        **(english if getattr(model.generation_config, "is_multilingual", False) else {}),
        max_new_tokens=_SPARE_TOKENS + _TOKENS_A_SECOND * len(samples) // RATE_HZ,
        num_beams=1,
        return_dict_in_generate=True,
        output_scores=True,
    )
    tokenizer = processor.tokenizer
    tokens = result.sequences[0, -len(result.scores) :].tolist()
    words: list[list[int]] = []
    scores: list[float] = []
    for token, logits in zip(tokens, result.scores, strict=True):
        if token >= tokenizer.eos_token_id:
            continue
        piece = tokenizer.decode([token])
        if not words or piece.startswith(" "):
            words.append([])
            scores.append(1.0)
        words[-1].append(token)
        if any(map(str.isalnum, piece)):  # doubt about a comma is none about the word
            scores[-1] *= float(logits[0].softmax(-1)[token])
    if tokens[-1] != tokenizer.eos_token_id:
        words, scores = [], []
    return {
        "words": np.array(["".join(tokenizer.decode(word).split()) for word in words], str),
        "seconds": np.zeros((len(words), 2)),
        "scores": np.array(scores, float),
    }
