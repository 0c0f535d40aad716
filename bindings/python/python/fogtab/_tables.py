"""Building tables."""

import functools
import os
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError
from ._native import Table

#: A table, the name of a built-in one, or the path of a file.
TableSource: TypeAlias = Table | str | os.PathLike[str]

_BUILT_IN = ("thz", "optical", "rain", "paper")
_SECONDS_BETWEEN_LINES = 0.1


@functools.cache
def _built_in(name: str) -> Table:
    return Table(name)


def as_table(name: str, table: Any) -> Table | None:
    """A built-in table is made once. A file is read at each call, since it may have changed."""
    if table is None or isinstance(table, Table):
        return table
    if not isinstance(table, str | os.PathLike):
        raise TypeError(f"{name} must be a built-in name, a path or a fogtab.Table")
    try:
        return _built_in(table) if table in _BUILT_IN else Table(table)
    except InputError as error:
        raise InputError(f"{name}: {error}", error.kind, [name]) from None


class _Line:
    """Progress on one line of standard error."""

    def __init__(self) -> None:
        self._shown_at, self._width = -_SECONDS_BETWEEN_LINES, 0

    def __call__(self, activity: str, done: int, total: int) -> None:
        if time.monotonic() - self._shown_at >= _SECONDS_BETWEEN_LINES:
            self._shown_at = time.monotonic()
            self.show(f"{activity} {done}/{total} wavelengths")

    def show(self, text: str) -> None:
        print(f"\r{text:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


def generate(
    spec: str | os.PathLike[str],
    *,
    progress: bool | Callable[[str, int, int], object] | None = None,
) -> Table:
    """Build a table, on all cores. Ctrl-C stops it.

    Args:
        spec: "thz", "optical", "rain", "paper", the path of a TOML file, or TOML text.
        progress: Whether to show it; by default, on a terminal or in a notebook. Or a function
            of the activity, the steps done and the steps in all.
    """
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if progress is not True:
        return _native.generate(spec, progress or (lambda *_: None))
    line = _Line()
    try:
        return _native.generate(spec, line)
    finally:
        line.show("")
