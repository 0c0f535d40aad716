"""A link's parts one by one."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Arguments, Floats, Result, one_number
from ._link_query import LinesSource, Path, as_lines
from ._native import HUMIDITY_PERCENT, PRESSURE_HPA, TEMPERATURE_C
from ._tables import TableSource, as_table


class Stretch(NamedTuple):
    """A part of a path along which the fog is uniform. Visibility is at 2 % contrast."""

    length_km: float
    visibility_km: float
    fog: str
    temperature_c: float = TEMPERATURE_C


def _in_ghz(arguments: Arguments) -> list[Floats]:
    """The flat arrays, of which the wave is the first."""
    wave, *others = arguments.flat.values()
    with np.errstate(divide="ignore"):
        return [
            wave if arguments.wave_name == "frequency_ghz" else _native.GHZ_AT_1_UM / wave,
            *others,
        ]


def free_space_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike,
    wavelength_um: ArrayLike | None = None,
    labelled: bool = False,
) -> Result:
    """Friis's loss between isotropic antennas, in dB."""
    given = Arguments(
        {
            "frequency_ghz": frequency_ghz,
            "wavelength_um": wavelength_um,
            "distance_km": distance_km,
        },
        labelled,
    )
    return given.result("free_space_db", _native.free_space_loss(given.size, _in_ghz(given))[0])


def gas_attenuation(
    frequency_ghz: ArrayLike | None = None,
    *,
    temperature_c: ArrayLike = TEMPERATURE_C,
    humidity_percent: ArrayLike = HUMIDITY_PERCENT,
    pressure_hpa: ArrayLike = PRESSURE_HPA,
    wavelength_um: ArrayLike | None = None,
    lines: LinesSource | None = None,
    continuum: Path | None = None,
    labelled: bool = False,
) -> Result:
    """The loss to oxygen and water vapour in dB/km: by ITU-R P.676-13, and above 1 THz by `lines`.

    Raises:
        ValueError: Outside 1 to 1000 GHz, and the reach of any line list. `link` serves every wave.
    """
    arguments = dict(locals())
    names = ("frequency_ghz", "wavelength_um", "temperature_c", "humidity_percent", "pressure_hpa")
    given = Arguments({name: arguments[name] for name in names}, labelled)
    found = _native.gas_attenuation(given.size, _in_ghz(given), as_lines(lines, continuum))
    return given.result("gas_db_per_km", found[0])


def fog_loss(
    frequency_ghz: ArrayLike | None = None,
    *,
    stretches: Iterable[Stretch],
    wavelength_um: ArrayLike | None = None,
    table: TableSource | None = None,
    labelled: bool = False,
) -> Result:
    """The loss to droplets along stretches of different fog, in dB."""
    given = Arguments({"frequency_ghz": frequency_ghz, "wavelength_um": wavelength_um}, labelled)
    path = [
        (
            one_number("length_km", length),
            one_number("visibility_km", visibility),
            fog,
            one_number("temperature_c", temperature),
        )
        for length, visibility, fog, temperature in (Stretch(*stretch) for stretch in stretches)
    ]
    found = _native.fog_loss(given.size, _in_ghz(given), path, as_table("table", table))
    return given.result("fog_db", found[0])
