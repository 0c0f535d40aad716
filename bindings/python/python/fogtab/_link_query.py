"""A link's arguments, as the native half reads them."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

from ._arrays import Arguments, one_number
from ._droplets import DROPLET_ARRAYS, as_spectrum
from ._native import Lines
from ._tables import checked_table

Path: TypeAlias = str | os.PathLike[str]
LinesSource: TypeAlias = Lines | Path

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
    "labelled",
)
_NAMES = {*_ARRAYS, *_OPTIONS}


class LinkQuery(Arguments):
    """From the arguments of `link`, by name."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        if unknown := given.keys() - _NAMES:
            raise TypeError(f"{min(unknown)!r} is not an argument of a link; see help(fogtab.link)")
        arrays = {name: given[name] for name in _ARRAYS if name in given}
        super().__init__(arrays, given.get("labelled", False))
        self.arrays = list(self.flat.items())
        contrast, lines, continuum = map(given.get, ("contrast_percent", "lines", "continuum"))
        self.contrast_percent = (
            None if contrast is None else one_number("contrast_percent", contrast)
        )
        self.rain_model, self.polarisation = given.get("rain_model"), given.get("polarisation")
        self.table = checked_table("table", given.get("table"))
        self.rain_table = checked_table("rain_table", given.get("rain_table"))
        self.spectrum = as_spectrum(given.get("spectrum"))
        is_path = lines is not None and not isinstance(lines, Lines)
        if continuum is not None and not is_path:
            raise ValueError(
                "continuum goes with the path of lines, as in fogtab.Lines(path, continuum)"
            )
        self.lines = Lines(given["lines"], continuum) if is_path else lines
