"""Opens and generates Mie tables."""

from __future__ import annotations

import functools
import os
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError
from ._native import Table
from ._text import Replacements, text_options

#: A table, the name of a built-in one, or the path of a file.
TableSource: TypeAlias = Table | str | os.PathLike[str]

_BUILT_IN = ("thz", "optical", "rain", "paper")
_SECONDS_BETWEEN_UPDATES = 0.1


@functools.cache
def _built_in(name: str) -> Table:
    return Table(name)


def as_table(name: str, table: Any) -> Table | None:
    """Open a `table` argument. A built-in table is cached. A file may change, so it is not."""
    if table is None or isinstance(table, Table):
        return table
    if not isinstance(table, str | os.PathLike):
        raise TypeError(f"{name} must be a built-in name, a path or a fogtab.Table")
    try:
        return _built_in(table) if table in _BUILT_IN else Table(table)
    except InputError as error:
        raise InputError(f"{name}: {error}", error.kind, [name]) from None


class _ProgressLine:
    """Shows progress on one line of standard error."""

    def __init__(self) -> None:
        self._shown_at, self._width = -_SECONDS_BETWEEN_UPDATES, 0

    def __call__(self, activity: str, done: int, total: int) -> None:
        if time.monotonic() - self._shown_at >= _SECONDS_BETWEEN_UPDATES:
            self._shown_at = time.monotonic()
            self.show(f"{activity} {done}/{total} wavelengths")

    def show(self, text: str) -> None:
        print(f"\r{text:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


def generate(
    spec: str | os.PathLike[str],
    *,
    progress: bool | Callable[[str, int, int], object] | None = None,
    encoding: str | None = None,
    replace: Replacements = (),
) -> Table:
    """Generate a Mie table from a specification, using all CPU cores.

    The grid is refined until the interpolation error is within the tolerance of the
    specification. Ctrl-C stops the calculation.

    Parameters
    ----------
    spec : str or path-like
        The TOML text of a specification, the path of a TOML file, or the name of a preset: "thz",
        "optical", "rain" or "paper". Every TOML key is optional. The main ones are `frequency` or
        `wavelength`, `visibility`, `temperature`, `fogs`, `water`, `quantities` and `tolerance`.
        `effective_radius` replaces `visibility` and `fogs` in a table by droplet size.
    progress : bool or callable, optional
        Whether to show progress on standard error. By default it is shown on a terminal and in a
        notebook. A function is called as `progress(activity, done, total)`, with the name of the
        current stage and the numbers of steps.
    encoding : str, optional
        The encoding of the specification and the files that it names, if they are not Unicode.
        It may be any label of the WHATWG Encoding Standard.
    replace : mapping or iterable of str, optional
        The value to read in place of each cell of a data file that has a given text, as for
        `availability`.

    Returns
    -------
    Table
        The new table. Pass it as the `table` argument of a function, or write it to a file with
        `Table.save`.

    Raises
    ------
    InputError
        If the specification cannot be read or is invalid, or no grid meets its tolerance.

    Examples
    --------
    >>> import fogtab
    >>> table = fogtab.generate('frequency = { from = "275 GHz", to = "325 GHz" }', progress=False)
    >>> round(fogtab.attenuation(300, visibility_km=0.1, fog="advection", table=table), 2)
    6.46
    """
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    options = text_options(encoding, replace)
    if progress is not True:
        return _native.generate(spec, progress or (lambda *_: None), options)
    line = _ProgressLine()
    try:
        return _native.generate(spec, line, options)
    finally:
        line.show("")
