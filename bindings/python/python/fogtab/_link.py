"""The total path loss and link budget of a horizontal or slant path."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Result, as_keys, selected
from ._droplets import SpectrumSource
from ._link_query import Clouds, FilePath, LinesSource, LinkQuery
from ._query import OutOfRange
from ._tables import TableSource
from ._text import Replacements
from ._warnings import check_clamped_units


def link(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    cloud_water_kg_kg: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    droplets_per_cm3: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    spectrum: SpectrumSource | None = None,
    temperature_c: ArrayLike | None = None,
    humidity_percent: ArrayLike | None = None,
    dew_point_c: ArrayLike | None = None,
    vapour_g_m3: ArrayLike | None = None,
    specific_humidity_kg_kg: ArrayLike | None = None,
    pressure_hpa: ArrayLike | None = None,
    rain_mm_h: ArrayLike | None = None,
    gas_db_per_km: ArrayLike | None = None,
    elevation_deg: ArrayLike | None = None,
    height_km: ArrayLike | None = None,
    tx_height_m: ArrayLike | None = None,
    rx_height_m: ArrayLike | None = None,
    profile: Any = None,
    ground_km: ArrayLike | None = None,
    fog_top_km: ArrayLike | None = None,
    rain_top_km: ArrayLike | None = None,
    clouds: Clouds | None = None,
    divergence_mrad: ArrayLike | None = None,
    aperture_m: ArrayLike | None = None,
    target_m2: ArrayLike | None = None,
    budget_db: ArrayLike | None = None,
    power_dbm: ArrayLike | None = None,
    tx_gain_dbi: ArrayLike | None = None,
    rx_gain_dbi: ArrayLike | None = None,
    sensitivity_dbm: ArrayLike | None = None,
    wavelength_um: ArrayLike | None = None,
    contrast_percent: float | None = None,
    rain_model: str | None = None,
    polarisation: str | None = None,
    lines: LinesSource | None = None,
    continuum: FilePath | None = None,
    encoding: str | None = None,
    replace: Replacements = (),
    table: TableSource | None = None,
    rain_table: TableSource | None = None,
    out_of_range: OutOfRange = "error",
    labelled: bool = False,
    keys: str | Iterable[str] | None = None,
) -> dict[str, Result]:
    """Return the path loss and link budget of a radio, radar or free-space optical (FSO) link.

    The total path loss is the sum of the free-space path loss (or the geometric loss of a beam),
    gaseous absorption, and fog, cloud and rain attenuation.

    A horizontal path needs `distance_km`. A slant path needs `distance_km` with `tx_height_m` and
    `rx_height_m`, or two of `elevation_deg`, `height_km` and `distance_km`. Describe fog as for
    `attenuation`, or with `cloud_water_kg_kg` or `spectrum`. Without a description, there is no
    fog. All array_like arguments broadcast against each other.

    Parameters
    ----------
    frequency_ghz, wavelength_um : array_like, optional
        The frequency in GHz, or the wavelength in vacuum in µm. Give exactly one. The gaseous
        absorption models and the fog models cover 1 GHz to 0.35 µm.
    distance_km : array_like, optional
        The path length in km, from λ/4π to 1e9. On a slant path it is measured along the ray, and
        between two antennas it is the straight line.
    visibility_km : array_like, optional
        The visibility in km, from 0.01. It may exceed the range of the table. At wavelengths up
        to 20 µm, the fog table is used up to 1 km and a haze model from 3 km, with interpolation
        in between. Infinity means no fog.
    fog : str or array_like of str, optional
        The fog type, as for `attenuation`. It needs `visibility_km` or `lwc_g_m3`.
    lwc_g_m3, effective_radius_um, droplets_per_cm3 : array_like, optional
        As for `attenuation`.
    cloud_water_kg_kg : array_like, optional
        The cloud water mixing ratio in kg/kg, in place of `lwc_g_m3`.
    measured_db_per_km, measured_frequency_ghz, measured_wavelength_um : array_like, optional
        As for `attenuation`.
    spectrum : str or path-like or tuple of array_like, optional
        A measured droplet size distribution, as for `exact`.
    contrast_percent : float, default 2
        As for `attenuation`.
    temperature_c : array_like, default 10
        The temperature of the air and the droplets in °C, from -100 to 70. With fog, the range of
        the table also applies: -30 to 50 for "thz".
    humidity_percent : array_like, default 100
        The relative humidity in %, from 0 to 110. Above 100 it counts as saturated, also when it
        comes from one of the next three arguments.
    dew_point_c : array_like, optional
        The dew point in °C, in place of `humidity_percent`.
    vapour_g_m3 : array_like, optional
        The water vapour density in g/m³, in place of `humidity_percent`.
    specific_humidity_kg_kg : array_like, optional
        The specific humidity in kg/kg, in place of `humidity_percent`.
    pressure_hpa : array_like, optional
        The air pressure at the site in hPa, from 100 to 1200, not reduced to sea level. The
        default is 1013.25, or the standard pressure at `ground_km`.
    gas_db_per_km : array_like, optional
        The specific attenuation by gases in dB/km, from 0, in place of the absorption models. On
        a slant path, only 0 is accepted.
    rain_mm_h : array_like, default 0
        The rain rate in mm/h, from 0 to 200. It is uniform along the path.
    rain_model : str, optional
        "p838" (ITU-R P.838-3, 1 GHz to 1 THz), or the Mie integral over the "weibull" or
        "marshall-palmer" drop size distribution (10 GHz to 0.35 µm, 0 to 40 °C). The default is
        "p838" up to 1 THz, and "weibull" above. It needs `rain_mm_h`.
    polarisation : str, default "circular"
        "circular", "horizontal" or "vertical". Only "p838" uses it. It needs `rain_mm_h`.
    elevation_deg : array_like, optional
        The elevation angle at the lower end in degrees, from 1 to 90. A sweep of elevations is
        fastest along the last axis.
    height_km : array_like, optional
        The height of the far end above the ground in km, from 1e-6 to 1e9.
    tx_height_m, rx_height_m : array_like, optional
        The heights of the two antennas above the ground in m. Either may be the higher one, and
        they may be equal. A path beyond the horizon is out of range.
    profile : str or path-like or DataFrame or Dataset or mapping, optional
        The atmosphere by height on a slant path, in place of the standard profile, `ground_km` and
        the conditions at the ground. It needs the columns "height_m" (above sea level),
        "pressure_hpa", "temperature_c", and one of "dew_point_c", "specific_humidity_kg_kg" and
        "humidity_percent". The names may end in other units. Cloud is "lwc_g_m3" or
        "cloud_water_kg_kg", with "effective_radius_um" or "droplets_per_cm3" if known. The profile
        is read once for each call.
    ground_km : array_like, default 0
        The altitude of the ground under a slant path above sea level in km, from -0.5 to 5. The
        atmospheric conditions apply there, and every other height is measured from there.
    fog_top_km : array_like, optional
        The fog top height in km, up to 20. It is required for fog on a slant path.
    rain_top_km : array_like, optional
        The rain height in km, up to 20. The default is 0.36 km above the 0 °C level
        (ITU-R P.839).
    clouds : list or str, optional
        The cloud layers on a slant path. Each is a tuple `(base_km, top_km, lwc_g_m3)`, a tuple
        `(base_km, top_km, lwc_g_m3, effective_radius_um)`, or a string such as
        "1km..1.5km:0.3g/m3:8um". Layers must be below 20 km, and must not overlap each other or
        the fog. Without an effective radius, the attenuation is a range over 3 to 20 µm.
    divergence_mrad : array_like, optional
        The full divergence angle of a beam in mrad, from 1e-4 to 1000. With `aperture_m`, it
        gives the geometric loss, which replaces the free-space path loss and the antenna gains.
    aperture_m : array_like, optional
        The diameter of the receiver of that beam in m, from 1e-6 to 100.
    target_m2 : array_like, optional
        The radar cross-section of a target in m², from 1e-12 to 1e9. The link is then a radar,
        and attenuation and phase are two-way.
    budget_db : array_like, optional
        The link budget (maximum path loss) in dB, from 0 to 1000.
    power_dbm : array_like, optional
        The transmit power in dBm, from -200 to 200, in place of `budget_db`.
    tx_gain_dbi, rx_gain_dbi : array_like, default 0
        The transmit and receive antenna gains in dBi, from -100 to 200. They need `power_dbm`.
    sensitivity_dbm : array_like, optional
        The receiver sensitivity in dBm, from -300 to 200. It needs `power_dbm`.
    lines : Lines or str or path-like, optional
        A HITRAN line list, in place of the built-in absorption lines from 1 to 15 THz. A file is
        read again at every call, so open it once as `Lines` for use in a loop.
    continuum : str or path-like, optional
        The MT_CKD water vapour continuum file. To use it, give the argument `lines` as a
        file name.
    encoding : str, optional
        The encoding of a text file that is not Unicode, such as "euc-kr" or "shift_jis". It may be
        any label of the WHATWG Encoding Standard.
    replace : mapping or iterable of str, optional
        The value to read in place of each cell of a data file that has a given text, as for
        `availability`.
    table, rain_table : Table or str or path-like, optional
        The fog table and the rain table, in place of the built-in ones. Each is a `Table`, the
        name of a built-in table, or the path of a table file.
    out_of_range : {"error", "clamp", "nan"}, default "error"
        What to do with a point that has a value out of range. "nan" returns NaN for that point,
        and `notes` counts such points and explains the first. "clamp" moves its temperature,
        humidity, pressure, visibility, effective radius, rain rate or elevation to the nearest
        value in range, and raises `InputError` for any other fault.
    labelled : bool, default False
        As for `attenuation`.
    keys : list of str, optional
        The keys to return, such as `["total_db"]`. The default is all of them. The call is faster
        without `phase_rad`, `excess_delay_ps`, `max_range_m`, `sky_temperature_k` and `notes`.

    Returns
    -------
    dict
        `notes`, `left_out` and `profile` are strings for the whole call. Every other value is a scalar, or
        an array of the broadcast shape. A number is NaN where no model gives it. The keys have the
        same names as in `fogtab link --format json`.

        - `total_db`: the total path loss in dB.
        - `free_space_db`: the one-way free-space path loss between isotropic antennas in dB.
        - `spreading_db`: the spreading term in the total, in dB. It is the free-space path loss,
          the geometric loss of a beam, or the two-way loss from the radar equation.
        - `gas_db`, `fog_db`, `rain_db`: gaseous absorption, fog attenuation and rain attenuation
          in dB.
        - `phase_rad`: the excess phase from gas dispersion and fog in rad, positive for a delay.
          It is NaN above 1 THz, on a slant path, and with `gas_db_per_km`.
        - `excess_delay_ps`: the excess delay in ps, which is the derivative of that phase with
          respect to angular frequency.
        - `noise_temperature_k`: the noise temperature of the path in K. On a slant path it is
          seen from the lower end, and leaves out the atmosphere behind the upper end.
        - `gas_model`: "p676", "water-lines", "lines+lowtran7", "lines+mt-ckd", "lowtran7",
          "rayleigh" or "given".
        - `rain_model`: "p838", "weibull" or "marshall-palmer".
        - `notes`: assumptions and warnings, one on each line.
        - `left_out`: the effects that are not included in the total.

        With `budget_db` or `sensitivity_dbm`:

        - `margin_db`: the link margin in dB.
        - `max_range_m`: the maximum range in m. It is NaN on a slant path.

        With `power_dbm`:

        - `received_dbm`: the received power in dBm.

        With fog:

        - `lwc_g_m3`, `effective_radius_um`: the liquid water content in g/m³ and the effective
          radius in µm. They are NaN where the haze model is used.

        With `fog="any"`, or with `lwc_g_m3` alone:

        - `fog_low_db`, `fog_high_db`: the lowest and highest fog attenuation in dB. `fog_db` and
          the total use the highest.
        - `fog_low`, `fog_high`: the fog types that give them, or "" with `lwc_g_m3` alone.

        On a slant path:

        - `distance_m`, `elevation_deg`, `height_km`: the length of the ray in m, the elevation
          angle at the lower end in degrees and the height of the upper end in km.
        - `sky_temperature_k`: the brightness temperature in K that the lower antenna sees along
          the ray, out to space. A noise budget needs this one.
        - `cloud_db`: the cloud attenuation in dB.
        - `cloud_low_db`, `cloud_high_db`: its lowest and highest value, if a cloud has no
          effective radius. `cloud_db` and the total use the highest.
        - `rain_top_km`: the rain height in km, if `rain_mm_h` was given.
        - `profile`: the columns used, the levels skipped, the ground and the top, if `profile` was
          given.

    Raises
    ------
    InputError
        If a value is out of range, or arguments are missing or in conflict. Also if no gaseous
        absorption model covers the frequency and `gas_db_per_km` is not given, or if `keys` names a
        key that the result does not have with these arguments.
    TypeError
        As for `attenuation`, or if the call has no path or a cloud layer is malformed.
    ValueError
        If the arguments cannot be broadcast or aligned.
    OSError
        If a table or a line list cannot be opened.

    Examples
    --------
    A 300 GHz link over 1 km of advection fog, with a link budget of 155 dB:

    >>> import fogtab
    >>> result = fogtab.link(300, distance_km=1, visibility_km=0.1, fog="advection", budget_db=155)
    >>> [round(result[key], 1) for key in ("free_space_db", "gas_db", "fog_db", "total_db")]
    [142.0, 7.2, 6.5, 155.7]
    >>> round(result["margin_db"], 2), round(result["max_range_m"])
    (-0.65, 971)

    An FSO link whose beam is 1 m wide at a 10 cm receiver has a geometric loss of 20 dB:

    >>> result = fogtab.link(wavelength_um=1.55, distance_km=1, divergence_mrad=1, aperture_m=0.1)
    >>> round(result["spreading_db"], 1)
    20.0

    A 140 GHz satellite link through a cloud layer, at two elevations:

    >>> cloud = (1, 1.5, 0.3, 8)
    >>> result = fogtab.link(140, elevation_deg=[10, 90], height_km=550, clouds=[cloud])
    >>> result["cloud_db"].round(1)
    array([5.8, 1. ])
    """
    given = {**locals()}
    del given["out_of_range"], given["keys"]
    query, keys = LinkQuery(given), as_keys(keys)
    if distance_km is None and elevation_deg is None and height_km is None:
        raise TypeError("link needs distance_km, or for a slant path elevation_deg and height_km")
    check_clamped_units(query.flat, out_of_range)
    result = _native.link(query, out_of_range, keys)
    numbers = zip(result["keys"], result["rows"], strict=False)
    names = zip(result["name_keys"], result["rows"][len(result["keys"]) :], strict=True)
    found = {
        **{key: query.result(key, row) for key, row in numbers},
        **{key: query.names(key, row, result["names"]) for key, row in names},
        "notes": "\n".join(result["notes"]),
        "left_out": result["left_out"],
        **({} if result["profile"] is None else {"profile": result["profile"]}),
    }
    return selected(found, keys)
