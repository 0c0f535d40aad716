"""Link availability and attenuation statistics from weather station data."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import as_scalar
from ._link_query import LinkQuery
from ._record import as_source
from ._text import Replacements, text_options


def availability(
    record: Any,
    frequency_ghz: ArrayLike | None = None,
    *,
    provider: str | None = None,
    station: str | int | None = None,
    site: str | Sequence[float] | None = None,
    columns: Mapping[str, str | None] | Iterable[str] = (),
    encoding: str | None = None,
    replace: Replacements = (),
    **link: Any,
) -> dict[str, Any]:
    """Return link availability and attenuation statistics from weather station data.

    The link is evaluated for each observation (row), which is weighted by the time that it
    covers. Before you rely on a result, check its `notes`, `is_bound` and `air_is_assumed`.

    Parameters
    ----------
    record : str or path-like or list or DataFrame or Dataset or mapping
        The observations: a text, gzip or zip file, a list of files to join by time, a pandas
        DataFrame, an xarray Dataset, or a mapping of column names to columns. They need a
        visibility or a liquid water content. A column is recognised by the layout of a known
        provider, or by a plain name with a unit, such as `visibility_m` or `Temp (C)`.
    frequency_ghz : float, optional
        The frequency in GHz, as for `link`. Give either this or `wavelength_um`.
    provider : str, optional
        The layout of the data: "iowa", "noaa-lcd", "noaa-isd", "noaa-ghcnh", "eccc", "dwd",
        "knmi", "open-meteo", "epw", "metar" or "plain". By default it is detected from the header.
    station : str or int, optional
        The station to use, if the data have several.
    site : sequence of float or str, optional
        The latitude and longitude in degrees north and east, optionally followed by the altitude
        in m, or a string such as "39.8,-104.7,1655m". The position is used to convert the night
        visibility of a US airport. The altitude sets the default pressure and `ground_km`.
    columns : mapping or iterable of str, optional
        The column for each role, as "NAME" or "NAME:UNIT", or None to ignore that role. An example
        is `{"visibility": "visib:mi", "rain": None}`. Strings such as "visibility=visib:mi" are
        also accepted. The roles are time, year, month, day, hour, minute, visibility, temperature,
        humidity, dew-point, pressure, altimeter, rain, lwc, weather, station, latitude and
        longitude. The first of the `notes` lists the columns that were not used, if there are any.
    encoding : str, optional
        The encoding of a text file that is not Unicode, such as "euc-kr" or "shift_jis". It may be
        any label of the WHATWG Encoding Standard.
    replace : mapping or iterable of str, optional
        The value to read in place of each cell that has exactly a given text, or None for a missing
        value. An example is `{"n/d": None, "<0.1 km": 0.05}`. Strings such as "n/d=" also work.
    **link : Any
        Any other arguments of `link`, each with a single value. The observations supply the
        droplets and the rain rate, so `visibility_km`, `lwc_g_m3`, `effective_radius_um`,
        `measured_db_per_km`, `spectrum`, `rain_mm_h` and `clouds` are rejected. Observations of
        visibility alone need `fog`. `contrast_percent` defaults to 5 here. The atmospheric
        conditions that you give are used until the observations supply their own.

    Returns
    -------
    dict
        The same keys as `fogtab link --weather FILE --format json`. A value that cannot be
        calculated, such as a number of hours for data without times, is None.

        With `budget_db`, or with `power_dbm` and `sensitivity_dbm`:

        - `availability_percent`: the percentage of the time with no outage.
        - `availability_best_percent`: the same for the lowest fog attenuation. It is present with
          `fog="any"` or a liquid water content alone, where all other results use the highest.
        - `hours_lost_to_gas`, `hours_lost_to_fog`, `hours_lost_to_rain`: the outage time by cause.
          An outage is attributed to gaseous absorption if the link fails without fog and rain,
          and otherwise to whichever of those two attenuates more.
        - `worst_month`, `worst_month_availability_percent`: the month with the lowest
          availability, as "YYYY-MM", and that availability.

        Path loss statistics:

        - `exceeded`: the attenuation exceeded for 10, 1, 0.1 and 0.01 % of the time. It is a list
          of dicts with the keys `percent`, `fog_db`, `rain_db`, `total_db` and `is_bound`. The
          entry for p % is present only if there are at least 100/p rows.
        - `worst_fog_db`, `worst_rain_db`, `worst_total_db`: the highest fog attenuation, rain
          attenuation and total path loss in dB.
        - `free_space_db`, `spreading_db`, `gas_model`, `rain_model`, `left_out`: as for `link`.

        Reliability of the results:

        - `is_bound`: true if a result is only a bound. The true loss may be higher if it depends
          on censored or clamped rows, or if snow, hail, dust or rain is not included. It may be
          lower if an FSO link fails, or is at its worst, at the highest visibility that the station
          reports.
        - `air_is_assumed`: true if most rows have no observed temperature or humidity from the
          previous 6 hours.
        - `snow_percent`: the percentage of the time with snow, whose attenuation is not included.
        - `no_total_reason`: why there is no total path loss, or None if there is one.
        - `notes`: a list of assumptions and warnings.

        The link and the data:

        - `frequency_ghz`, `wavelength_um`, `distance_m`, `fog`, `contrast_percent`, and on a slant
          path `elevation_deg` and `height_km`: the values that were used.
        - `provider`, `station`, `hours`: the layout, the station and the time covered.
        - `columns`: the `name` and `unit` of the column that was used for each role.
        - `unit_evidence`: why a NOAA file was read as imperial or as metric.

        Numbers of rows that were used or skipped:

        - `rows_used`, `rows_skipped`: the totals.
        - `rows_summary`: skipped as daily or monthly summaries.
        - `rows_without_visibility`: skipped because they have no visibility.
        - `rows_suspect`: skipped because of an unexplained visibility of zero.
        - `rows_corrected`: skipped because a corrected report replaced them.
        - `rows_other_stations`: from other stations.
        - `rows_shared_time`: with the same time as another row, whose weight they share.

        Numbers of rows whose values were limited, filled in or converted:

        - `rows_clamped`: with a value moved to the limit of a model.
        - `rows_visibility_below_table`, `rows_visibility_above_table`,
          `rows_temperature_outside_table`: outside the range of a table.
        - `rows_humidity_capped`, `rows_rain_capped`: limited to 100 % and to 200 mm/h.
        - `rows_temperature_filled`, `rows_humidity_filled`, `rows_pressure_filled`: filled in
          from the last observation or from the argument.
        - `rows_impossible_value`: with an impossible value, which was treated as missing.
        - `rows_censored`: with a visibility of zero or "less than", taken as half the bound.
        - `rows_visibility_at_cap`: at the highest visibility that the station reports.
        - `rows_surface_visibility`: with the surface visibility in place of the tower visibility.
        - `rows_night`: with a night visibility that was converted to its daytime equivalent.
        - `rows_altimeter`: with a pressure derived from the altimeter setting.

        Numbers of rows by weather:

        - `rows_beyond_fog`: with a visibility above 1 km (mist or haze).
        - `rows_not_fog`: with a visibility reduced by rain or snow, and no fog attenuation.
        - `rows_dry`: with a low visibility but no droplets, as in dust, smoke or dry haze.
        - `rows_rain`, `rows_snow`, `rows_hail`: with rain attenuation, with snow, and with hail.
        - `rows_large_particles`: in which precipitation or blown dust attenuates an FSO link.
        - `rows_rain_skipped`: with rain that is not included, because it fell in a long gap in the
          visibility or its period is unknown.
        - `rows_rain_uncounted`: with rain but no amount, so that the rain is not included.
        - `rows_rain_alone`: with no visibility, and used only for their rain.
        - `rows_lwc`: with droplets derived from the liquid water content.
        - `rows_lwc_alone`: those of them with no consistent visibility, which use the highest
          attenuation for their liquid water content.
        - `rows_lwc_zero_in_fog`: with the visibility of fog but no liquid water, and so no fog
          attenuation.

    Raises
    ------
    InputError
        As for `link`, or if a required column is missing, has no unit or is implausible. Also if
        the data mix stations, most of their times repeat, or the rows are days apart.
    TypeError
        If `record` has the wrong type, or a keyword is not an argument of `link` or has more than
        one value.
    OSError
        If a file cannot be opened.

    Examples
    --------
    The link fails in one of four observations:

    >>> import fogtab
    >>> observations = {"visibility_m": [9000, 50, 4000, 7000]}
    >>> result = fogtab.availability(
    ...     observations, 300, distance_km=1, fog="advection", budget_db=152
    ... )
    >>> result["availability_percent"], result["rows_used"]
    (75.0, 4)
    """
    query = LinkQuery({"frequency_ghz": frequency_ghz, **link})
    if query.size != 1:
        raise TypeError("availability needs a single value for each link argument, not an array")
    if site is not None and not isinstance(site, str):
        heights = [f"{as_scalar('height_m', height)}m" for height in site[2:]]
        site = ",".join([*(str(as_scalar("site_deg", angle)) for angle in site[:2]), *heights])
    if isinstance(columns, Mapping):
        columns = [f"{role}={'none' if name is None else name}" for role, name in columns.items()]
    named = {
        "provider": provider,
        "station": None if station is None else str(station),
        "site": site,
    }
    options = [(key, text) for key, text in named.items() if text is not None]
    options += [("columns", text) for text in ([columns] if isinstance(columns, str) else columns)]
    options += text_options(encoding, replace)
    report: dict[str, Any] = json.loads(_native.availability(as_source(record), query, options))
    return report
