"""The phase function, tables by effective radius, and particles other than water."""

import warnings
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

REFERENCE = Path(__file__).parents[3] / "tests" / "reference"
FOG = {"wavelength_um": 25, "visibility_km": 0.1, "fog": "advection"}


def test_the_phase_function_matches_the_reference_row_by_row():
    rows = pd.read_csv(REFERENCE / "phase_function.csv").query("wavelength_um > 5")
    expected = rows.pop("phase_function_per_sr")
    found = fogtab.phase_function(**rows, labelled=True)
    assert found.index.equals(rows.index)
    assert_allclose(found, expected, rtol=2e-5)


def test_angles_broadcast_along_any_axis():
    rows = pd.read_csv(REFERENCE / "phase_function.csv").query("wavelength_um in (1290, 21.2)")
    expected = rows.phase_function_per_sr.to_numpy().reshape(2, -1)
    angles, um, km = rows.angle_deg.unique(), np.array([1290, 21.2]), np.array([0.19, 0.089])
    given = {"wavelength_um": um, "visibility_km": km, "fog": "advection"}
    assert_allclose(fogtab.phase_function(angles[:, None], **given).T, expected, rtol=2e-5)
    found = fogtab.phase_function(
        xr.DataArray(angles, dims="angle"),
        wavelength_um=xr.DataArray(um, dims="case"),
        visibility_km=xr.DataArray(km, dims="case"),
        fog="advection",
        labelled=True,
    )
    assert_allclose(found.transpose("case", "angle"), expected, rtol=2e-5)
    assert isinstance(fogtab.phase_function(30, **FOG), float)
    assert fogtab.phase_function([], **FOG).shape == (0,)


def test_the_phase_function_takes_the_droplets_of_exact(tmp_path):
    series = tmp_path / "series.csv"
    series.write_text("time,2,5,10\n1,120,45,12\n2,0,0,0\n3,1,0,7\n")
    for droplets in (
        {"lwc_g_m3": [0.1, 0], "effective_radius_um": 8},
        {"visibility_km": 0.1, "fog": ["any", "shettle-fenn-3"]},
        {"spectrum": ([2, 5], [120, 45])},
        {"spectrum": series, "bins": "radius_um:concentration_per_cm3"},
    ):
        bulk = fogtab.exact(wavelength_um=25, **droplets)
        with np.errstate(invalid="ignore"):
            expected = bulk["backscatter_per_km_sr"] / bulk["scattering_per_km"]
        assert_allclose(fogtab.phase_function(180, wavelength_um=25, **droplets), expected, 1e-5)


def test_a_bad_or_masked_angle_is_an_error_or_nan():
    for angles in ([0, 181], np.ma.array([0, 10], mask=[0, 1])):
        with pytest.raises(fogtab.InputError) as raised:
            fogtab.phase_function(angles, **FOG)
        assert (raised.value.kind, raised.value.inputs) == ("out_of_range", ("angle_deg",))
        found = fogtab.phase_function(angles, **FOG, out_of_range="nan")
        assert_array_equal(found, [fogtab.phase_function(0, **FOG), np.nan])
    found = fogtab.phase_function(0, **{**FOG, "visibility_km": [0.1, -1]}, out_of_range="nan")
    assert_array_equal(np.isnan(found), [False, True])


@pytest.mark.parametrize("size", ["effective_radius_um", "droplets_per_cm3"])
@pytest.mark.parametrize("action", ["clamp", "nan"])
def test_a_batch_by_liquid_water_equals_the_general_query(size, action):
    random = np.random.default_rng(1)
    given = {
        "wavelength_um": np.sort(0.4 * 7e4 ** random.random(5000)),
        "lwc_g_m3": np.ma.masked_equal(random.choice([0, -1e-4, 1e-5, 0.2, 0.7, 9], 5000), 9),
        size: 10 ** random.uniform(-1.5, 3, 5000),
        "temperature_c": random.uniform(-31, 50, 5000),
        "out_of_range": action,
    }
    if action == "clamp":
        given["lwc_g_m3"] = given["lwc_g_m3"].filled(0.1)
    expected = fogtab.quantities(**given)["attenuation_db_per_km"]
    assert_allclose(fogtab.attenuation(**given), expected, rtol=1e-5)


def test_a_table_by_effective_radius_reaches_drizzle():
    table = fogtab.generate(
        "effective_radius = { from = '1 um', to = '300 um' }\nfrequency = '94 GHz'"
    )
    droplets = {"lwc_g_m3": 0.2, "effective_radius_um": [1, 50, 300]}
    expected = fogtab.exact(94, **droplets)["attenuation_db_per_km"]
    assert_allclose(fogtab.attenuation(94, **droplets, table=table), expected, rtol=1e-3)


def test_the_visible_index_of_water_is_used_only_with_a_warning():
    oil = {"visibility_km": 0.1, "fog": "shettle-fenn-4", "water": 1.51}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = fogtab.exact(wavelength_um=0.55, **oil)["extinction_per_km"]
        assert found == pytest.approx(np.log(50) / 0.1)
    with pytest.warns(UserWarning, match="as for water droplets"):
        fogtab.exact(wavelength_um=10, **oil)
    with pytest.warns(UserWarning, match="visible_index") as caught:
        fogtab.generate("water = { n = 1.5, k = 0.1 }\nfrequency = '1 THz'")
    assert caught[0].filename == __file__


def test_fit_derives_the_visibility_from_the_effective_radius():
    km = np.geomspace(0.05, 0.8, 30)
    lwc = 0.01 * km**-1.2
    found = fogtab.fit({"lwc_g_m3": lwc, "effective_radius_um": 1500 * lwc * km / np.log(50)})
    assert found["is_visibility_derived"]
    assert (found["lwc_at_1km_g_m3"], found["lwc_exponent"]) == pytest.approx((0.01, -1.2))
