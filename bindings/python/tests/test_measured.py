"""Measured fog, time series of droplet size distributions, and site-specific fog models."""

import pickle
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

REFERENCE = Path(__file__).parents[3] / "tests" / "reference"
SPECTRUM = ([2, 5, 10, 20], [120, 45, 12, 1.5])


def test_links_and_bands_take_water_content():
    rows = pd.read_csv(REFERENCE / "microphysics.csv")
    given = dict(rows.drop(columns="attenuation_db_per_km"))
    found = fogtab.link(**given, distance_km=1, gas_db_per_km=0)
    assert_allclose(found["fog_db"], rows.attenuation_db_per_km, rtol=1e-3)
    assert_allclose(found["effective_radius_um"], rows.effective_radius_um)
    h = fogtab.transfer(**given, gas_db_per_km=0)
    assert_allclose(-20 * np.log10(abs(h)), rows.attenuation_db_per_km, rtol=1e-3)

    band = fogtab.Band([300, 1000], gas_db_per_km=0, lwc_g_m3=0.2, fog="sea")
    assert_allclose(band.loss_db(1), fogtab.attenuation([300, 1000], lwc_g_m3=0.2, fog="sea"))
    band.set_weather(lwc_g_m3=0.3, fog=None)
    assert_allclose(band.loss_db(1), [4.71, 20.2], rtol=3e-3)
    assert "water content alone" in band.notes[-1]


def test_water_content_alone_is_a_range():
    point = fogtab.quantities(1000, lwc_g_m3=[0.3, 0])
    link = fogtab.link(1000, distance_km=1, lwc_g_m3=[0.3, 0])
    # From independent Python code.
    for low, high in [
        (point["attenuation_low_db_per_km"], point["attenuation_high_db_per_km"]),
        (link["fog_low_db"], link["fog_high_db"]),
    ]:
        assert_allclose([low, high], [[12.3, 0], [20.2, 0]], rtol=3e-3)
    assert list(point["fog_high"]) == list(link["fog_high"]) == ["", ""]
    assert "fog_low_db" not in fogtab.link(1000, distance_km=1, lwc_g_m3=0.3, fog="sea")


def test_a_measured_attenuation_recovers_the_reference_droplets():
    rows = pd.read_csv(REFERENCE / "thz.csv").query(
        "1.1 < effective_radius_um < 40 and frequency_ghz < 3000"
    )
    given = {
        "visibility_km": rows.visibility_km,
        "temperature_c": rows.temperature_c,
        "measured_db_per_km": rows.attenuation_db_per_km,
        "measured_frequency_ghz": rows.frequency_ghz,
    }
    for found in (fogtab.quantities(300, **given), fogtab.link(300, distance_km=1, **given)):
        assert_allclose(found["lwc_g_m3"], rows.lwc_g_m3, rtol=3e-3)

    infrared = {"visibility_km": 0.08, "measured_wavelength_um": 10.6}
    with pytest.raises(ValueError, match="both give this.*usable range"):
        fogtab.attenuation(300, measured_db_per_km=240, **infrared)
    some = fogtab.attenuation(300, measured_db_per_km=[90, 240], out_of_range="nan", **infrared)
    assert list(np.isnan(some)) == [False, True]
    with pytest.raises(TypeError, match="measured_frequency_ghz"):
        fogtab.attenuation(300, 0.1, "sea", measured_db_per_km=3)
    with pytest.raises(ValueError, match="leave out fog"):
        fogtab.attenuation(300, fog="sea", measured_db_per_km=90, **infrared)


def test_a_size_distribution_is_the_same_in_a_query_a_link_and_a_band():
    expected = fogtab.exact([140, 300], spectrum=SPECTRUM)
    link = fogtab.link([140, 300], distance_km=1, spectrum=SPECTRUM)
    assert_allclose(link["fog_db"], expected["attenuation_db_per_km"])
    assert_allclose(
        link["lwc_g_m3"], 4e-6 / 3 * np.pi * np.dot(np.power(SPECTRUM[0], 3), SPECTRUM[1])
    )
    band = pickle.loads(pickle.dumps(fogtab.Band([140, 300], spectrum=SPECTRUM)))
    band.set_weather(rain_mm_h=0)
    assert_allclose(band.loss_db(1), link["fog_db"] + link["gas_db"], rtol=1e-5)
    with pytest.raises(ValueError, match="size distribution determines the droplets"):
        band.set_weather(lwc_g_m3=0.1)


def test_a_series_goes_through_a_fit_to_a_table(tmp_path):
    # Only the number concentration varies, so liquid water content is proportional to 1 / visibility.
    counts = pd.DataFrame(np.outer(np.linspace(0, 4, 41), SPECTRUM[1]), columns=SPECTRUM[0])
    counts.assign(site="pier").to_csv(path := tmp_path / "series.csv", index_label="second")
    series = fogtab.exact(300, spectrum=path, bins="radius_um:concentration_per_cm3")
    single = fogtab.exact(300, spectrum=SPECTRUM)
    assert_allclose(
        series["attenuation_db_per_km"], series["second"] / 10 * single["attenuation_db_per_km"]
    )
    assert np.isnan(series["visibility_km"][0]) and series["site"][0] == "pier"

    for measurements in (series, pd.DataFrame(series)):
        found = fogtab.fit(measurements, name="pier")
        assert_allclose(found["lwc_exponent"], -1)
        assert_allclose(found["lwc_at_1km_g_m3"], single["lwc_g_m3"] * single["visibility_km"])
    assert fogtab.generate(found["spec"]).fogs == ["pier", "pier-low", "pier-high"]
    assert "add contrast_percent=5" in " ".join(found["notes"])
    with pytest.raises(ValueError, match="too few rows"):
        fogtab.fit(pd.DataFrame(series)[:9])
    with pytest.raises(FileNotFoundError):
        fogtab.fit(tmp_path / "absent.csv")


def test_observations_may_have_only_liquid_water_content():
    found = fogtab.availability({"lwc_g_m3": [0, 0.3, 0, 0]}, 300, distance_km=1, budget_db=152)
    assert found["availability_percent"] == 75
