"""A file, a DataFrame or a mapping of columns, as the native half reads them."""

import os
from typing import Any, TypeAlias

import numpy as np

from ._arrays import Floats, as_floats
from ._units import as_quantity, unit_text

Source: TypeAlias = str | os.PathLike[str] | list[str] | list[tuple[str, Floats | list[str]]]

_GAPS = {"None", "nan", "NaT", "<NA>"}


def _cells(name: str, column: Any) -> Floats | list[str]:
    """Numbers stay numbers, and all else becomes what a file would hold."""
    if (quantity := as_quantity(column)) is not None:
        bare = quantity.magnitude if hasattr(quantity, "magnitude") else quantity.value
        unit, numbers = unit_text(quantity), as_floats(name, bare).tolist()
        return [f"{number!r} {unit}" if np.isfinite(number) else "" for number in numbers]
    array = np.asarray(column)
    if array.ndim != 1:
        raise TypeError(f"column {name!r} must have one axis, not {array.ndim}")
    if array.dtype.kind in "fiu":
        return np.ascontiguousarray(as_floats(name, column))
    texts = (
        np.datetime_as_string(array, "s").tolist() if array.dtype.kind == "M" else map(str, array)
    )
    hidden = (
        np.ma.getmaskarray(column)
        if isinstance(column, np.ma.MaskedArray)
        else [False] * len(array)
    )
    return [
        "" if is_hidden or text in _GAPS else text
        for text, is_hidden in zip(texts, hidden, strict=True)
    ]


def _columns(record: Any) -> list[tuple[str, Floats | list[str]]]:
    if not hasattr(record, "items"):
        raise TypeError("the record must be a path, a pandas DataFrame or a mapping of columns")
    columns = list(getattr(record, "variables", record).items())
    if hasattr(record, "iloc"):
        for level, name in enumerate(record.index.names):
            labels = record.index.get_level_values(level)
            if labels.dtype.kind == "M" and "time" not in record.columns:
                columns.append(("time", labels))
            elif name is not None and name not in record.columns:
                columns.append((name, labels))
    named = [
        (name if isinstance(name, str) else f"column {name}", cells) for name, cells in columns
    ]
    return [(name, _cells(name, cells)) for name, cells in named]


def as_source(record: Any) -> Source:
    if isinstance(record, list | tuple):
        return [os.fspath(path) for path in record]
    return record if isinstance(record, str | os.PathLike) else _columns(record)
