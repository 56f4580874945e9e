"""The engine's refusals. Each message is written for the cataloger who typed the input."""

from collections.abc import Iterable


class CutterError(ValueError):
    """Input that the engine cannot work with."""


class CallNumberError(CutterError):
    """Text that is not an LC call number."""


class WrongClassError(CutterError):
    """A literary author whose name belongs in another class number, given as `class_number`."""

    def __init__(self, message: str, class_number: str) -> None:
        super().__init__(message)
        self.class_number = class_number


class NeedsError(CutterError):
    """A question: no number can be given until the option `needs` is. `choices` are the likely answers."""

    def __init__(self, message: str, needs: str, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.needs, self.choices = needs, tuple(choices)


class NearMissError(NeedsError):
    """A subject or author nearly like one that has a cutter. If `typed` is meant as it stands, give it as `as_new`."""

    def __init__(self, message: str, needs: str, choices: Iterable[str], typed: str) -> None:
        super().__init__(message, needs, choices)
        self.typed = typed
