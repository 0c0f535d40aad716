"""Converts a path, a DataFrame or a mapping of columns to the form that the Rust extension reads."""

import os
from typing import Any, TypeAlias

import numpy as np

from ._arrays import Floats, as_floats
from ._units import as_quantity, unit_text

Source: TypeAlias = str | os.PathLike[str] | list[str] | list[tuple[str, Floats | list[str]]]

_MISSING_TEXTS = {"None", "nan", "NaT", "<NA>"}


def _cells(name: str, column: Any) -> Floats | list[str]:
    """Keep a numeric column as numbers, and convert any other to the text of a CSV file."""
    if (quantity := as_quantity(column)) is not None:
        bare = quantity.magnitude if hasattr(quantity, "magnitude") else quantity.value
        unit, numbers = unit_text(quantity), as_floats(name, bare).tolist()
        return [f"{number!r} {unit}" if np.isfinite(number) else "" for number in numbers]
    array = np.asarray(column)
    if array.ndim != 1:
        raise TypeError(f"column {name!r} must be one-dimensional, but has {array.ndim} dimensions")
    if array.dtype.kind in "fiu":
        return np.ascontiguousarray(as_floats(name, column))
    texts = (
        np.datetime_as_string(array, "s").tolist() if array.dtype.kind == "M" else map(str, array)
    )
    mask = (
        np.ma.getmaskarray(column)
        if isinstance(column, np.ma.MaskedArray)
        else [False] * len(array)
    )
    return [
        "" if is_masked or text in _MISSING_TEXTS else text
        for text, is_masked in zip(texts, mask, strict=True)
    ]


def _one_column(cells: Any, length: int) -> Any:
    """Drop the dimensions of length 1, and repeat a single value, as in one column of a model."""
    if np.size(cells) != 1:
        return cells.squeeze() if hasattr(cells, "squeeze") else cells
    quantity = as_quantity(cells)
    return np.repeat(np.asarray(cells), length) if quantity is None else quantity * np.ones(length)


def as_profile_source(profile: Any) -> Source:
    if isinstance(profile, str | os.PathLike):
        return profile
    if hasattr(profile, "items") and not hasattr(profile, "iloc"):
        columns = getattr(profile, "variables", profile)
        length = max((np.size(cells) for cells in columns.values()), default=0)
        profile = {name: _one_column(cells, length) for name, cells in columns.items()}
    return _columns(profile)


def _columns(record: Any) -> list[tuple[str, Floats | list[str]]]:
    if not hasattr(record, "items"):
        raise TypeError(
            "the data must be a path, a pandas DataFrame or a mapping of column names to columns"
        )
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


def _along_time(dataset: Any) -> dict[str, Any]:
    """Give each variable of an xarray Dataset one cell for each observation."""
    variables = {
        name: variable if variable.ndim == 1 else variable.squeeze()
        for name, variable in dataset.variables.items()
    }
    axes = [variable.dims for variable in variables.values() if variable.ndim == 1]
    time = variables.get("time")
    axis = (
        time.dims if time is not None and time.ndim == 1 else max(axes, key=axes.count, default=())
    )
    length = dataset.sizes[axis[0]] if axis else 1

    def cells(variable: Any) -> Any:
        if variable.size == 1:
            return _one_column(variable.data, length)
        # Other variables, such as time bounds, are an error only if they are used.
        shape = f"array by {' and '.join(map(str, variable.dims))}"
        return variable if variable.dims == axis else [shape] * length

    return {name: cells(variable) for name, variable in variables.items()}


def as_source(record: Any) -> Source:
    if hasattr(record, "data_vars"):
        record = _along_time(record)
    if isinstance(record, list | tuple):
        return [os.fspath(path) for path in record]
    return record if isinstance(record, str | os.PathLike) else _columns(record)
