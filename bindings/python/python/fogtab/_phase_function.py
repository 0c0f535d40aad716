"""The scattering phase function of fog."""

from __future__ import annotations

import math
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Result
from ._droplets import SpectrumSource, as_spectrum
from ._native import TEMPERATURE_C
from ._query import OutOfRange, Query, check_series, water_model
from ._tables import TableSource
from ._text import Replacements, TextOptions, text_options


def phase_function(
    angle_deg: ArrayLike,
    frequency_ghz: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    temperature_c: ArrayLike = TEMPERATURE_C,
    *,
    wavelength_um: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    droplets_per_cm3: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    spectrum: SpectrumSource | None = None,
    bins: str | None = None,
    water: str | os.PathLike[str] | complex | None = None,
    encoding: str | None = None,
    replace: Replacements = (),
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
) -> Result:
    """Return the scattering phase function of fog per steradian, from the Mie integral.

    The phase function is for unpolarised light, and integrates to 1 over all directions. Multiply
    it by `scattering_per_km` from `exact` to get the volume scattering function in 1/(km sr).

    Pass all the angles in one call, because they share most of the work.

    Parameters
    ----------
    angle_deg : array_like
        The scattering angle in degrees, from 0 (forward) to 180 (backward). It broadcasts with the
        other arrays.
    frequency_ghz, visibility_km, fog, temperature_c, wavelength_um : array_like, optional
        As for `exact`. With `fog="any"`, the result is for the type with the highest attenuation.
    lwc_g_m3, effective_radius_um, droplets_per_cm3 : array_like, optional
        As for `exact`.
    measured_db_per_km, measured_frequency_ghz, measured_wavelength_um : array_like, optional
        As for `exact`.
    spectrum : str or path-like or tuple of array_like, optional
        As for `exact`. For a single sphere, give one radius, as in `([10], [1])`.
    bins : str, optional
        As for `exact`. The result then has a first axis for the rows of the file, and is never
        labelled.
    water : str or path-like or complex, optional
        As for `exact`.
    encoding, replace : optional
        As for `exact`.
    contrast_percent : float, default 2
        As for `exact`.
    table : Table or str or path-like, optional
        As for `exact`.
    out_of_range : {"error", "clamp", "nan"}, default "error"
        As for `exact`, except that an angle is never clamped.
    labelled : bool, default False
        As for `exact`.

    Returns
    -------
    float or ndarray
        The phase function in 1/sr, with the broadcast shape of the arguments. It is NaN where
        there are no droplets.

    Raises
    ------
    InputError
        As for `exact`, whose other exceptions also apply, or if an angle is outside 0 to 180.

    Examples
    --------
    >>> import fogtab
    >>> fog = {"visibility_km": 0.089, "fog": "advection"}
    >>> fogtab.phase_function([0, 30, 180], wavelength_um=21.2, **fog).round(4)
    array([3.1537, 0.2227, 0.0048])
    """
    if angle_deg is None:
        raise TypeError("angle_deg must be a number or an array")
    query = Query(locals(), ["angle_deg"])
    options = text_options(encoding, replace)
    model = water_model(query, water, spectrum, options)
    angles = np.broadcast_to(query.flat["angle_deg"], query.size)
    shapes = [shape for name, shape in query.shapes.items() if name != "angle_deg"]
    groups = math.prod(shape := np.broadcast_shapes(*shapes))
    if bins is not None:
        return _series(query, model, spectrum, bins, groups, options)
    values = np.empty(query.size)
    if query.size:
        # Points that differ only in the angle share one integral over droplet size.
        group_of_point = np.broadcast_to(np.arange(groups).reshape(shape), query.shape)
        points = np.argsort(group_of_point, axis=None, kind="stable").reshape(groups, -1)
        firsts = points[:, 0].astype(np.uintp)
        values[points.T] = _native.phase_function(
            query, model, as_spectrum(spectrum, options), firsts, angles[points].ravel()
        )
    return query.result("phase_function_per_sr", values)


def _series(
    query: Query,
    water: _native.Water | None,
    path: Any,
    bins: str,
    groups: int,
    options: TextOptions,
) -> Result:
    check_series(query, path, groups)
    result = _native.series(query, water, path, bins, query.flat["angle_deg"].tolist(), options)
    rows = len(result["values"]) // len(result["layout"]["keys"])
    return result["phase_function"].reshape(rows, *query.shape)
