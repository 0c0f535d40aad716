"""Fog's effect on a wave, from a table or from the integral."""

import os
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Arguments, Floats, Result, one_number
from ._droplets import SpectrumSource, as_spectrum
from ._native import TEMPERATURE_C, attenuation_scalar
from ._schema import keys
from ._tables import TableSource, as_table

OutOfRange: TypeAlias = Literal["error", "clamp", "nan"]
_SCALARS = (float, int)
_ARRAYS = keys("Query", passed="array", groups=("Carrier", "Temperature", "Fog"))
_DROPLETS = keys("Query", passed="array", groups=("Fog",))


class Query(Arguments):
    """The arguments of a query, as the native half reads them."""

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        super().__init__({name: arguments[name] for name in _ARRAYS}, arguments["labelled"])
        self.is_wavelength = self.wave_name == "wavelength_um"
        self.wave = self.flat[self.wave_name]
        self.arrays = list(self.flat.items())
        self.contrast_percent = one_number("contrast_percent", arguments["contrast_percent"])
        self.table, self.out_of_range = (
            as_table("table", arguments["table"]),
            arguments["out_of_range"],
        )

    def by_key(self, layout: "_native._Layout", rows: Floats) -> dict[str, Result]:
        return {
            key: self.names(key, row, layout["fogs"])
            if key in layout["texts"]
            else self.result(key, row == 1 if key in layout["truths"] else row)
            for key, row in zip(layout["keys"], rows, strict=True)
        }


def attenuation(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = TEMPERATURE_C,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
) -> Result:
    """The one-way loss to fog droplets in dB/km: a float for scalars, and else an array.

    Gas is not included; see `link`.

    Args:
        frequency_ghz: The carrier; or give `wavelength_um`.
        visibility_km: With `fog`, `lwc_g_m3` or `measured_db_per_km`.
        fog: "advection" (or "sea"), "radiation" (or "inland"), "shettle-fenn-1" to "-4", or a
            table's own; "any" for the highest; or an array of such names.
        temperature_c: Of the droplets.
        wavelength_um: In vacuum.
        lwc_g_m3: Liquid water content, with `effective_radius_um`, `visibility_km` or `fog`.
            Alone it gives the highest loss over effective radii of 3 to 20 µm.
        effective_radius_um: The third moment of radius over the second.
        measured_db_per_km: The droplets' own loss at `measured_frequency_ghz` or
            `measured_wavelength_um`. With `visibility_km` it gives the droplets.
        contrast_percent: 2, or 5 for visibilities that a weather station reported.
        table: A `Table`, a built-in name such as "paper", or a path. The default tables span
            10 GHz to 0.35 µm.
        out_of_range: "clamp" answers for the nearest point in range, and "nan" gives NaN.
        labelled: Give the result the coordinates of xarray arguments, or the index of pandas ones.

    Raises:
        InputError: For a value out of range, with the axis, the value and the limits.
    """
    wave = wavelength_um if frequency_ghz is None else frequency_ghz
    if (
        isinstance(wave, _SCALARS)
        and isinstance(visibility_km, _SCALARS)
        and isinstance(temperature_c, _SCALARS)
        and isinstance(fog, str)
        and (frequency_ghz is None or wavelength_um is None)
        and lwc_g_m3 is None
        and effective_radius_um is None
        and measured_db_per_km is measured_frequency_ghz is measured_wavelength_um is None
        and type(contrast_percent) in _SCALARS
        and contrast_percent == 2
        and out_of_range in {"error", "clamp", "nan"}
    ):
        table = None if table is None else as_table("table", table)
        found = attenuation_scalar(
            wave, frequency_ghz is None, visibility_km, fog, temperature_c, table
        )
        if found is not None:
            return found
    query = Query(locals())
    return query.result("attenuation_db_per_km", _native.attenuation(query)[0])


def quantities(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = TEMPERATURE_C,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
) -> dict[str, Result]:
    """Everything that the table holds, for the arguments of `attenuation`.

    The keys are those of `fogtab query`: visibility_km, lwc_g_m3, effective_radius_um,
    attenuation_db_per_km, extinction_per_km, scattering_per_km, absorption_per_km,
    backscatter_per_km_sr, asymmetry, phase_rad_per_km, beyond_fog, reflectivity_dbz,
    lidar_ratio_sr and absorption_is_rough. What a table lacks is NaN. The fog "any", or a water
    content alone, adds attenuation_low_db_per_km, attenuation_high_db_per_km, fog_low and fog_high.
    """
    query = Query(locals())
    return query.by_key(*_native.quantities(query, False, None, None))


def exact(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = TEMPERATURE_C,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    spectrum: SpectrumSource | None = None,
    bins: str | None = None,
    water: str | os.PathLike[str] | complex | None = None,
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
) -> dict[str, Result]:
    """What `quantities` gives, from the Mie integral itself, on all cores.

    Args:
        spectrum: Measured droplets in place of a fog: a file, or radii in µm with their
            concentrations per cm³.
        bins: The file is a series with a row for each time, and this says what its header's sizes
            and its cells are, as in "diameter_um:dN/dlogD_per_cm3". It takes one wave. Each key
            then has a value for each row, and the file's other columns are among the keys.
        water: "ellison-tkc", "ellison", "p840", "paper", "segelstein", an index n + kj, or a
            file of wavelength, n and k. By default it is the water of the table.
        table: Lends its water and its own fogs.
    """
    query = Query(locals())
    if spectrum is not None and query.flat.keys() & _DROPLETS:
        raise TypeError("a spectrum sets the droplets, and takes no visibility, fog or lwc")
    if water is None or isinstance(water, str | os.PathLike):
        model = None if water is None else os.fspath(water)
    else:
        model = f"{complex(water).real}{complex(water).imag:+}i"
    if bins is not None:
        return _series(query, model, spectrum, bins)
    return query.by_key(*_native.quantities(query, True, model, as_spectrum(spectrum)))


def _series(query: Query, water: str | None, path: Any, bins: str) -> dict[str, Result]:
    if not isinstance(path, str | os.PathLike) or query.size != 1 or query.out_of_range != "error":
        raise TypeError(
            "bins needs a file as the spectrum, one wave, one temperature and no out_of_range"
        )
    found = _native.series(query, water, path, bins)
    rows = found["values"].reshape(-1, len(found["layout"]["keys"]))
    query.shape = rows.shape[:1]
    carried = {name: _numbers_or_texts(cells) for name, cells in found["carried"]}
    return {**carried, **query.by_key(found["layout"], rows.T)}


def _numbers_or_texts(cells: list[str]) -> Result:
    try:
        return np.array([cell or "nan" for cell in cells], np.float64)
    except ValueError:
        return np.array(cells, object)
