"""A simulator's own data: weather-model fields, two antennas and profiles."""

import warnings
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from astropy import units

REFERENCE = Path(__file__).parents[3] / "tests" / "reference"
PROFILE = {
    "height_m": [100, 1450, 3000, 11800],
    "pressure_hpa": [1000, 850, 700, 200],
    "temperature_c": [12, 6, -2, -56],
    "dew_point_c": [10, 6, -14, -70],
    "lwc_g_m3": [0, 0.2, 0, 0],
    "effective_radius_um": [10, 10, 10, 10],
}
UP = {"frequency_ghz": 140, "elevation_deg": [10, 30], "height_km": 20}


def test_a_models_field_needs_no_masking():
    qc = np.array([2e-4, 0, 0, -1e-8, 1e-8, 1e-8])
    per_cm3 = np.array([100, 0, np.nan, 50, 0, 1e9])
    celsius = np.array([10, -60, 10, 10, 10, 10])
    q = np.array([0.008, 1e-5, 0.007, 0.007, 0.007, 0.007])
    state = {"temperature_c": celsius, "specific_humidity_kg_kg": q, "pressure_hpa": 1000}
    found = fogtab.link(
        [[3.5], [3000]], distance_km=1, cloud_water_kg_kg=qc, droplets_per_cm3=per_cm3, **state
    )
    assert np.isfinite(found["total_db"]).all() and not found["fog_db"][:, 1:4].any()
    lwc = 1e5 * qc * 1000 / (287.05 * (celsius + 273.15) * (1 + 0.608 * q))
    um = np.cbrt(3e6 * lwc[0] / (4 * np.pi * 0.8 * 100))
    exact = fogtab.exact([3.5, 3000], lwc_g_m3=lwc[0], effective_radius_um=um)
    assert found["fog_db"][:, 0] == pytest.approx(exact["attenuation_db_per_km"], rel=5e-3)
    by_query = fogtab.attenuation(3000, None, None, celsius, lwc_g_m3=lwc, droplets_per_cm3=per_cm3)
    assert by_query == pytest.approx(found["fog_db"][1], rel=1e-3)
    clear = fogtab.link(300, distance_km=1, visibility_km=[np.inf, 0.1], fog="any")
    assert clear["fog_db"][0] == clear["fog_low_db"][0] == 0 < clear["fog_low_db"][1]


def test_out_of_range_gives_nan_for_a_bad_cell_alone():
    visibility_km = np.full(2000, 0.1)
    visibility_km[[3, 1500]] = np.nan, 0.001
    link = {"frequency_ghz": 300, "distance_km": 1, "fog": "any"}
    found = fogtab.link(visibility_km=visibility_km, out_of_range="nan", **link)
    assert np.isnan(found["total_db"]).nonzero()[0].tolist() == [3, 1500]
    assert "NaN at 2 of 2000 points, first at flat index 3: visibility_km" in found["notes"]
    assert found["total_db"][4] == fogtab.link(visibility_km=0.1, **link)["total_db"]
    assert found["gas_model"][2:5].tolist() == ["p676", "", "p676"]
    masts = {"tx_height_m": 10, "rx_height_m": 30, "out_of_range": "nan"}
    assert np.isnan(fogtab.link(140, distance_km=[0.01, 1, 99], **masts)["total_db"]).tolist() == [
        True,
        False,
        True,
    ]
    for faulty in [{"visibility_km": visibility_km}, {"visibility_km": 1, "out_of_range": "skip"}]:
        with pytest.raises(fogtab.InputError):
            fogtab.link(**link, **faulty)
    with pytest.raises(fogtab.InputError, match="needs fog_top_km"):
        fogtab.link(140, distance_km=1, lwc_g_m3=0.1, **masts)


@pytest.mark.parametrize(
    ("given", "nearest"),
    [
        ({"visibility_km": 0, "fog": "sea"}, {"visibility_km": 0.01, "fog": "sea"}),
        ({"specific_humidity_kg_kg": 0.02}, {"humidity_percent": 100}),
        ({"specific_humidity_kg_kg": -1e-6}, {"humidity_percent": 0}),
        ({"rain_mm_h": 300, "pressure_hpa": 50}, {"rain_mm_h": 200, "pressure_hpa": 100}),
        ({"lwc_g_m3": 0.2, "droplets_per_cm3": 0}, {"lwc_g_m3": 0.2, "effective_radius_um": 43.33}),
    ],
)
def test_out_of_range_clamps_to_the_nearest_weather(given, nearest):
    found = fogtab.link(300, distance_km=1, out_of_range="clamp", **given)
    expected = fogtab.link(300, distance_km=1, **nearest)
    assert found["total_db"] == pytest.approx(expected["total_db"], abs=1e-3)
    assert "nearest value" in found["notes"] or "was raised" in found["notes"]


def test_clamping_leaves_the_air_as_cold_as_it_is_and_rejects_the_impossible():
    link = {"frequency_ghz": 300, "distance_km": 1, "out_of_range": "clamp", "fog": "sea"}
    cold = fogtab.link(visibility_km=0.1, temperature_c=-40, **link)
    assert cold["fog_db"] == pytest.approx(fogtab.attenuation(300, 0.1, "sea", -30))
    assert cold["gas_db"] == fogtab.link(300, distance_km=1, temperature_c=-40)["gas_db"]
    for impossible in [-1, np.nan]:
        with pytest.raises(fogtab.InputError):
            fogtab.link(visibility_km=impossible, **link)


def test_clamping_a_pressure_in_pascals_warns():
    with pytest.warns(UserWarning, match="pascals"):
        fogtab.link(300, distance_km=1, pressure_hpa=[1e5, 9e4], out_of_range="clamp")


def test_clamping_a_temperature_in_kelvin_warns():
    fog = {"visibility_km": 0.1, "fog": "sea", "out_of_range": "clamp"}
    for call in [fogtab.attenuation, lambda *a, **k: fogtab.link(*a, distance_km=1, **k)]:
        with pytest.warns(UserWarning, match="kelvin") as caught:
            call(300, temperature_c=283, **fog)
        assert caught[0].filename == __file__
        with warnings.catch_warnings(action="error"):
            call(300, temperature_c=60, **fog)


@pytest.mark.parametrize(
    ("name", "value", "agreeing", "disagreeing"),
    [
        ("temperature_c", 10, ["degC", "°C", "degree_Celsius", ""], ["K", "degF"]),
        ("pressure_hpa", 1000, ["hPa", "mbar", "millibars"], ["Pa"]),
        ("humidity_percent", 90, ["%", "percent"], ["1"]),
        ("specific_humidity_kg_kg", 0.007, ["kg kg-1", "kg kg**-1", "1"], ["g/kg"]),
        ("lwc_g_m3", 0.1, ["g m-3", "g/m³"], ["kg m-3", "kg/kg"]),
        ("droplets_per_cm3", 90, ["cm-3", "1/cm^3", "# cm-3"], ["m-3", "kg-1"]),
        ("rain_mm_h", 1, ["mm h-1", "mm/hr"], ["kg m-2 s-1"]),
        ("distance_km", 1, ["km", "kilometers"], ["m"]),
    ],
)
def test_a_units_attribute_warns_but_never_converts(name, value, agreeing, disagreeing):
    def total_db(**attrs):
        given = {"distance_km": 1, "lwc_g_m3": 0.1, name: xr.DataArray([value], attrs=attrs)}
        return fogtab.link(300, **given)["total_db"]

    with warnings.catch_warnings(action="error"):
        assert all(total_db(units=unit) == total_db() for unit in agreeing)
    for unit in disagreeing:
        with pytest.warns(UserWarning, match=name):
            assert total_db(units=unit) == total_db()


def test_two_antennas_match_the_reference_in_one_call():
    rows = pd.read_csv(REFERENCE / "two_antennas.csv").fillna(
        {"visibility_km": np.inf, "fog": "sea"}
    )
    found = fogtab.link(**rows.drop(columns=["gas_db", "fog_db"]))
    assert found["gas_db"] == pytest.approx(rows.gas_db, rel=1e-3)
    assert found["fog_db"] == pytest.approx(rows.fog_db, rel=3e-3)


def test_a_profile_is_a_file_a_frame_a_dataset_or_a_mapping(tmp_path):
    frame = pd.DataFrame(PROFILE)
    frame.to_csv(tmp_path / "p.csv", index=False)
    expected = fogtab.link(profile=tmp_path / "p.csv", **UP)
    assert "4 levels used" in expected["profile"] and expected["cloud_db"].all()
    dataset = frame.set_index("height_m").to_xarray()
    for profile in [
        PROFILE,
        {**PROFILE, "effective_radius_um": 10},
        {**PROFILE, "height_m": np.divide(PROFILE["height_m"], 1000) * units.km},
        frame[::-1],
        frame.set_index("height_m"),
        dataset.assign_coords(latitude=50.0),
        dataset.expand_dims(time=pd.to_datetime(["2025-01-01"])),
    ]:
        found = fogtab.link(profile=profile, **UP)
        for key in ["gas_db", "cloud_db", "sky_temperature_k"]:
            assert found[key] == pytest.approx(expected[key], rel=1e-6)


def test_a_faulty_profile_names_its_cause():
    for arguments, kind, words in [
        ({"profile": PROFILE, "temperature_c": 5}, "conflicting", "temperature_c cannot"),
        ({"profile": {**PROFILE, "height_m": [1, 2, 2, 3]}}, "unreadable", "line 4: the height"),
        (
            {"profile": pd.DataFrame(PROFILE).rename(columns={"height_m": "height"})},
            None,
            "no unit",
        ),
    ]:
        with pytest.raises(fogtab.InputError, match=words) as caught:
            fogtab.link(**arguments, **UP)
        assert "profile" in caught.value.inputs and kind in (None, caught.value.kind)
    with pytest.raises(FileNotFoundError):
        fogtab.link(profile="absent.csv", **UP)
