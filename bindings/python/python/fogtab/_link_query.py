"""Converts the arguments of `link` to the form that the Rust extension reads."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ._arrays import Arguments, as_scalar
from ._droplets import as_spectrum
from ._errors import CloudTextError, InputError
from ._native import Lines, Profile, cloud_numbers
from ._record import as_profile_source
from ._schema import keys
from ._tables import as_table
from ._text import text_options

FilePath: TypeAlias = str | os.PathLike[str]
LinesSource: TypeAlias = Lines | FilePath
Clouds: TypeAlias = str | Iterable[str | Sequence[Any]]

_ARRAYS, _NUMBERS, _TEXTS = (keys("Link", passed=how) for how in ("array", "number", "text"))
_NAMES = {*keys("Link"), "labelled"}


def as_lines(lines: LinesSource | None, continuum: FilePath | None) -> Lines | None:
    if lines is not None and not isinstance(lines, Lines):
        return Lines(lines, continuum)
    if continuum is not None:
        raise InputError(
            "continuum needs lines to be the path of a line list; pass both paths, or use lines=fogtab.Lines(path, continuum)",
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
            "clouds is a list of layers, each of which must be (base_km, top_km, lwc_g_m3) "
            "or (base_km, top_km, lwc_g_m3, effective_radius_um)"
        )
    base, top, lwc, radius = [*cloud, None][:4]
    return (
        as_scalar("base_km", base),
        as_scalar("top_km", top),
        as_scalar("lwc_g_m3", lwc),
        None if radius is None else as_scalar("effective_radius_um", radius),
    )


def _as_clouds(clouds: Clouds | None) -> list[tuple[float | None, ...]]:
    if clouds is None:
        return []
    return [_as_cloud(cloud) for cloud in ([clouds] if isinstance(clouds, str) else clouds)]


class LinkQuery(Arguments):
    """The arguments of `link`. `LinkQuery` in src/requests.rs reads these attributes by name."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        if unknown := given.keys() - _NAMES:
            raise TypeError(f"{min(unknown)!r} is not a link argument; see help(fogtab.link)")
        arrays = {name: given[name] for name in _ARRAYS if given.get(name) is not None}
        super().__init__(arrays, given.get("labelled", False))
        self.arrays = list(self.flat.items())
        self.numbers = [
            (name, as_scalar(name, given[name])) for name in _NUMBERS if given.get(name) is not None
        ]
        self.texts = [(name, given[name]) for name in _TEXTS if given.get(name) is not None]
        self.table = as_table("table", given.get("table"))
        self.rain_table = as_table("rain_table", given.get("rain_table"))
        options = text_options(given.get("encoding"), given.get("replace") or ())
        if options and all(given.get(name) is None for name in ("spectrum", "profile", "lines")):
            # The shared rules then reject the options, because there is no file for them.
            self.texts += options
        self.spectrum = as_spectrum(given.get("spectrum"), options)
        self.lines = as_lines(given.get("lines"), given.get("continuum"))
        self.clouds = _as_clouds(given.get("clouds"))
        profile = given.get("profile")
        self.profile = None if profile is None else Profile(as_profile_source(profile), options)
