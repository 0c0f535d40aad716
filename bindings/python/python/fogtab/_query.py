"""Specific attenuation and other properties of fog, from a table or from the Mie integral."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Arguments, Floats, Result, as_keys, as_scalar, selected
from ._droplets import SpectrumSource, as_spectrum
from ._native import TEMPERATURE_C, attenuation_scalar
from ._schema import keys as schema_keys
from ._tables import TableSource, as_table
from ._text import Replacements, TextOptions, text_options
from ._warnings import check_clamped_units

OutOfRange: TypeAlias = Literal["error", "clamp", "nan"]
_SCALARS = (float, int)
_ARRAYS = schema_keys("Query", passed="array", groups=("Carrier", "Temperature", "Fog"))
_DROPLET_ARGUMENTS = schema_keys("Query", passed="array", groups=("Fog",))


class Query(Arguments):
    """The arguments of `attenuation`. `Query` in src/query.rs reads these attributes by name."""

    def __init__(self, arguments: Mapping[str, Any], other_arrays: Sequence[str] = ()) -> None:
        arrays = {name: arguments[name] for name in (*_ARRAYS, *other_arrays)}
        super().__init__(arrays, arguments["labelled"])
        self.is_wavelength = self.carrier_name == "wavelength_um"
        self.carrier = self.flat[self.carrier_name]
        self.arrays = list(self.flat.items())
        self.contrast_percent = as_scalar("contrast_percent", arguments["contrast_percent"])
        self.table, self.out_of_range = (
            as_table("table", arguments["table"]),
            arguments["out_of_range"],
        )
        check_clamped_units(self.flat, self.out_of_range)

    def by_key(self, layout: _native._Layout, rows: Floats) -> dict[str, Result]:
        return {
            key: self.names(key, row, layout["fogs"])
            if key in layout["text_keys"]
            else self.result(key, row == 1 if key in layout["bool_keys"] else row)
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
    droplets_per_cm3: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
) -> Result:
    """Return the specific attenuation of fog in dB/km, interpolated from a Mie table.

    The result is the one-way attenuation by the droplets alone. Use `link` to add gaseous
    absorption, rain attenuation and free-space path loss.

    Describe the fog in one of these ways:

    - `visibility_km` and `fog`;
    - `lwc_g_m3`, alone or with one of `effective_radius_um`, `droplets_per_cm3`, `visibility_km`
      and `fog`;
    - `visibility_km` and `measured_db_per_km`;
    - a Shettle-Fenn `fog` alone, which then has its published number concentration.

    The ranges below are those of the default tables: "thz" from 10 GHz to 15 THz (20 µm), and
    "optical" from 20 to 0.35 µm.

    Parameters
    ----------
    frequency_ghz : array_like, optional
        The frequency in GHz, from 10 GHz to 856 THz. Give exactly one of `frequency_ghz` and
        `wavelength_um`.
    visibility_km : array_like, optional
        The visibility in km, from 0.01 to 100, or to 10 at wavelengths below 20 µm. These limits
        are at 2 % contrast. Above 1 km (mist or haze) the fog models are extrapolated.
    fog : str or array_like of str, optional
        The fog type: "advection" (or "sea"), "radiation" (or "inland"), "shettle-fenn-1" to
        "shettle-fenn-4", or a type that `table` defines. "any" gives the highest attenuation of
        all the types in the table.
    temperature_c : array_like, default 10
        The droplet temperature in °C, from -30 to 50. It has no effect below 20 µm.
    wavelength_um : array_like, optional
        The wavelength in vacuum in µm, from 0.35 to 29 979.
    lwc_g_m3 : array_like, optional
        The liquid water content in g/m³, up to 100. Given alone, it yields the highest
        attenuation over effective radii of 3 to 20 µm. From -0.001 to 1e-12 it means no droplets,
        whatever their size or number is.
    effective_radius_um : array_like, optional
        The effective radius in µm, which is the third moment of the droplet size distribution
        divided by the second. The range is 0.101 to 43, or 0.35 to 43 at wavelengths below 20 µm.
        Below 0.001 g/m³, a radius outside that range moves to the nearest limit.
    droplets_per_cm3 : array_like, optional
        The number of droplets per cm³, in place of `effective_radius_um`. Below 0.001 g/m³ it may
        be zero.
    measured_db_per_km : array_like, optional
        A measured specific attenuation in dB/km, with gaseous absorption already subtracted.
        Together with `visibility_km`, it determines the droplet size distribution.
    measured_frequency_ghz, measured_wavelength_um : array_like, optional
        The frequency in GHz or the wavelength in µm of that measurement. Give exactly one of them
        with `measured_db_per_km`. A wavelength below 2.5 µm is rejected, because the attenuation
        there adds nothing to the visibility.
    contrast_percent : float, default 2
        The contrast threshold that defines the visibility: 2 or 5. Use 5 for the meteorological
        optical range (MOR) that weather stations and visibility sensors report.
    table : Table or str or path-like, optional
        A `Table`, the name of a built-in table, or the path of a table file. A file is read again
        at every call, so open it once as a `Table` for use in a loop.
    out_of_range : {"error", "clamp", "nan"}, default "error"
        What to do with a point outside the table: raise `InputError`, use the nearest point in
        range, or return NaN for that point. Clamping a temperature above 150 °C issues a warning,
        because such a value is probably in kelvin.
    labelled : bool, default False
        If true, the result has the coordinates of the xarray arguments or the index of the pandas
        arguments.

    Returns
    -------
    float or ndarray
        The specific attenuation in dB/km. It is a float if every argument is a scalar, and
        otherwise an array of the broadcast shape.

    Raises
    ------
    InputError
        If a value is out of range, the fog type is unknown, the description of the fog is
        incomplete or conflicting, or the measured attenuation does not determine the droplets.
    TypeError
        If an argument has the wrong type, or the call does not have exactly one of
        `frequency_ghz` and `wavelength_um`. The same applies to the two for a measurement.
    ValueError
        If the arguments cannot be broadcast or aligned.
    OSError
        If the table file cannot be opened.

    Examples
    --------
    Advection fog with a visibility of 100 m, at 300 GHz:

    >>> import fogtab
    >>> round(fogtab.attenuation(frequency_ghz=300, visibility_km=0.1, fog="advection"), 2)
    6.46

    Two wavelengths and two visibilities, by broadcasting:

    >>> wavelengths_um = [[1.55], [10.6]]
    >>> fogtab.attenuation(
    ...     wavelength_um=wavelengths_um, visibility_km=[0.1, 1], fog="radiation"
    ... ).round()
    array([[206.,  23.],
           [ 59.,   1.]])

    A known liquid water content and effective radius:

    >>> round(fogtab.attenuation(300, lwc_g_m3=0.2, effective_radius_um=8), 2)
    2.99
    """
    carrier = wavelength_um if frequency_ghz is None else frequency_ghz
    if (
        isinstance(carrier, _SCALARS)
        and isinstance(visibility_km, _SCALARS)
        and isinstance(temperature_c, _SCALARS)
        and isinstance(fog, str)
        and (frequency_ghz is None or wavelength_um is None)
        and lwc_g_m3 is None
        and effective_radius_um is droplets_per_cm3 is None
        and measured_db_per_km is measured_frequency_ghz is measured_wavelength_um is None
        and type(contrast_percent) in _SCALARS
        and contrast_percent == 2
        and out_of_range in {"error", "clamp", "nan"}
    ):
        table = None if table is None else as_table("table", table)
        result = attenuation_scalar(
            carrier, frequency_ghz is None, visibility_km, fog, temperature_c, table
        )
        if result is not None:
            return result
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
    droplets_per_cm3: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    contrast_percent: float = 2,
    table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
    keys: str | Iterable[str] | None = None,
) -> dict[str, Result]:
    """Return the attenuation, scattering, phase and droplet properties of fog, from a Mie table.

    Except for `keys`, the arguments are the same as those of `attenuation`.

    Parameters
    ----------
    frequency_ghz, visibility_km, fog, temperature_c, wavelength_um : array_like, optional
        As for `attenuation`.
    lwc_g_m3, effective_radius_um, droplets_per_cm3 : array_like, optional
        As for `attenuation`.
    measured_db_per_km, measured_frequency_ghz, measured_wavelength_um : array_like, optional
        As for `attenuation`.
    contrast_percent : float, default 2
        As for `attenuation`.
    table : Table or str or path-like, optional
        As for `attenuation`.
    out_of_range : {"error", "clamp", "nan"}, default "error"
        As for `attenuation`.
    labelled : bool, default False
        As for `attenuation`.
    keys : list of str, optional
        The keys to return, such as `["attenuation_db_per_km"]`. The default is all of them. The
        call is fastest if no key needs more than the specific attenuation.

    Returns
    -------
    dict
        Each value is a scalar, or an array of the broadcast shape. A quantity that the table does
        not hold is NaN. The keys have the same names as in `fogtab query --format json`.

        - `attenuation_db_per_km`: the specific attenuation in dB/km.
        - `extinction_per_km`, `scattering_per_km`, `absorption_per_km`: the extinction,
          scattering and absorption coefficients in 1/km.
        - `backscatter_per_km_sr`: the backscatter coefficient in 1/(km sr).
        - `asymmetry`: the asymmetry parameter, which is the mean cosine of the scattering angle.
        - `phase_rad_per_km`: the excess phase over clear air in rad/km, positive for a delay.
        - `reflectivity_dbz`: the equivalent radar reflectivity factor in dBZ.
        - `lidar_ratio_sr`: the ratio of extinction to backscatter in sr.
        - `visibility_km`: the visibility in km. It is NaN if `lwc_g_m3` was given alone.
        - `lwc_g_m3`, `effective_radius_um`: the liquid water content in g/m³ and the effective
          radius in µm.
        - `beyond_fog`: true for a visibility above 1 km at 2 % contrast (mist or haze).
        - `absorption_is_rough`: true where `absorption_per_km` is less accurate. Below 1.4 µm,
          narrow resonances cause much of the absorption, and a table only samples them.

        With `fog="any"`, or with `lwc_g_m3` alone, the values above are for the droplets with the
        highest attenuation, and these keys are added:

        - `attenuation_low_db_per_km`, `attenuation_high_db_per_km`: the lowest and highest
          specific attenuation in dB/km.
        - `fog_low`, `fog_high`: the fog types that give them, or "" with `lwc_g_m3` alone.

    Raises
    ------
    InputError
        As for `attenuation`, whose other exceptions also apply, or if `keys` names a key that the
        result does not have with these arguments.

    Examples
    --------
    >>> import fogtab
    >>> result = fogtab.quantities(300, visibility_km=0.1, fog="advection")
    >>> round(result["lwc_g_m3"], 2), round(result["effective_radius_um"], 1)
    (0.42, 16.1)

    If the fog type is unknown, the visibility gives only a range:

    >>> result = fogtab.quantities(300, visibility_km=0.1, fog="any")
    >>> round(result["attenuation_low_db_per_km"], 2), result["fog_low"]
    (1.05, 'shettle-fenn-4')
    >>> round(result["attenuation_high_db_per_km"], 2), result["fog_high"]
    (7.92, 'shettle-fenn-1')
    """
    query, keys = Query(locals()), as_keys(keys)
    return selected(query.by_key(*_native.quantities(query, False, None, None, keys)), keys)


def exact(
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
) -> dict[str, Result]:
    """Return the same values as `quantities`, by evaluating the Mie integral directly.

    This is much slower than a table, and uses all CPU cores. Use it outside the range of the
    tables, for a measured droplet size distribution, or with another refractive index.

    Parameters
    ----------
    frequency_ghz, visibility_km, fog, temperature_c, wavelength_um : array_like, optional
        As for `attenuation`, except for the ranges. The visibility may be 0.001 to 1000 km. The
        model in `water` limits the frequency and the temperature.
    lwc_g_m3, effective_radius_um, droplets_per_cm3 : array_like, optional
        As for `attenuation`, except that the effective radius may be 0.01 to 1000 µm.
    measured_db_per_km, measured_frequency_ghz, measured_wavelength_um : array_like, optional
        As for `attenuation`.
    spectrum : str or path-like or tuple of array_like, optional
        A measured droplet size distribution, in place of every other description of the fog. It
        is the path of a CSV file, or a pair of arrays: the radii in µm, in increasing order, and
        the number of droplets per cm³ at each radius.
    bins : str, optional
        Reads the file in `spectrum` as a time series, with a row for each time and a column for
        each size bin. The form is "SIZE:AMOUNT", as in "diameter_um:dN/dlogD_per_cm3". SIZE says
        what the numbers in the header are, and AMOUNT what the cells are. It needs a single
        frequency or wavelength, a single temperature and the default `out_of_range`.
    water : str or path-like or complex, optional
        The refractive index of the droplets. It is a constant n + kj with k ≥ 0, the path of a
        file, or a model. A file has wavelength, n and k, or `eps_real` and `eps_imag` in place of n
        and k, or is a YAML or CSV file from refractiveindex.info. The models are:

        - "ellison-tkc": 0.1 GHz to 25 THz, -35 to 50 °C.
        - "ellison": 0.1 GHz to 25 THz, 0 to 100 °C.
        - "p840" (ITU-R P.840): 0.1 GHz to 1 THz, -40 to 50 °C.
        - "segelstein": 0.01 µm to 10 m, independent of temperature.
        - "paper" (Zhang, Wang and Ma): only 30, 100, 300 and 500 µm.

        The default is the model of `table`. Without a table it is "ellison-tkc" up to 15 THz, and
        "segelstein" above. Visibility needs the index at 550 nm too. A constant supplies it for
        wavelengths below 2.5 µm, and a file supplies it if it covers 550 nm. Otherwise the index
        of water is used there, with a warning.
    encoding : str, optional
        The encoding of a text file that is not Unicode, such as "euc-kr" or "shift_jis". It may be
        any label of the WHATWG Encoding Standard.
    replace : mapping or iterable of str, optional
        The value to read in place of each cell that has exactly a given text, or None for a missing
        value. An example is `{"n/d": None, "<0.1 km": 0.05}`. Strings such as "n/d=" also work.
    contrast_percent : float, default 2
        As for `attenuation`.
    table : Table or str or path-like, optional
        The table that supplies the fog types and the default for `water`. Its stored values are
        not used.
    out_of_range : {"error", "clamp", "nan"}, default "error"
        As for `attenuation`.
    labelled : bool, default False
        As for `attenuation`.

    Returns
    -------
    dict
        The same keys as `quantities` returns. With `bins`, each value is an array with an element
        for each row of the file, and the columns of the file that are not bins are added as keys.

    Raises
    ------
    InputError
        As for `attenuation`, whose other exceptions also apply, or if `spectrum`, `bins` or
        `water` is invalid or names a file that cannot be read.
    TypeError
        If `spectrum` is combined with another description of the fog, or the conditions for
        `bins` are not met.
    OSError
        If the table file, or the time series for `bins`, cannot be opened.

    Examples
    --------
    >>> import fogtab
    >>> round(fogtab.exact(300, visibility_km=0.1, fog="advection")["attenuation_db_per_km"], 3)
    6.456

    A droplet size distribution with four bins:

    >>> radii_um, per_cm3 = [2, 5, 10, 20], [120, 45, 12, 1.5]
    >>> result = fogtab.exact(300, spectrum=(radii_um, per_cm3))
    >>> round(result["attenuation_db_per_km"], 2), round(result["lwc_g_m3"], 3)
    (1.93, 0.128)
    """
    query = Query(locals())
    options = text_options(encoding, replace)
    model = water_model(query, water, spectrum, options)
    if bins is not None:
        return _series(query, model, spectrum, bins, options)
    return query.by_key(
        *_native.quantities(query, True, model, as_spectrum(spectrum, options), None)
    )


def water_model(
    query: Query, water: Any, spectrum: SpectrumSource | None, options: TextOptions
) -> _native.Water | None:
    """Check the arguments of the Mie integral, and read `water`."""
    if spectrum is not None and query.flat.keys() & _DROPLET_ARGUMENTS:
        raise TypeError(
            "spectrum fully describes the droplets; leave out visibility_km, fog, lwc_g_m3, effective_radius_um, droplets_per_cm3 and the measured attenuation"
        )
    if water is None or isinstance(water, str | os.PathLike):
        return None if water is None else _native.Water(os.fspath(water), options)
    return _native.Water(f"{complex(water).real}{complex(water).imag:+}i", options)


def check_series(query: Query, path: Any, points: int) -> None:
    if not isinstance(path, str | os.PathLike) or points != 1 or query.out_of_range != "error":
        raise TypeError(
            "bins needs spectrum to be a file, a single frequency or wavelength, a single temperature, and the default out_of_range"
        )


def _series(
    query: Query, water: _native.Water | None, path: Any, bins: str, options: TextOptions
) -> dict[str, Result]:
    check_series(query, path, query.size)
    result = _native.series(query, water, path, bins, [], options)
    rows = result["values"].reshape(-1, len(result["layout"]["keys"]))
    query.shape = rows.shape[:1]
    other_columns = {name: _numbers_or_texts(cells) for name, cells in result["other_columns"]}
    return {**other_columns, **query.by_key(result["layout"], rows.T)}


def _numbers_or_texts(cells: list[str]) -> Result:
    try:
        return np.array([cell or "nan" for cell in cells], np.float64)
    except ValueError:
        return np.array(cells, object)
