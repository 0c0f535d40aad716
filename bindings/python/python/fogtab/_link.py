"""Free-space, gas and fog loss over a path. Rain, snow, turbulence and antennas are left out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, Result, broadcast, one_wave, shaped
from ._native import Table
from ._query import attenuation

_LINK_KEYS = ("free_space_db", "gas_db", "fog_db", "total_db", "margin_db", "max_range_m")


class Stretch(NamedTuple):
    """A part of a path along which the fog is uniform. Visibility is at 2 % contrast."""

    length_km: float
    visibility_km: float
    fog: str
    temperature_c: float = 10.0


def _ghz(frequency_ghz: ArrayLike | None, wavelength_um: ArrayLike | None) -> Floats:
    wave = one_wave(frequency_ghz, wavelength_um)
    with np.errstate(divide="ignore"):
        return wave if wavelength_um is None else _native.GHZ_AT_1_UM / wave


def free_space_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike,
    wavelength_um: ArrayLike | None = None,
) -> Result:
    """Friis's loss between isotropic antennas, in dB."""
    shape, size, arrays = broadcast(ghz=_ghz(frequency_ghz, wavelength_um), distance_km=distance_km)
    return shaped(_native.free_space_loss(size, arrays), shape)


def gas_attenuation(
    frequency_ghz: ArrayLike | None = None,
    *,
    temperature_c: ArrayLike = 10.0,
    humidity_percent: ArrayLike = 100.0,
    pressure_hpa: ArrayLike = 1013.25,
    wavelength_um: ArrayLike | None = None,
) -> Result:
    """The loss to oxygen and water vapour in dB/km, by ITU-R P.676-13.

    Raises:
        ValueError: Outside 1 to 1000 GHz, where there is no gas model.
    """
    shape, size, arrays = broadcast(
        ghz=_ghz(frequency_ghz, wavelength_um),
        temperature_c=temperature_c,
        humidity_percent=humidity_percent,
        pressure_hpa=pressure_hpa,
    )
    return shaped(_native.gas_attenuation(size, arrays), shape)


def fog_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    stretches: Iterable[Stretch],
    wavelength_um: ArrayLike | None = None,
    table: Table | None = None,
) -> Result:
    """The loss to droplets along stretches of different fog, in dB."""
    shape, size, arrays = broadcast(ghz=_ghz(frequency_ghz, wavelength_um))
    path = [Stretch(*stretch) for stretch in stretches]
    return shaped(_native.fog_loss(size, arrays, path, table), shape)


def link(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike,
    visibility_km: ArrayLike,
    fog: ArrayLike,
    temperature_c: ArrayLike = 10.0,
    humidity_percent: ArrayLike = 100.0,
    pressure_hpa: ArrayLike = 1013.25,
    budget_db: ArrayLike | None = None,
    gas_db_per_km: ArrayLike | None = None,
    wavelength_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: Table | None = None,
) -> dict[str, Result]:
    """free_space_db, gas_db, fog_db and total_db; with a budget, margin_db and max_range_m too.

    Raises:
        ValueError: Above 1 THz without `gas_db_per_km`, since the total would lack a part.
    """
    ghz = _ghz(frequency_ghz, wavelength_um)
    if gas_db_per_km is None:
        gas_db_per_km = gas_attenuation(
            ghz,
            temperature_c=temperature_c,
            humidity_percent=humidity_percent,
            pressure_hpa=pressure_hpa,
        )
    shape, size, arrays = broadcast(
        ghz=ghz,
        gas_db_per_km=gas_db_per_km,
        fog=attenuation(
            ghz, visibility_km, fog, temperature_c, contrast_percent=contrast_percent, table=table
        ),
        distance_km=distance_km,
        budget_db=0.0 if budget_db is None else budget_db,
    )
    columns = _native.link_losses(size, arrays).reshape(size, len(_LINK_KEYS)).T
    keys = _LINK_KEYS[:4] if budget_db is None else _LINK_KEYS
    return {key: shaped(column, shape) for key, column in zip(keys, columns, strict=False)}
