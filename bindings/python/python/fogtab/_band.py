"""The air's complex transfer function, across a band and along a ray tracer's paths."""

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Result, as_floats
from ._link_query import LinkQuery
from ._schema import keys

_LIGHT_KM_PER_S = 299_792.458
#: A band keeps these for as long as it lives.
_FIXED = {*keys("Link", groups=("Carrier", "Method")), "gas_db_per_km", "spectrum"}
_WEATHER = {*keys("Link", groups=("Fog", "Rain", "Temperature", "Air"))} - _FIXED
_NAMES = _WEATHER | _FIXED
#: These do not change H(f). A radar target does, because it doubles the path.
_IDLE = {*keys("Link", groups=("Antennas", "Budget"))} - {"target_m2"}


def _with_frequencies(frequencies_ghz: ArrayLike | None, link: dict[str, Any]) -> dict[str, Any]:
    if frequencies_ghz is not None and "frequency_ghz" in link:
        raise TypeError("give one of frequencies_ghz and frequency_ghz")
    return {"frequency_ghz": frequencies_ghz, **link}


def transfer(
    frequencies_ghz: ArrayLike | None = None, distance_km: ArrayLike = 1, **link: Any
) -> Result:
    """The complex H(f) of the air alone: no spreading, and no delay of the vacuum.

    It takes the other arguments of `link`, and they broadcast; it is fastest with the frequencies
    along the last axis. Above 1 THz the gas has no model of its phase, and H(f) lacks that part.
    """
    query = LinkQuery({**_with_frequencies(frequencies_ghz, link), "distance_km": distance_km})
    values, caveats = _native.transfer(query)
    if idle := sorted(query.flat.keys() & _IDLE):
        caveats.append(
            f"H(f) covers only gases, fog and rain, so these arguments have no effect: {', '.join(idle)}"
        )
    for caveat in caveats:
        warnings.warn(caveat, stacklevel=2)
    return query.result("transfer", values)


class Band:
    """Frequencies that are prepared once, and then asked at any distance.

    It takes the weather and the models of `link`, one value each. A result has the distances'
    axes, and then the frequencies'.
    """

    def __init__(self, frequencies_ghz: ArrayLike | None = None, **weather: Any) -> None:
        self._given = _with_frequencies(frequencies_ghz, weather)
        query = self._query(self._given, _NAMES)
        if query.size == 0:
            raise ValueError("a band needs a frequency")
        # `set_weather` must not read the table's file again.
        self._table = query.table
        self._shape, self._band = query.shapes[query.wave_name], _native.Band(query)

    @staticmethod
    def _query(given: dict[str, Any], allowed: set[str]) -> LinkQuery:
        if unknown := given.keys() - allowed:
            raise TypeError(f"{min(unknown)!r} is not part of a band's weather")
        query = LinkQuery(given)
        for name, shape in query.shapes.items():
            if name != query.wave_name and math.prod(shape) != 1:
                raise TypeError(f"{name} must be one value across a band")
        return query

    def set_weather(self, **changes: Any) -> None:
        """Change some of the weather. New fog or rain does not pay for the gas again.

        None takes an argument back, as in `set_weather(lwc_g_m3=0.2, fog=None)`.
        """
        if unknown := changes.keys() - _WEATHER:
            raise TypeError(f"{min(unknown)!r} is not part of a band's weather")
        given = {**self._given, **changes}
        weather = {name: value for name, value in given.items() if name in _WEATHER}
        # The wave is only there to make a whole query.
        query = self._query({**weather, "frequency_ghz": 1, "table": self._table}, _NAMES)
        self._band.set_weather(query)
        self._given = given

    def loss_db(self, distance_km: ArrayLike) -> Result:
        """The loss to gas, fog and rain."""
        km = as_floats("distance_km", distance_km)
        return self._band.losses_db(km.ravel()).reshape(km.shape + self._shape)[()]

    def transfer(self, distance_km: ArrayLike) -> Result:
        """H(f), as `fogtab.transfer` gives it."""
        km = as_floats("distance_km", distance_km)
        return self._band.transfer(km.ravel()).reshape(km.shape + self._shape)[()]

    @property
    def notes(self) -> list[str]:
        """What the answers rest on."""
        return self._band.notes()

    def __getstate__(self) -> dict[str, Any]:
        return self._given

    def __setstate__(self, given: dict[str, Any]) -> None:
        Band.__init__(self, **given)


def apply_to_paths(
    gains: ArrayLike, delays_s: ArrayLike, frequencies_ghz: ArrayLike, **weather: Any
) -> NDArray[np.complex128]:
    """Each of a ray tracer's path gains, times the air's H(f) over that path's length.

    The result has the paths' axes, and then the frequencies'. As in the gains themselves, the
    delay's own phase across the band is not applied.

    Args:
        gains: Complex amplitudes, one for each path.
        delays_s: True times of flight, with as many axes as `gains`. -1 marks an absent path.
        frequencies_ghz: The subcarriers' own frequencies, and not offsets from a carrier.
        weather: As for `Band`.
    """
    amplitudes = np.ma.filled(np.ma.asanyarray(gains, np.complex128), np.nan)
    seconds = as_floats("delays_s", delays_s)
    if amplitudes.ndim != seconds.ndim and amplitudes.ndim * seconds.ndim > 0:
        raise ValueError(
            f"gains has {amplitudes.ndim} axes and delays_s {seconds.ndim}; give them the same, so that each path meets its own delay"
        )
    is_absent = seconds == -1
    if ((seconds == 0) & (amplitudes != 0)).any():
        raise ValueError(
            "a path has a delay of zero, as normalised delays do; in Sionna, use cir(normalize_delays=False)"
        )
    air = Band(frequencies_ghz, **weather).transfer(
        np.where(is_absent, 0, seconds * _LIGHT_KM_PER_S)
    )
    present = np.where(is_absent, 0, amplitudes)
    return np.asarray(present.reshape(present.shape + (1,) * (air.ndim - seconds.ndim)) * air)
