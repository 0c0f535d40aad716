"""Fog's effect on a wave, from a table or from the integral."""

import math
import os
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, Result, as_floats, encode_fogs, flatten, one_wave, shaped
from ._native import Table, attenuation_scalar

OutOfRange: TypeAlias = Literal["error", "clamp", "nan"]
_SCALARS = (float, int)


class Query:
    """The arguments of a query, flat, as the native half reads them."""

    def __init__(
        self,
        waves: tuple[ArrayLike | None, ArrayLike | None],
        visibility_km: ArrayLike | None,
        fog: ArrayLike | None,
        temperature_c: ArrayLike,
        droplets: tuple[ArrayLike | None, ArrayLike | None],
        options: tuple[float, Table | None, OutOfRange],
    ) -> None:
        def optional(name: str, value: ArrayLike | None) -> Floats | None:
            return None if value is None else as_floats(name, value)

        self.is_wavelength = waves[0] is None
        self.contrast_percent, self.table, self.out_of_range = options
        if self.table is not None and not isinstance(self.table, Table):
            raise TypeError("table must be a fogtab.Table, as in table=fogtab.Table(path)")
        self.fog_names, fog_codes = ([], None) if fog is None else encode_fogs(fog)
        arrays = [
            one_wave(*waves),
            as_floats("temperature_c", temperature_c),
            optional("visibility_km", visibility_km),
            fog_codes,
            optional("lwc_g_m3", droplets[0]),
            optional("effective_radius_um", droplets[1]),
        ]
        self.shape = np.broadcast_shapes(*(array.shape for array in arrays if array is not None))
        self.size = math.prod(self.shape)
        flat = [None if array is None else flatten(array, self.shape) for array in arrays]
        self.wave, self.temperature_c, self.visibility_km, self.fog = flat[:4]
        self.lwc_g_m3, self.effective_radius_um = flat[4:]

    def by_key(self, columns: Sequence[tuple[str, Floats]]) -> dict[str, Result]:
        return {
            key: shaped(values == 1 if key == "beyond_fog" else values, self.shape)
            for key, values in columns
        }


def attenuation(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = 10.0,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: Table | None = None,
    out_of_range: OutOfRange = "error",
) -> Result:
    """The one-way loss to fog droplets in dB/km: a float for scalars, and else an array.

    Gas is not included; see `link`.

    Args:
        frequency_ghz: The carrier; or give `wavelength_um`.
        visibility_km: With `fog`, or with `lwc_g_m3`.
        fog: "advection" (or "sea"), "radiation" (or "inland"), "shettle-fenn-1" to "-4", or a
            table's own; or an array of such names.
        temperature_c: Of the droplets.
        wavelength_um: In vacuum.
        lwc_g_m3: Liquid water content, with `effective_radius_um`, `visibility_km` or `fog`.
        effective_radius_um: The third moment of radius over the second.
        contrast_percent: 2, or 5 for visibilities that a weather station reported.
        table: In place of the built-in ones, which span 10 GHz to 0.35 µm.
        out_of_range: "clamp" answers for the nearest point in range, and "nan" gives NaN.

    Raises:
        ValueError: For a value out of range, with the axis, the value and the limits.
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
        and contrast_percent == 2
        and out_of_range in {"error", "clamp", "nan"}
    ):
        found = attenuation_scalar(
            wave, frequency_ghz is None, visibility_km, fog, temperature_c, table
        )
        if found is not None:
            return found
    waves, droplets = (frequency_ghz, wavelength_um), (lwc_g_m3, effective_radius_um)
    options = (contrast_percent, table, out_of_range)
    query = Query(waves, visibility_km, fog, temperature_c, droplets, options)
    out = np.empty(query.size)
    _native.attenuation(query, out)
    return shaped(out, query.shape)


def quantities(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = 10.0,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: Table | None = None,
    out_of_range: OutOfRange = "error",
) -> dict[str, Result]:
    """Everything that the table holds, for the arguments of `attenuation`.

    The keys are those of `fogtab query`: visibility_km, lwc_g_m3, effective_radius_um,
    attenuation_db_per_km, extinction_per_km, scattering_per_km, absorption_per_km,
    backscatter_per_km_sr, asymmetry, phase_rad_per_km and beyond_fog. What a table lacks is NaN.
    """
    waves, droplets = (frequency_ghz, wavelength_um), (lwc_g_m3, effective_radius_um)
    options = (contrast_percent, table, out_of_range)
    query = Query(waves, visibility_km, fog, temperature_c, droplets, options)
    return query.by_key(_native.quantities(query, False, None, None))


def exact(
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = 10.0,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    spectrum: str | os.PathLike[str] | tuple[ArrayLike, ArrayLike] | None = None,
    water: str | os.PathLike[str] | complex | None = None,
    contrast_percent: float = 2,
    table: Table | None = None,
    out_of_range: OutOfRange = "error",
) -> dict[str, Result]:
    """What `quantities` gives, from the Mie integral itself, on all cores.

    Args:
        spectrum: Measured droplets in place of a fog: a file, or radii in µm with their
            concentrations per cm³.
        water: "ellison-tkc", "ellison", "p840", "paper", "segelstein", an index n + kj, or a
            file of wavelength, n and k. By default it is the water of the table.
        table: Lends its water and its own fogs.
    """
    droplets = (lwc_g_m3, effective_radius_um)
    if spectrum is not None and any(x is not None for x in (visibility_km, fog, *droplets)):
        raise TypeError("a spectrum sets the droplets, and takes no visibility, fog or lwc")
    options = (contrast_percent, table, out_of_range)
    query = Query(
        (frequency_ghz, wavelength_um), visibility_km, fog, temperature_c, droplets, options
    )
    source: str | os.PathLike[str] | tuple[list[float], list[float]] | None
    if spectrum is None or isinstance(spectrum, str | os.PathLike):
        source = spectrum
    else:
        radii, numbers = (as_floats("spectrum", part).ravel().tolist() for part in spectrum)
        source = (radii, numbers)
    if water is None or isinstance(water, str | os.PathLike):
        model = None if water is None else os.fspath(water)
    else:
        model = f"{complex(water).real}{complex(water).imag:+}i"
    return query.by_key(_native.quantities(query, True, model, source))
