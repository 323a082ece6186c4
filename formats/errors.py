"""The errors that every layer raises for a fault that the user can put right."""


class SaysoError(Exception):
    """Bad input or an impossible request. The message says where, what, and what to do."""


class FileError(SaysoError):
    """A fault in one file, which a build may set aside. `reason` is a sentence."""

    def __init__(self, place: object, reason: str) -> None:
        super().__init__(str(place), reason)
        self.place, self.reason = str(place), reason

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


class _Option:
    def __init__(self, name: str, as_flag: bool) -> None:
        self._name, self._as_flag = name, as_flag

    def __format__(self, value: str) -> str:
        if self._as_flag:
            return f"--{self._name.replace('_', '-')} {value}".rstrip()
        return f"`{self._name}={value!r}`" if value else f"`{self._name}`"


class OptionError(SaysoError):
    """An error that names options: as keywords to a program, and as flags on the command line.

    In `template`, `{size}` or `{codec:pcm}` is an option, and `{0}` is one of `values`.
    """

    def __init__(self, template: str, *values: object) -> None:
        super().__init__(template, *values)

    def message(self, *, as_flags: bool) -> str:
        import string  # every command loads this module, and few need that one

        template, *values = self.args
        names = (name for _, name, _, _ in string.Formatter().parse(template) if name)
        return str(template.format(*values, **{name: _Option(name, as_flags) for name in names}))

    def __str__(self) -> str:
        return self.message(as_flags=False)
