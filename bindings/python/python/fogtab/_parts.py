"""Free-space path loss, gaseous absorption and fog attenuation as separate functions."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Arguments, Floats, Result, as_scalar
from ._link_query import FilePath, LinesSource, as_lines
from ._native import HUMIDITY_PERCENT, PRESSURE_HPA, TEMPERATURE_C
from ._stretch import Stretch
from ._tables import TableSource, as_table


def _with_frequency_ghz(arguments: Arguments) -> list[Floats]:
    """Return the flat arrays, with the first one converted to GHz if it is a wavelength."""
    carrier, *others = arguments.flat.values()
    with np.errstate(divide="ignore"):
        return [
            carrier if arguments.carrier_name == "frequency_ghz" else _native.GHZ_AT_1_UM / carrier,
            *others,
        ]


def free_space_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike,
    wavelength_um: ArrayLike | None = None,
    labelled: bool = False,
) -> Result:
    """Return the free-space path loss between isotropic antennas in dB: 20 log₁₀(4πd/λ).

    Parameters
    ----------
    frequency_ghz, wavelength_um : array_like, optional
        The frequency in GHz, or the wavelength in vacuum in µm. Give exactly one. The wavelength
        may be 0.001 to 1e9 µm.
    distance_km : array_like
        The path length in km, from λ/4π (where the loss is 0 dB) to 1e9.
    labelled : bool, default False
        As for `attenuation`.

    Returns
    -------
    float or ndarray
        The path loss in dB, as a float or an array of the broadcast shape.

    Raises
    ------
    InputError
        If a value is out of range.
    TypeError
        As for `attenuation`.

    Examples
    --------
    >>> import fogtab
    >>> round(fogtab.free_space_loss(300, distance_km=1), 2)
    141.99
    """
    arrays = Arguments(
        {
            "frequency_ghz": frequency_ghz,
            "wavelength_um": wavelength_um,
            "distance_km": distance_km,
        },
        labelled,
    )
    return arrays.result(
        "free_space_db", _native.free_space_loss(arrays.size, _with_frequency_ghz(arrays))[0]
    )


def gas_attenuation(
    frequency_ghz: ArrayLike | None = None,
    *,
    temperature_c: ArrayLike = TEMPERATURE_C,
    humidity_percent: ArrayLike = HUMIDITY_PERCENT,
    pressure_hpa: ArrayLike = PRESSURE_HPA,
    wavelength_um: ArrayLike | None = None,
    lines: LinesSource | None = None,
    continuum: FilePath | None = None,
    labelled: bool = False,
) -> Result:
    """Return the specific attenuation by oxygen and water vapour in dB/km (ITU-R P.676-13).

    Above 1 THz this function needs `lines`. `link` has built-in models from 1 GHz to 0.35 µm.

    Parameters
    ----------
    frequency_ghz, wavelength_um : array_like, optional
        The frequency in GHz, or the wavelength in vacuum in µm. Give exactly one. The range is
        1 to 1000 GHz, or up to 15 THz with `lines`.
    temperature_c : array_like, default 10
        The air temperature in °C, from -100 to 70.
    humidity_percent : array_like, default 100
        The relative humidity in %, from 0 to 100.
    pressure_hpa : array_like, default 1013.25
        The total air pressure in hPa, from 100 to 1200.
    lines : Lines or str or path-like, optional
        A HITRAN line list, as for `link`. It is used only above 1 THz.
    continuum : str or path-like, optional
        As for `link`.
    labelled : bool, default False
        As for `attenuation`.

    Returns
    -------
    float or ndarray
        The specific attenuation in dB/km, as a float or an array of the broadcast shape.

    Raises
    ------
    InputError
        If neither ITU-R P.676-13 nor the line list covers the frequency, another value is out of
        range, or the line list is invalid.
    TypeError
        As for `attenuation`.
    OSError
        If the line list cannot be opened.

    Examples
    --------
    Saturated air at 10 °C and sea level:

    >>> import fogtab
    >>> round(fogtab.gas_attenuation(300), 2)
    7.2
    """
    arguments = dict(locals())
    names = ("frequency_ghz", "wavelength_um", "temperature_c", "humidity_percent", "pressure_hpa")
    arrays = Arguments({name: arguments[name] for name in names}, labelled)
    rows = _native.gas_attenuation(
        arrays.size, _with_frequency_ghz(arrays), as_lines(lines, continuum)
    )
    return arrays.result("gas_db_per_km", rows[0])


def fog_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    stretches: Iterable[Stretch],
    wavelength_um: ArrayLike | None = None,
    table: TableSource | None = None,
    labelled: bool = False,
) -> Result:
    """Return the fog attenuation in dB along a path whose fog changes from section to section.

    Parameters
    ----------
    frequency_ghz, wavelength_um : array_like, optional
        As for `attenuation`. Give exactly one.
    stretches : iterable of Stretch
        The sections of the path. A plain tuple with the fields of a `Stretch` is also accepted.
    table : Table or str or path-like, optional
        As for `attenuation`.
    labelled : bool, default False
        As for `attenuation`.

    Returns
    -------
    float or ndarray
        The one-way attenuation by droplets in dB, summed over the sections. It has the shape of
        the frequency or wavelength.

    Raises
    ------
    InputError
        If a value is out of range, or a fog type is unknown.
    TypeError
        As for `attenuation`, or if a field of a section is not a single value.
    OSError
        If the table file cannot be opened.

    Examples
    --------
    >>> import fogtab
    >>> dense = fogtab.Stretch(length_km=0.5, visibility_km=0.1, fog="advection")
    >>> light = fogtab.Stretch(length_km=1, visibility_km=0.25, fog="advection")
    >>> round(fogtab.fog_loss(300, stretches=[dense, light]), 1)
    4.9
    """
    arrays = Arguments({"frequency_ghz": frequency_ghz, "wavelength_um": wavelength_um}, labelled)
    path = [
        (
            as_scalar("length_km", length),
            as_scalar("visibility_km", visibility),
            fog,
            as_scalar("temperature_c", temperature),
        )
        for length, visibility, fog, temperature in (Stretch(*stretch) for stretch in stretches)
    ]
    rows = _native.fog_loss(
        arrays.size, _with_frequency_ghz(arrays), path, as_table("table", table)
    )
    return arrays.result("fog_db", rows[0])
