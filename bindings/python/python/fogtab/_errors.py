"""The exception for arguments that have no answer."""

from collections.abc import Iterable


class InputError(ValueError):
    """Arguments that fogtab cannot use.

    Attributes:
        kind: "missing", "conflicting", "out_of_range" or "unreadable". It is "failed" if the
            arguments are valid but the work failed, as when a table cannot meet its tolerance.
        inputs: The names of the arguments concerned.
    """

    __module__ = "fogtab"

    def __init__(self, message: str, kind: str = "unreadable", inputs: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.kind, self.inputs = kind, tuple(inputs)


class CloudTextError(InputError, TypeError):
    """A cloud's text that cannot be read. It is a TypeError too, as any other malformed cloud is."""
