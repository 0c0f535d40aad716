"""A link's arguments, as the native half reads them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ._arrays import Arguments, one_number
from ._droplets import as_spectrum
from ._errors import CloudTextError, InputError
from ._native import Lines, cloud_numbers
from ._schema import keys
from ._tables import as_table

Path: TypeAlias = str | os.PathLike[str]
LinesSource: TypeAlias = Lines | Path
Clouds: TypeAlias = str | Iterable[str | Sequence[Any]]

_ARRAYS, _NUMBERS, _TEXTS = (keys("Link", passed=how) for how in ("array", "number", "text"))
_NAMES = {*keys("Link"), "labelled"}


def as_lines(lines: LinesSource | None, continuum: Path | None) -> Lines | None:
    if lines is not None and not isinstance(lines, Lines):
        return Lines(lines, continuum)
    if continuum is not None:
        raise InputError(
            "continuum goes with the path of lines, as in fogtab.Lines(path, continuum)",
            "missing" if lines is None else "conflicting",
            ("lines", "continuum"),
        )
    return lines


def _as_cloud(cloud: str | Sequence[Any]) -> tuple[float | None, ...]:
    if isinstance(cloud, str):
        try:
            return cloud_numbers(cloud)
        except InputError as error:
            raise CloudTextError(str(error), error.kind, error.inputs) from None
    if isinstance(cloud, Mapping) or not hasattr(cloud, "__len__") or len(cloud) not in (3, 4):
        raise TypeError(
            "clouds is a list, in which each is (base_km, top_km, lwc_g_m3) "
            "or (base_km, top_km, lwc_g_m3, effective_radius_um)"
        )
    base, top, water, radius = [*cloud, None][:4]
    return (
        one_number("base_km", base),
        one_number("top_km", top),
        one_number("lwc_g_m3", water),
        None if radius is None else one_number("effective_radius_um", radius),
    )


def _as_clouds(clouds: Clouds | None) -> list[tuple[float | None, ...]]:
    if clouds is None:
        return []
    return [_as_cloud(cloud) for cloud in ([clouds] if isinstance(clouds, str) else clouds)]


class LinkQuery(Arguments):
    """From the arguments of `link`, by name."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        if unknown := given.keys() - _NAMES:
            raise TypeError(f"{min(unknown)!r} is not an argument of a link; see help(fogtab.link)")
        arrays = {name: given[name] for name in _ARRAYS if given.get(name) is not None}
        super().__init__(arrays, given.get("labelled", False))
        self.arrays = list(self.flat.items())
        self.numbers = [
            (name, one_number(name, given[name]))
            for name in _NUMBERS
            if given.get(name) is not None
        ]
        self.texts = [(name, given[name]) for name in _TEXTS if given.get(name) is not None]
        self.table = as_table("table", given.get("table"))
        self.rain_table = as_table("rain_table", given.get("rain_table"))
        self.spectrum = as_spectrum(given.get("spectrum"))
        self.lines = as_lines(given.get("lines"), given.get("continuum"))
        self.clouds = _as_clouds(given.get("clouds"))
