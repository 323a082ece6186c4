"""Recognition by Whisper. Any change to this code makes every recording be heard again."""

import functools
from importlib import import_module
from typing import Any

import numpy as np
from babel.core import get_global

from sayso.builder.arrays import Floats
from sayso.builder.cache import Arrays
from sayso.formats.errors import SaysoError
from sayso.formats.language_info import primary

RATE_HZ = 16_000
# Beyond any speaker, so more is Whisper in a loop. Other scripts take a token or more a letter.
_ENGLISH_TOKENS_A_SECOND, _TOKENS_A_SECOND, _SPARE_TOKENS, _MOST_TOKENS = 8, 28, 10, 440
_OWN_CODES = {"nb": "no", "jv": "jw", "fil": "tl"}
_UNSPACED = ("zh", "yue", "ja", "th", "lo", "my")
_PART_OF_A_LETTER = "\ufffd"


def language_code(tag: str) -> str:
    """Whisper's name for the language of a BCP 47 tag, whether or not it knows that language."""
    code = primary(tag)
    if len(code) > 2 or code in ("iw", "in", "ji"):  # as "deu" for "de", and withdrawn codes
        code = get_global("language_aliases").get(code, code).partition("_")[0]
    return _OWN_CODES.get(code, code)


def _unloadable(name: str, error: Exception) -> SaysoError:
    cause = str(error).partition("\n")[0]
    return SaysoError(f"{name}: cannot load as a Whisper model: {cause}")


def knows(name: str, language: str) -> bool:
    """By the model's own list of languages. Every model knows English."""
    if language == "en":
        return True
    try:
        config = import_module("transformers").GenerationConfig.from_pretrained(name)
    except (OSError, ValueError) as error:
        raise _unloadable(name, error) from error
    is_multilingual = getattr(config, "is_multilingual", False)
    return is_multilingual and f"<|{language}|>" in getattr(config, "lang_to_id", ())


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
        raise _unloadable(name, error) from error


def recognise(samples: Floats, name: str, language: str) -> Arrays:
    """Words with their punctuation, each scored by the product of its tokens' probabilities."""
    processor, model = _load(name)
    level = samples * (0.5 / np.abs(samples).max())
    features = processor(level, sampling_rate=RATE_HZ, return_tensors="pt").input_features
    task = {"language": language, "task": "transcribe"}
    pace = _ENGLISH_TOKENS_A_SECOND if language == "en" else _TOKENS_A_SECOND
    result = model.generate(
        features,
        **(task if getattr(model.generation_config, "is_multilingual", False) else {}),
        max_new_tokens=min(_SPARE_TOKENS + pace * len(samples) // RATE_HZ, _MOST_TOKENS),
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
        is_whole = bool(words) and not tokenizer.decode(words[-1]).endswith(_PART_OF_A_LETTER)
        if not words or piece.startswith(" ") or (language in _UNSPACED and is_whole):
            words.append([])
            scores.append(1.0)
        words[-1].append(token)
        # Doubt about a comma is none about the word.
        if _PART_OF_A_LETTER in piece or any(map(str.isalnum, piece)):
            scores[-1] *= float(logits[0].softmax(-1)[token])
    if tokens[-1] != tokenizer.eos_token_id:
        words, scores = [], []
    return {
        "words": np.array(["".join(tokenizer.decode(word).split()) for word in words], str),
        "seconds": np.zeros((len(words), 2)),
        "scores": np.array(scores, float),
    }
