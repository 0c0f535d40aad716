"""The complex transfer function of the atmosphere, across a band and along ray-traced paths."""

from __future__ import annotations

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
#: `Band.set_weather` cannot change these.
_FIXED_ARGUMENTS = {*keys("Link", groups=("Carrier", "Method")), "gas_db_per_km", "spectrum"}
_WEATHER_ARGUMENTS = {
    *keys("Link", groups=("Fog", "Rain", "Temperature", "Air"))
} - _FIXED_ARGUMENTS
_BAND_ARGUMENTS = _WEATHER_ARGUMENTS | _FIXED_ARGUMENTS
#: These do not change H(f). A radar target does, because it doubles the path.
_NO_EFFECT = {*keys("Link", groups=("Antennas", "Budget"))} - {"target_m2"}


def _with_frequencies(frequencies_ghz: ArrayLike | None, link: dict[str, Any]) -> dict[str, Any]:
    if frequencies_ghz is not None and "frequency_ghz" in link:
        raise TypeError("give only one of frequencies_ghz and frequency_ghz")
    return {"frequency_ghz": frequencies_ghz, **link}


def transfer(
    frequencies_ghz: ArrayLike | None = None, distance_km: ArrayLike = 1, **link: Any
) -> Result:
    """Return the complex transfer function H(f) of gases, fog and rain on a horizontal path.

    H(f) = 10^(-A/20) exp(-jφ), where A is the attenuation in dB and φ is the excess phase in rad.
    Free-space path loss and the propagation delay in vacuum are not included. Rain adds no phase.
    Above 1 THz, the phase of the gases has no model and is not included.

    To evaluate the same frequencies many times, use `Band`.

    Parameters
    ----------
    frequencies_ghz : array_like, optional
        The frequencies in GHz, with the same range as for `link`. The calculation is fastest if
        they lie along the last axis. Alternatively, give `frequency_ghz` or `wavelength_um`.
    distance_km : array_like, default 1
        The path length in km, from 0 to 1e9.
    **link : Any
        Any other arguments of `link`, except those for a slant path. They broadcast as in `link`.
        `target_m2` doubles the path length.

    Returns
    -------
    complex or ndarray
        The amplitude transfer function, as a complex number or an array of the broadcast shape.

    Raises
    ------
    InputError
        As for `link`, whose other exceptions also apply, or if the path is a slant path.
    TypeError
        If a keyword is not an argument of `link`.

    Warns
    -----
    UserWarning
        If an argument, such as `budget_db`, has no effect on H(f), or if the line list in `lines`
        may be unreliable at these frequencies.

    Examples
    --------
    >>> import fogtab
    >>> h = fogtab.transfer([280, 300], distance_km=1, visibility_km=0.1, fog="advection")
    >>> abs(h).round(2)
    array([0.26, 0.21])
    """
    query = LinkQuery({**_with_frequencies(frequencies_ghz, link), "distance_km": distance_km})
    values, caveats = _native.transfer(query)
    if ignored := sorted(query.flat.keys() & _NO_EFFECT):
        caveats.append(
            f"H(f) covers only gases, fog and rain, so these arguments have no effect: {', '.join(ignored)}"
        )
    for caveat in caveats:
        warnings.warn(caveat, stacklevel=2)
    return query.result("transfer", values)


class Band:
    """A fixed set of frequencies, for fast attenuation and H(f) at any distance.

    A band calculates gaseous absorption and fog and rain attenuation once for each frequency. Use
    it in a channel simulator, where many horizontal paths share the same frequencies and weather.
    A band can be pickled.

    Parameters
    ----------
    frequencies_ghz : array_like, optional
        The frequencies in GHz, in an array of any shape, with the same range as for `link`.
        Alternatively, give `frequency_ghz` or `wavelength_um`.
    **weather : Any
        Arguments of `link`, each with a single value. These may be any that `Band.set_weather`
        accepts, and also `spectrum`, `gas_db_per_km`, `lines`, `continuum`, `table` and
        `rain_table`, which cannot be changed later.

    Raises
    ------
    InputError
        As for `link`, whose other exceptions also apply.
    TypeError
        If a keyword is not one of those above, or has more than one value.
    ValueError
        If the array of frequencies is empty.

    Examples
    --------
    The result has a row for each distance and a column for each frequency:

    >>> import fogtab
    >>> band = fogtab.Band([280, 300], visibility_km=0.1, fog="advection")
    >>> band.loss_db([0.5, 1]).round(1)
    array([[ 5.9,  6.8],
           [11.7, 13.7]])
    """

    def __init__(self, frequencies_ghz: ArrayLike | None = None, **weather: Any) -> None:
        self._given = _with_frequencies(frequencies_ghz, weather)
        query = self._query(self._given, _BAND_ARGUMENTS)
        if query.size == 0:
            raise ValueError("a band needs at least one frequency")
        # Keep the open table, so that `set_weather` does not read its file again.
        self._table = query.table
        self._shape, self._band = query.shapes[query.carrier_name], _native.Band(query)

    @staticmethod
    def _query(given: dict[str, Any], allowed: set[str]) -> LinkQuery:
        if unknown := given.keys() - allowed:
            raise TypeError(f"{min(unknown)!r} is not an argument of Band; see help(fogtab.Band)")
        query = LinkQuery(given)
        for name, shape in query.shapes.items():
            if name != query.carrier_name and math.prod(shape) != 1:
                raise TypeError(f"{name} must be a single value for the whole band")
        return query

    def set_weather(self, **changes: Any) -> None:
        """Change the fog, the rain or the atmospheric conditions.

        Arguments that are not given keep their values. A change to the fog or the rain alone does
        not recalculate gaseous absorption. If the call fails, the band is unchanged.

        Parameters
        ----------
        **changes : Any
            Arguments of `link`, each with a single value. None removes an earlier argument.

            - Fog: `visibility_km`, `fog`, `contrast_percent`, `lwc_g_m3`, `effective_radius_um`,
              `measured_db_per_km`, `measured_frequency_ghz` and `measured_wavelength_um`.
            - Rain: `rain_mm_h`, `rain_model` and `polarisation`.
            - Atmospheric conditions: `temperature_c`, `humidity_percent`, `dew_point_c`,
              `vapour_g_m3` and `pressure_hpa`.
            - Weather-model fields: `cloud_water_kg_kg`, `droplets_per_cm3` and
              `specific_humidity_kg_kg`.

        Raises
        ------
        InputError
            If a value is out of range, or the arguments are incomplete or in conflict after the
            change.
        TypeError
            If a keyword is not one of those above, or has more than one value.

        Examples
        --------
        When the fog clears, only gaseous absorption remains:

        >>> import fogtab
        >>> band = fogtab.Band([300], visibility_km=0.1, fog="advection")
        >>> band.set_weather(visibility_km=None, fog=None)
        >>> band.loss_db(1).round(1)
        array([7.2])
        """
        if unknown := changes.keys() - _WEATHER_ARGUMENTS:
            raise TypeError(
                f"{min(unknown)!r} cannot be changed by set_weather; see help(fogtab.Band.set_weather)"
            )
        given = {**self._given, **changes}
        weather = {name: value for name, value in given.items() if name in _WEATHER_ARGUMENTS}
        # A query needs a frequency, but the band ignores this one.
        query = self._query({**weather, "frequency_ghz": 1, "table": self._table}, _BAND_ARGUMENTS)
        self._band.set_weather(query)
        self._given = given

    def loss_db(self, distance_km: ArrayLike) -> Result:
        """Return the sum of gaseous absorption, fog attenuation and rain attenuation in dB.

        Free-space path loss is not included.

        Parameters
        ----------
        distance_km : array_like
            The path lengths in km, from 0 to 1e9.

        Returns
        -------
        float or ndarray
            The one-way attenuation in dB. Its shape is that of the distances followed by that of
            the frequencies.

        Raises
        ------
        InputError
            If a distance is out of range.
        MemoryError
            If the result is too large to allocate.
        """
        km = as_floats("distance_km", distance_km)
        return self._band.losses_db(km.ravel()).reshape(km.shape + self._shape)[()]

    def transfer(self, distance_km: ArrayLike) -> Result:
        """Return the complex transfer function H(f), as `fogtab.transfer` defines it.

        Parameters
        ----------
        distance_km : array_like
            The path lengths in km, from 0 to 1e9.

        Returns
        -------
        complex or ndarray
            The one-way transfer function. Its shape is that of the distances followed by that of
            the frequencies.

        Raises
        ------
        InputError
            If a distance is out of range.
        MemoryError
            If the result is too large to allocate.
        """
        km = as_floats("distance_km", distance_km)
        return self._band.transfer(km.ravel()).reshape(km.shape + self._shape)[()]

    @property
    def notes(self) -> list[str]:
        """The assumptions and warnings for the current weather, as a list of strings."""
        return self._band.notes()

    def __getstate__(self) -> dict[str, Any]:
        return self._given

    def __setstate__(self, given: dict[str, Any]) -> None:
        Band.__init__(self, **given)


def apply_to_paths(
    gains: ArrayLike, delays_s: ArrayLike, frequencies_ghz: ArrayLike, **weather: Any
) -> NDArray[np.complex128]:
    """Apply gaseous absorption, fog and rain to the path gains from a ray tracer.

    Each gain is multiplied by H(f), as `transfer` defines it, for a path length of the delay times
    the speed of light. The phase of the propagation delay across the band is not applied, just as
    it is absent from the gains.

    Parameters
    ----------
    gains : array_like of complex
        The complex amplitude of each path. A masked gain gives NaN.
    delays_s : array_like
        The absolute propagation delay of each path in s, with as many axes as `gains`. A delay of
        -1 marks an absent path, whose result is 0. In Sionna RT, use
        `paths.cir(normalize_delays=False)`.
    frequencies_ghz : array_like
        The absolute frequencies of the subcarriers in GHz, not their offsets from the carrier.
    **weather : Any
        As for `Band`.

    Returns
    -------
    ndarray of complex
        The gain of each path at each frequency. Its shape is that of the paths followed by that of
        the frequencies.

    Raises
    ------
    ValueError
        If `gains` and `delays_s` differ in their number of axes, or a path with a non-zero gain
        has a delay of zero, which suggests normalised delays.
    InputError
        As for `Band`, whose other exceptions also apply, or if a delay is negative and not -1.

    Examples
    --------
    One path of 1 km and one absent path, at two frequencies:

    >>> import fogtab
    >>> gains, delays_s = [1, 0.5j], [1000 / 299_792_458, -1]
    >>> fog = {"visibility_km": 0.1, "fog": "advection"}
    >>> abs(fogtab.apply_to_paths(gains, delays_s, [280, 300], **fog)).round(2)
    array([[0.26, 0.21],
           [0.  , 0.  ]])
    """
    amplitudes = np.ma.filled(np.ma.asanyarray(gains, np.complex128), np.nan)
    delays = as_floats("delays_s", delays_s)
    if amplitudes.ndim != delays.ndim and amplitudes.ndim * delays.ndim > 0:
        raise ValueError(
            f"gains has {amplitudes.ndim} axes but delays_s has {delays.ndim}; give them the same number of axes, so that each gain is paired with its delay"
        )
    is_absent = delays == -1
    if ((delays == 0) & (amplitudes != 0)).any():
        raise ValueError(
            "a path has a delay of zero, which suggests normalised delays; give absolute delays, in Sionna with cir(normalize_delays=False)"
        )
    response = Band(frequencies_ghz, **weather).transfer(
        np.where(is_absent, 0, delays * _LIGHT_KM_PER_S)
    )
    present_gains = np.where(is_absent, 0, amplitudes)
    return np.asarray(
        present_gains.reshape(present_gains.shape + (1,) * (response.ndim - delays.ndim)) * response
    )
