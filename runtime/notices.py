"""Text that a voice cannot do justice to. Python warns of it, since such text has never raised."""

import warnings


class UnreadableTextWarning(UserWarning):
    pass


class OtherLanguageWarning(UserWarning):
    pass


# The messages quote none of the text, so that Python shows each once, however long a program runs.
def unreadable_text(language_tag: str) -> str:
    return f"none of the text can be read by this voice, whose language is {language_tag}."


def warn_of_unreadable_text(language_tag: str) -> None:
    warnings.warn(unreadable_text(language_tag), UnreadableTextWarning, stacklevel=4)


def warn_of_other_language(language_tag: str) -> None:
    message = f"xml:lang names another language, but this voice reads it as {language_tag}."
    warnings.warn(message, OtherLanguageWarning, stacklevel=3)
