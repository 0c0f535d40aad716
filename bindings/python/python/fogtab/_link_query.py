"""A link's arguments, as the native half reads them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ._arrays import Arguments, one_number
from ._droplets import DROPLET_ARRAYS, as_spectrum
from ._native import Lines
from ._tables import checked_table

Path: TypeAlias = str | os.PathLike[str]
LinesSource: TypeAlias = Lines | Path
Clouds: TypeAlias = str | Iterable[str | Sequence[Any]]

_ARRAYS = (
    "frequency_ghz",
    "wavelength_um",
    "distance_km",
    *DROPLET_ARRAYS,
    "temperature_c",
    "humidity_percent",
    "pressure_hpa",
    "rain_mm_h",
    "gas_db_per_km",
    "divergence_mrad",
    "aperture_m",
    "target_m2",
    "budget_db",
    "power_dbm",
    "tx_gain_dbi",
    "rx_gain_dbi",
    "sensitivity_dbm",
    "dew_point_c",
    "vapour_g_m3",
    "elevation_deg",
    "height_km",
    "ground_km",
    "fog_top_km",
    "rain_top_km",
)
_OPTIONS = (
    "contrast_percent",
    "rain_model",
    "polarisation",
    "table",
    "rain_table",
    "lines",
    "continuum",
    "spectrum",
    "clouds",
    "labelled",
)
_NAMES = {*_ARRAYS, *_OPTIONS}


def as_lines(lines: LinesSource | None, continuum: Path | None) -> Lines | None:
    if lines is not None and not isinstance(lines, Lines):
        return Lines(lines, continuum)
    if continuum is not None:
        raise ValueError(
            "continuum goes with the path of lines, as in fogtab.Lines(path, continuum)"
        )
    return lines


def _as_cloud(cloud: str | Sequence[Any]) -> str | tuple[float | None, ...]:
    if isinstance(cloud, str):
        return cloud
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


def _as_clouds(clouds: Clouds | None) -> list[str | tuple[float | None, ...]]:
    if clouds is None:
        return []
    return [clouds] if isinstance(clouds, str) else [_as_cloud(cloud) for cloud in clouds]


class LinkQuery(Arguments):
    """From the arguments of `link`, by name."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        if unknown := given.keys() - _NAMES:
            raise TypeError(f"{min(unknown)!r} is not an argument of a link; see help(fogtab.link)")
        arrays = {name: given[name] for name in _ARRAYS if given.get(name) is not None}
        super().__init__(arrays, given.get("labelled", False))
        self.arrays = list(self.flat.items())
        contrast = given.get("contrast_percent")
        self.contrast_percent = (
            None if contrast is None else one_number("contrast_percent", contrast)
        )
        self.rain_model, self.polarisation = given.get("rain_model"), given.get("polarisation")
        self.table = checked_table("table", given.get("table"))
        self.rain_table = checked_table("rain_table", given.get("rain_table"))
        self.spectrum = as_spectrum(given.get("spectrum"))
        self.lines = as_lines(given.get("lines"), given.get("continuum"))
        self.clouds = _as_clouds(given.get("clouds"))
