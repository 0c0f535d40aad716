"""The specific attenuation by gases, fog and rain at one frequency, prepared for any weather."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Result, as_scalar
from ._errors import InputError
from ._link_query import FilePath, LinesSource, LinkQuery
from ._query import OutOfRange
from ._tables import TableSource
from ._warnings import check_clamped_units, warn

_NUMBERS = _native.LinkTable.scalar_names()
_SCALAR_TYPES = {float, int, np.float64, type(None)}
_KEYS = ("total_db_per_km", "gas_db_per_km", "fog_db_per_km", "rain_db_per_km")


class LinkTable:
    """The specific attenuation by gases, fog and rain at one frequency, for any weather.

    Use it in a simulator that has one carrier and many weather states. It is much faster than
    `link`, and each part of the attenuation is within 0.1 % of the value from `link`. It applies
    to a horizontal path, and does not include free-space path loss.

    The table is fitted from -30 to 40 °C and from 600 to 1100 hPa. Outside that range it evaluates
    the models directly, so it is slower there but never extrapolates. It can be pickled.

    Parameters
    ----------
    frequency_ghz, wavelength_um : float, optional
        The frequency from 1 to 15 000 GHz, or the wavelength in vacuum in µm. Give exactly one.
    rain_model, polarisation : str, optional
        As for `link`.
    gas_db_per_km : float, optional
        As for `link`. Give 0 to leave out gaseous absorption.
    lines, continuum, table, rain_table : optional
        As for `link`. Files are read only once.

    Raises
    ------
    InputError
        If the frequency is out of range, or a name is unknown. Above 15 THz, gaseous absorption is
        not proportional to distance, so use `link`.
    TypeError
        If there is not exactly one frequency or wavelength.
    OSError
        If a table or a line list cannot be opened.

    Examples
    --------
    >>> import fogtab
    >>> table = fogtab.LinkTable(300)
    >>> table.attenuation(visibility_km=[0.1, 1], fog="advection", rain_mm_h=[0, 2]).round(1)
    array([13.7, 10. ])
    >>> table.measured_error < 0.001
    True
    """

    def __init__(
        self,
        frequency_ghz: float | None = None,
        *,
        wavelength_um: float | None = None,
        rain_model: str | None = None,
        polarisation: str | None = None,
        gas_db_per_km: float | None = None,
        lines: LinesSource | None = None,
        continuum: FilePath | None = None,
        table: TableSource | None = None,
        rain_table: TableSource | None = None,
    ) -> None:
        given = {
            name: value for name, value in locals().items() if name != "self" and value is not None
        }
        for name in given.keys() & {"frequency_ghz", "wavelength_um", "gas_db_per_km"}:
            given[name] = as_scalar(name, given[name])
        query = LinkQuery(given)
        self._native = _native.LinkTable(query)
        # Keep the open files, so that no query reads them again.
        opened = {"table": query.table, "rain_table": query.rain_table, "lines": query.lines}
        given.update(opened, continuum=None)
        self._given = {name: value for name, value in given.items() if value is not None}

    def attenuation(
        self,
        *,
        visibility_km: ArrayLike | None = None,
        fog: ArrayLike | None = None,
        lwc_g_m3: ArrayLike | None = None,
        cloud_water_kg_kg: ArrayLike | None = None,
        effective_radius_um: ArrayLike | None = None,
        droplets_per_cm3: ArrayLike | None = None,
        temperature_c: ArrayLike | None = None,
        humidity_percent: ArrayLike | None = None,
        dew_point_c: ArrayLike | None = None,
        vapour_g_m3: ArrayLike | None = None,
        specific_humidity_kg_kg: ArrayLike | None = None,
        pressure_hpa: ArrayLike | None = None,
        rain_mm_h: ArrayLike | None = None,
        contrast_percent: float | None = None,
        out_of_range: OutOfRange = "error",
        labelled: bool = False,
    ) -> Result:
        """Return the total specific attenuation by gases, fog and rain in dB/km.

        Describe fog with `visibility_km` and `fog`, or with an amount of liquid water and a
        droplet size. Other combinations of these arguments, and `fog="any"`, work as in `link` and
        are about as slow. If they give a range of attenuation, the result is its highest value.
        Without a description, there is no fog. The arguments broadcast against each other, and
        have the same ranges as for `link`.

        Parameters
        ----------
        visibility_km, fog : array_like, optional
            The visibility in km and the fog type. An infinite visibility means no fog.
        lwc_g_m3, cloud_water_kg_kg : array_like, optional
            The liquid water content in g/m³, or the cloud water mixing ratio in kg/kg.
        effective_radius_um, droplets_per_cm3 : array_like, optional
            The droplet size, as an effective radius in µm or a number per cm³.
        temperature_c : array_like, default 10
            The temperature of the air and the droplets in °C.
        humidity_percent : array_like, default 100
            The relative humidity in %. The default is saturated air, also without fog.
        dew_point_c, vapour_g_m3, specific_humidity_kg_kg : array_like, optional
            Other measures of humidity, in place of `humidity_percent`.
        pressure_hpa : array_like, default 1013.25
            The air pressure at the site in hPa.
        rain_mm_h : array_like, default 0
            The rain rate in mm/h.
        contrast_percent : float, default 2
            The contrast threshold that defines the visibility. Use 5 for weather station data.
        out_of_range : {"error", "clamp", "nan"}, default "error"
            What to do with a point that has a value out of range, or NaN. "nan" returns NaN for
            that point, and issues a warning with the cause if all points are NaN. "clamp" moves
            the value into range, as in `link`.
        labelled : bool, default False
            If true, the result has the labels of the xarray or pandas arguments.

        Returns
        -------
        float or ndarray
            The one-way specific attenuation in dB/km, as a float or an array of the broadcast
            shape. Multiply it by a distance in km to get the attenuation in dB.

        Raises
        ------
        InputError
            If a value is out of range, or arguments are missing or in conflict.
        ValueError
            If the arguments cannot be broadcast or aligned.
        """
        return self._evaluate(locals(), has_parts=False)[0]

    def parts(self, **weather: Any) -> dict[str, Result]:
        """Return the specific attenuation by gases, by fog and by rain, and their total.

        Parameters
        ----------
        **weather : Any
            The arguments of `attenuation`, whose exceptions also apply.

        Returns
        -------
        dict
            The keys `total_db_per_km`, `gas_db_per_km`, `fog_db_per_km` and `rain_db_per_km`. Each
            value is a float or an array of the broadcast shape, in dB/km.

        Examples
        --------
        >>> import fogtab
        >>> parts = fogtab.LinkTable(300).parts(visibility_km=0.1, fog="advection")
        >>> round(parts["gas_db_per_km"], 1), round(parts["fog_db_per_km"], 1)
        (7.2, 6.5)
        """
        if unknown := weather.keys() - _DEFAULTS.keys():
            raise TypeError(
                f"{min(unknown)!r} is not an argument of parts; the weather arguments are those of LinkTable.attenuation, and the models are chosen in LinkTable(...)"
            )
        return dict(zip(_KEYS, self._evaluate({**_DEFAULTS, **weather}, True), strict=True))

    def _evaluate(self, arguments: dict[str, Any], has_parts: bool) -> Sequence[Result]:
        numbers = [*map(arguments.__getitem__, _NUMBERS)]
        fog, action = arguments["fog"], arguments["out_of_range"]
        if (
            _SCALAR_TYPES.issuperset(map(type, numbers))
            and (fog is None or type(fog) is str)
            and arguments["contrast_percent"] is None
            and action in {"error", "clamp", "nan"}
            and (found := self._native.evaluate_scalar(numbers, fog)) is not None
        ):
            return found
        weather = {name: arguments[name] for name in _DEFAULTS if name != "out_of_range"}
        if weather["rain_mm_h"] is None:
            # A rain model or a polarisation needs a rain rate.
            weather["rain_mm_h"] = 0
        # A rejected point is evaluated again as a link, to clamp it or to explain the error.
        query = LinkQuery({**self._given, **weather, "distance_km": 1})
        check_clamped_units(query.flat, action)
        rows = self._native.evaluate(query, action, has_parts)
        # A mistake of unit rejects every point, and NaN alone would not say why.
        if query.size > 1 and np.isnan(rows[0, 0]) and np.isnan(rows[0]).all():
            try:
                self._native.evaluate(query, "error", False)
            except InputError as error:
                warn(f"every result is NaN; {error}")
        return [query.result(key, row) for key, row in zip(_KEYS, rows, strict=False)]

    @property
    def measured_error(self) -> float:
        """The largest relative error of any part, as measured when the table was prepared.

        For example, 0.0001 means 0.01 %. It comes from several hundred points, so other points can
        have a somewhat larger error. If `is_fitted` is false, nothing is interpolated and it is zero.
        """
        return self._native.measured_error()

    @property
    def is_fitted(self) -> bool:
        """False if no fit was accurate enough, so that every query evaluates the models directly."""
        return self._native.is_fitted()

    @property
    def notes(self) -> list[str]:
        """The assumptions and limits of the models at this frequency, as a list of strings."""
        return self._native.notes()

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._given.items())
        return f"LinkTable({arguments})"

    def __getstate__(self) -> dict[str, Any]:
        return self._given

    def __setstate__(self, given: dict[str, Any]) -> None:
        LinkTable.__init__(self, **given)


_DEFAULTS = {
    name: parameter.default
    for name, parameter in inspect.signature(LinkTable.attenuation).parameters.items()
    if name != "self"
}
