"""A link through a site's weather record."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, as_floats, one_number
from ._link_query import LinkQuery
from ._units import as_quantity, unit_text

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


def availability(
    record: Any,
    frequency_ghz: ArrayLike | None = None,
    *,
    provider: str | None = None,
    station: str | int | None = None,
    site: str | Sequence[float] | None = None,
    columns: Mapping[str, str | None] | Iterable[str] = (),
    **link: Any,
) -> dict[str, Any]:
    """How often a link fails through a site's weather, and why: the keys of `fogtab link --weather`.

    It takes the other arguments of `link`, one value each. Visibility is at 5 % contrast unless
    `contrast_percent` says otherwise. Read the notes, and is_bound.

    Args:
        record: A file, a pandas DataFrame, or a mapping of names to columns.
        provider: Whose layout it has. By default the names tell.
        station: Which of several to take.
        site: Degrees north and east, and perhaps a height in metres.
        columns: Roles and their columns, as in {"visibility": "visib:mi", "rain": None}.
    """
    query = LinkQuery({"frequency_ghz": frequency_ghz, **link})
    if query.size != 1:
        raise TypeError("availability takes one value for each argument of the link")
    if site is not None and not isinstance(site, str):
        heights = [f"{one_number('height_m', height)}m" for height in site[2:]]
        site = ",".join([*(str(one_number("site_deg", angle)) for angle in site[:2]), *heights])
    if isinstance(columns, Mapping):
        columns = [f"{role}={'none' if name is None else name}" for role, name in columns.items()]
    options = (
        provider,
        None if station is None else str(station),
        site,
        [columns] if isinstance(columns, str) else list(columns),
    )
    source = record if isinstance(record, str | os.PathLike) else _columns(record)
    report: dict[str, Any] = json.loads(_native.availability(source, query, *options))
    return report
