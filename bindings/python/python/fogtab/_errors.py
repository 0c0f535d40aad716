"""The exceptions for arguments that fogtab cannot use."""

from collections.abc import Iterable


class InputError(ValueError):
    """An argument is missing, out of range, unreadable or in conflict with another.

    This is a subclass of `ValueError`. Match on `kind` and `inputs` in a program, because the
    wording of the message may change.

    Parameters
    ----------
    message : str
        One line that gives the cause.
    kind : str, default "unreadable"
        The value of the attribute `kind`.
    inputs : iterable of str, optional
        The value of the attribute `inputs`.

    Attributes
    ----------
    kind : str
        "missing", "conflicting", "out_of_range" or "unreadable". It is "failed" if the arguments
        are valid but the calculation failed, as when a table cannot meet its tolerance.
    inputs : tuple of str
        The names of the arguments that caused the error. It may be empty.

    Examples
    --------
    >>> import fogtab
    >>> try:
    ...     fogtab.attenuation(300, visibility_km=500, fog="advection")
    ... except fogtab.InputError as error:
    ...     print(error.kind, error.inputs)
    out_of_range ('visibility_km',)
    """

    __module__ = "fogtab"

    def __init__(self, message: str, kind: str = "unreadable", inputs: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.kind, self.inputs = kind, tuple(inputs)


class CloudTextError(InputError, TypeError):
    """A cloud string cannot be parsed. It is also a TypeError, like any other malformed cloud."""
