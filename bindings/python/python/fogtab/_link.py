"""A whole link: spreading, gas, fog and rain."""

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Result
from ._droplets import SpectrumSource
from ._link_query import Clouds, LinesSource, LinkQuery, Path
from ._tables import TableSource


def link(
    frequency_ghz: ArrayLike | None = None,
    *,
    distance_km: ArrayLike | None = None,
    visibility_km: ArrayLike | None = None,
    fog: ArrayLike | None = None,
    lwc_g_m3: ArrayLike | None = None,
    effective_radius_um: ArrayLike | None = None,
    measured_db_per_km: ArrayLike | None = None,
    measured_frequency_ghz: ArrayLike | None = None,
    measured_wavelength_um: ArrayLike | None = None,
    spectrum: SpectrumSource | None = None,
    temperature_c: ArrayLike | None = None,
    humidity_percent: ArrayLike | None = None,
    dew_point_c: ArrayLike | None = None,
    vapour_g_m3: ArrayLike | None = None,
    pressure_hpa: ArrayLike | None = None,
    rain_mm_h: ArrayLike | None = None,
    gas_db_per_km: ArrayLike | None = None,
    elevation_deg: ArrayLike | None = None,
    height_km: ArrayLike | None = None,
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
    continuum: Path | None = None,
    table: TableSource | None = None,
    rain_table: TableSource | None = None,
    labelled: bool = False,
) -> dict[str, Result]:
    """The figures of `fogtab link`, for arguments that broadcast.

    The keys are free_space_db, gas_db, fog_db, total_db, spreading_db, rain_db, phase_rad,
    excess_delay_ps and noise_temperature_k, which are NaN where no model gives them; gas_model and
    rain_model; and the texts notes and left_out. A budget adds margin_db and max_range_m, a power
    adds received_dbm, and droplets add lwc_g_m3 and effective_radius_um. The fog "any", or a water
    content alone, adds fog_low_db, fog_high_db, fog_low and fog_high. A slant path adds distance_m,
    elevation_deg, height_km and cloud_db.

    Args:
        visibility_km: With `fog`, or with what was measured. With none of them, there is no fog.
        lwc_g_m3: As for `attenuation`, and so are `effective_radius_um` and `measured_db_per_km`.
        spectrum: As for `exact`.
        temperature_c: 10 by default, with 100 % of `humidity_percent` and 1013.25 of `pressure_hpa`.
        dew_point_c: In place of the humidity, and so is `vapour_g_m3`.
        elevation_deg: Any two of it, `height_km` and `distance_km` make a slant path. The weather
            holds at `ground_km` above the sea, and every other height is above that. Elevations
            are fastest along the last axis.
        fog_top_km: Fog on a slant path needs it. `rain_top_km` follows from the temperature.
        clouds: A list, of which each is (base_km, top_km, lwc_g_m3) and perhaps an
            effective_radius_um, or a text such as "1km..1.5km:0.3g/m3".
        rain_mm_h: From 0 to 200.
        gas_db_per_km: In place of every gas model.
        divergence_mrad: A beam's full angle, with its receiver's diameter `aperture_m`.
        target_m2: A radar target's cross-section. The losses are then out and back.
        budget_db: The loss that the link tolerates; or give `power_dbm`, with `tx_gain_dbi`,
            `rx_gain_dbi` and `sensitivity_dbm`.
        rain_model: "p838" (the default up to 1 THz), "weibull" (above) or "marshall-palmer".
        polarisation: "circular", "horizontal" or "vertical", for "p838".
        lines: A HITRAN file or a `Lines`, in place of the built-in ones from 1 to 15 THz.
            `continuum` is MT_CKD's file.
        contrast_percent: 2 by default, or 5 for visibilities that a weather station reported.
        table: A `Table`, a built-in name such as "paper", or a path. So is `rain_table`.
        labelled: Give results the coordinates of xarray arguments, or the index of pandas ones.

    Raises:
        InputError: For arguments that are out of range or that conflict, and where no model gives
            the gas, since the total would lack a part.
    """
    query = LinkQuery(locals())
    if distance_km is None and elevation_deg is None and height_km is None:
        raise TypeError("link needs distance_km, or for a slant path elevation_deg and height_km")
    found = _native.link(query)
    numbers = zip(found["keys"], found["rows"], strict=False)
    names = zip(found["name_keys"], found["rows"][len(found["keys"]) :], strict=True)
    return {
        **{key: query.result(key, row) for key, row in numbers},
        **{key: query.names(key, row, found["names"]) for key, row in names},
        "notes": "\n".join(found["notes"]),
        "left_out": found["left_out"],
    }
