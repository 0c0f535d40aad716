"""Fits a site-specific fog model to measurements."""

from __future__ import annotations

import json
from typing import Any

from . import _native
from ._arrays import as_scalar
from ._record import as_source
from ._schema import keys
from ._text import Replacements, text_options


def fit(
    measurements: Any,
    *,
    name: str = "site",
    contrast_percent: float | None = None,
    frequency_ghz: float | None = None,
    wavelength_um: float | None = None,
    temperature_c: float | None = None,
    encoding: str | None = None,
    replace: Replacements = (),
) -> dict[str, Any]:
    """Fit a site-specific fog model to measurements of visibility and liquid water content.

    The model is W = W₁ V^p, where W is the liquid water content in g/m³ and V is the visibility in
    km at 2 % contrast. It is fitted by least squares on log-log axes, to the rows with V below
    1 km. A table generated from the result gives the fog attenuation at the site from the
    visibility alone.

    Parameters
    ----------
    measurements : str or path-like or DataFrame or mapping
        A CSV file, a pandas DataFrame, or a mapping of column names to columns. It needs a
        visibility column with its unit, such as `visibility_m`, and either `lwc_g_m3` or
        `attenuation_db_per_km`. If it has both, `lwc_g_m3` is used. Without a visibility, it needs
        `lwc_g_m3` and `effective_radius_um`, from which the visibility is derived.
    name : str, default "site"
        The name of the new fog type: up to 43 ASCII letters, digits, "-", "_" and ".". The fog
        types NAME-low and NAME-high are the ends of its range.
    contrast_percent : float, default 2
        The contrast threshold of the visibilities: 2 or 5. Visibility sensors use 5.
    frequency_ghz, wavelength_um : float, optional
        The frequency in GHz or the wavelength in µm at which `attenuation_db_per_km` was
        measured, if no column gives it. Give at most one, and neither for data with `lwc_g_m3`.
    temperature_c : float, default 10
        The droplet temperature in °C during that measurement, if no column gives it. Do not give
        it for data with `lwc_g_m3`.
    encoding : str, optional
        The encoding of a text file that is not Unicode, such as "euc-kr" or "shift_jis". It may be
        any label of the WHATWG Encoding Standard.
    replace : mapping or iterable of str, optional
        The value to read in place of each cell that has exactly a given text, or None for a missing
        value. An example is `{"n/d": None, "<0.1 km": 0.05}`. Strings such as "n/d=" also work.

    Returns
    -------
    dict
        `spec`, and the same keys as `fogtab fit --format json`.

        - `spec`: the TOML text from which `generate` builds a table of the three fog types.
        - `name`, `contrast_percent`: the values that were used.
        - `lwc_at_1km_g_m3`, `lwc_exponent`: W₁ in g/m³, and p.
        - `lwc_at_1km_low_g_m3`, `lwc_at_1km_high_g_m3`: W₁ for NAME-low and NAME-high, at the 5th
          and 95th percentiles of the residuals.
        - `measured`: the column that was used, "lwc_g_m3" or "attenuation_db_per_km".
        - `is_visibility_derived`: true if the visibility came from the effective radius.
        - `rows_used`, `rows_skipped`: the numbers of rows.
        - `visibility_min_km`, `visibility_max_km`: the range of the rows used, at 2 % contrast.
        - `on_own_rows`: the ratio of fitted to measured liquid water content. It is a dict of the
          `median`, the 5th percentile `low` and the 95th percentile `high`.
        - `on_rows_left_out`: the same ratio under cross-validation, in which each quarter of the
          period is predicted from the other three.
        - `fogs`: a list with a dict for each built-in fog type. It has the name in `fog`, and the
          `median`, `low` and `high` of the ratio of that model to the measured quantity.
        - `notes`: a list of assumptions and warnings.

    Raises
    ------
    InputError
        If a column is missing or unreadable, `name` is invalid or belongs to a built-in fog type,
        or fewer than 20 rows are usable. Also if 90 % of the visibilities lie within a factor
        of 2, or the data imply droplet sizes that no fog has, as a wrong unit does.
    TypeError
        If an argument has the wrong type, or both `frequency_ghz` and `wavelength_um` are given.
    OSError
        If the file cannot be opened.

    Examples
    --------
    Synthetic data that follow W = 0.01 V^-1.2:

    >>> import fogtab
    >>> import numpy as np
    >>> visibility_km = np.geomspace(0.05, 0.8, 30)
    >>> data = {"visibility_km": visibility_km, "lwc_g_m3": 0.01 * visibility_km**-1.2}
    >>> result = fogtab.fit(data, name="pier")
    >>> round(result["lwc_at_1km_g_m3"], 4), round(result["lwc_exponent"], 2)
    (0.01, -1.2)
    >>> fogtab.generate(result["spec"], progress=False).fogs
    ['pier', 'pier-low', 'pier-high']
    """
    given = dict(locals())
    if frequency_ghz is not None and wavelength_um is not None:
        raise TypeError("give at most one of frequency_ghz and wavelength_um")
    names = keys("Fit", passed="array") + keys("Fit", passed="number")
    numbers = [(key, as_scalar(key, given[key])) for key in names if given[key] is not None]
    options = text_options(encoding, replace)
    report: dict[str, Any] = json.loads(
        _native.fit(as_source(measurements), name, numbers, options)
    )
    return report
