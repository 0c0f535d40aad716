"""`LinkTable` against the reference and against `link`, and the `keys` argument."""

import csv
import gc
import pickle
import shutil
from pathlib import Path

import fogtab
import numpy as np
import pytest
import xarray as xr

REFERENCE = Path(__file__).parents[3] / "tests" / "reference"
RANDOM = np.random.default_rng(28)
COUNT = 20_000


def uniform(low, high):
    return RANDOM.uniform(low, high, COUNT)


AIR = {"temperature_c": uniform(-30, 45), "pressure_hpa": uniform(550, 1100)}
HUMIDITIES = [
    {},
    {"humidity_percent": uniform(0, 110)},
    {"dew_point_c": AIR["temperature_c"] - uniform(-0.5, 30)},
    {"vapour_g_m3": uniform(0, 0.4)},
    {"specific_humidity_kg_kg": uniform(0, 2.5e-4)},
]
VISIBILITY = np.where(uniform(0, 1) < 0.1, np.inf, 10 ** uniform(-2, 3))
WATER = np.maximum(uniform(-0.2, 0.6), -1e-4) * RANDOM.integers(0, 2, COUNT)
FOGS = [
    {},
    {"visibility_km": VISIBILITY, "fog": "sea"},
    {"visibility_km": VISIBILITY, "fog": "radiation", "contrast_percent": 5},
    {"visibility_km": 0.2, "fog": RANDOM.choice(["shettle-fenn-2", "any", "inland"], COUNT)},
    {"lwc_g_m3": WATER, "effective_radius_um": uniform(1, 40)},
    {"cloud_water_kg_kg": WATER / 1e3, "droplets_per_cm3": uniform(10, 900) * (WATER > 0)},
    {"lwc_g_m3": uniform(0.1, 0.3)},
    {"lwc_g_m3": uniform(0.1, 0.3), "visibility_km": 0.1},
    {"lwc_g_m3": uniform(0.1, 0.3), "fog": "advection"},
]


def assert_matches_link(prepared, weather):
    table = fogtab.LinkTable(**prepared)
    parts, link = table.parts(**weather), fogtab.link(**prepared, **weather, distance_km=1)
    for part in ("gas", "fog", "rain"):
        np.testing.assert_allclose(parts[f"{part}_db_per_km"], link[f"{part}_db"], rtol=1e-3)
    total = link["gas_db"] + link["fog_db"] + link["rain_db"]
    np.testing.assert_allclose(parts["total_db_per_km"], total, rtol=1e-3)
    np.testing.assert_array_equal(table.attenuation(**weather), parts["total_db_per_km"])
    return parts["total_db_per_km"]


def test_the_reference_links_are_reproduced():
    with (REFERENCE / "link.csv").open() as file:
        for row in csv.DictReader(file):
            names = ("visibility_km", "temperature_c", "humidity_percent", "pressure_hpa")
            weather = {name: float(row[name]) for name in names}
            table = fogtab.LinkTable(float(row["frequency_ghz"]))
            db = table.attenuation(**weather, fog=row["fog"]) * float(row["distance_m"]) / 1e3
            assert db == pytest.approx(float(row["gas_db"]) + float(row["fog_db"]), 1e-3)
            assert table.is_fitted and 0 < table.measured_error < 1e-3


@pytest.mark.parametrize("humidity", HUMIDITIES)
@pytest.mark.parametrize("fog", FOGS)
def test_every_description_of_the_weather_matches_link_in_arrays_and_scalars(humidity, fog):
    weather = {**AIR, **humidity, **fog, "rain_mm_h": np.maximum(uniform(-50, 50), 0)}
    totals = assert_matches_link({"frequency_ghz": 183.31}, weather)
    table = fogtab.LinkTable(183.31)
    for index in range(20):
        one = {
            name: value[index].item() if np.ndim(value) else value
            for name, value in weather.items()
        }
        found = table.attenuation(**one)
        assert type(found) is float and found == totals[index]


@pytest.mark.parametrize(
    "prepared",
    [
        {"frequency_ghz": 2.4, "polarisation": "vertical"},
        {"frequency_ghz": 300, "rain_model": "marshall-palmer", "rain_table": "rain"},
        {"wavelength_um": 100, "table": "paper", "gas_db_per_km": 0},
        {"frequency_ghz": 1500, "lines": REFERENCE / "lines.par"},
    ],
)
def test_the_models_are_chosen_as_for_link(prepared):
    weather = {"visibility_km": 10 ** uniform(-2, 1), "fog": "sea", "temperature_c": uniform(0, 40)}
    assert_matches_link(prepared, {**weather, "rain_mm_h": uniform(0, 200)})
    table = fogtab.LinkTable(**prepared)
    assert (table.parts(**weather)["rain_db_per_km"] == 0).all() and table.parts()[
        "fog_db_per_km"
    ] == 0


@pytest.mark.parametrize("action", ["nan", "clamp"])
def test_points_out_of_range_are_treated_as_by_link(action):
    weather = {
        "visibility_km": 10 ** uniform(-2.2, 0),
        "fog": "radiation",
        "temperature_c": uniform(-40, 55),
        "humidity_percent": uniform(-5, 115),
        "rain_mm_h": uniform(-5, 210),
    }
    totals = assert_matches_link({"frequency_ghz": 94}, {**weather, "out_of_range": action})
    assert np.isnan(totals).any() == (action == "nan") and np.isfinite(totals).mean() > 0.5
    table = fogtab.LinkTable(94)
    assert np.isnan(table.attenuation(temperature_c=np.ma.masked, out_of_range="nan"))
    with pytest.warns(UserWarning, match="every result is NaN.*specific_humidity_kg_kg of 7"):
        table.parts(specific_humidity_kg_kg=[7, 8], out_of_range="nan")
    with pytest.warns(UserWarning, match="kelvin"):
        table.attenuation(temperature_c=283, out_of_range="clamp")


@pytest.mark.parametrize(
    "weather",
    [
        {"temperature_c": [10] * 20_000 + [283]},
        {"pressure_hpa": 101_325},
        {"specific_humidity_kg_kg": 7},
        {"rain_mm_h": float("nan")},
        {"visibility_km": 0.1},
        {"visibility_km": 0.1, "fog": "pea soup"},
        {"visibility_km": 0.001, "fog": "sea"},
        {"humidity_percent": 50, "dew_point_c": 3},
        {"lwc_g_m3": 0.2, "cloud_water_kg_kg": 1e-4, "effective_radius_um": 5},
        {"lwc_g_m3": 0.2, "droplets_per_cm3": 0},
        {"droplets_per_cm3": 100},
        {"out_of_range": "skip"},
    ],
)
def test_an_error_is_the_one_that_link_gives(weather):
    with pytest.raises(fogtab.InputError) as expected:
        fogtab.link(140, distance_km=1, **weather)
    with pytest.raises(fogtab.InputError) as raised:
        fogtab.LinkTable(140).attenuation(**weather)
    assert (str(raised.value), raised.value.inputs) == (str(expected.value), expected.value.inputs)


def test_a_table_needs_one_frequency_up_to_15_thz():
    with pytest.raises(fogtab.InputError, match="use link instead") as raised:
        fogtab.LinkTable(wavelength_um=1.55)
    assert (raised.value.kind, raised.value.inputs) == ("out_of_range", ("wavelength_um",))
    with pytest.raises(fogtab.InputError, match="1 to 15000 GHz"):
        fogtab.LinkTable(0.5, gas_db_per_km=0)
    for arguments in ({}, {"frequency_ghz": [140, 220]}, {"frequency_ghz": 1, "wavelength_um": 1}):
        with pytest.raises(TypeError, match="frequency_ghz"):
            fogtab.LinkTable(**arguments)
    with pytest.raises(TypeError, match="distance_km"):
        fogtab.LinkTable(140).parts(distance_km=1)
    assert fogtab.LinkTable(3400).notes and not fogtab.LinkTable(140).notes


def test_arguments_broadcast_and_keep_their_labels():
    table = fogtab.LinkTable(140)
    km = xr.DataArray([0.1, 0.2, 0.5], {"link": [7, 8, 9]})
    celsius = xr.DataArray([0.0, 10.0], dims="hour")
    found = table.attenuation(visibility_km=km, fog="sea", temperature_c=celsius, labelled=True)
    assert found.sel(link=8).isel(hour=1) == table.attenuation(visibility_km=0.2, fog="sea")
    assert table.parts(temperature_c=np.empty((0, 3)))["gas_db_per_km"].shape == (0, 3)


@pytest.mark.parametrize("carrier", [{"frequency_ghz": 300}, {"wavelength_um": 1000}])
@pytest.mark.parametrize(
    "weather",
    [
        {"visibility_km": 0.1, "fog": "sea", "temperature_c": 5, "rain_mm_h": 1},
        {"lwc_g_m3": 0.1, "effective_radius_um": 8, "humidity_percent": 90, "pressure_hpa": 900},
        {"cloud_water_kg_kg": 1e-4, "droplets_per_cm3": 100, "specific_humidity_kg_kg": 5e-3},
        {"dew_point_c": 5},
        {"vapour_g_m3": 5},
    ],
)
def test_a_masked_input_never_becomes_a_number(carrier, weather):
    table = fogtab.LinkTable(**carrier)
    for name, value in weather.items():
        for mask in ([False, True], [True]):
            masked = {**weather, name: np.ma.array([value] * len(mask), mask=mask)}
            for part in table.parts(**masked, out_of_range="nan").values():
                assert np.isnan(part).tolist() == mask, name
            for action in ("error", "clamp"):
                with pytest.raises(fogtab.InputError, match="NaN"):
                    table.attenuation(**masked, out_of_range=action)


def test_an_array_of_fog_types_gives_what_each_type_gives_alone():
    table = fogtab.LinkTable(300)
    # "Sea" and "sEa" have the same sum of characters.
    names = np.array(["Sea", "radiation", "sEa", "shettle-fenn-1", "shettle-fenn-4", "Sea"] * 2)
    for fog in (names, names[::-2], names.reshape(3, 4).T, names.astype(">U20"), names[:0]):
        expected = [table.attenuation(visibility_km=0.1, fog=str(name)) for name in fog.flat]
        found = table.attenuation(visibility_km=0.1, fog=fog)
        assert found.shape == fog.shape and found.ravel().tolist() == expected
    with pytest.raises(fogtab.InputError, match="aes"):
        table.attenuation(visibility_km=0.1, fog=["sea", "aes"])


def test_a_table_outlives_its_files_and_can_be_pickled(tmp_path):
    fogtab.Table("paper").save(path := tmp_path / "paper.fogtab")
    lines = shutil.copy(REFERENCE / "lines.par", tmp_path)
    table = fogtab.LinkTable(wavelength_um=300, table=path, gas_db_per_km=0)
    with_lines = fogtab.LinkTable(1500, lines=lines)
    expected = fogtab.link(1500, distance_km=1, lines=lines, temperature_c=60)["gas_db"]
    path.unlink()
    Path(lines).unlink()
    gc.collect()
    assert with_lines.attenuation(temperature_c=[60]) == expected
    for copy in (table, pickle.loads(pickle.dumps(table))):
        # The paper prints 23.2 dB/km.
        assert copy.attenuation(visibility_km=[0.1], fog="sea") == pytest.approx(23.2, abs=0.1)
    assert repr(fogtab.LinkTable(140, rain_model="p838")) == (
        "LinkTable(frequency_ghz=140.0, rain_model='p838')"
    )


PROFILE = {"height_m": [0, 9e3], "pressure_hpa": [1e3, 300], "temperature_c": [9, -40]}
CALLS = [
    (fogtab.link, {"distance_km": 1}),
    (fogtab.link, {"distance_km": 4, "visibility_km": [0.1, 5], "fog": "any", "budget_db": 170}),
    (fogtab.link, {"distance_km": 1, "lwc_g_m3": 0.2, "rain_mm_h": 3, "power_dbm": 0}),
    (fogtab.link, {"distance_km": [1, 1, -1], "lwc_g_m3": 0.2, "out_of_range": "nan"}),
    (fogtab.link, {"elevation_deg": [5, 40], "height_km": 0.5, "clouds": [(1, 2, 0.1)]}),
    (
        fogtab.link,
        {"elevation_deg": 9, "height_km": 2, "profile": {**PROFILE, "dew_point_c": [5, -50]}},
    ),
    (fogtab.quantities, {"visibility_km": [0.1, 5], "fog": "sea", "contrast_percent": 5}),
    (fogtab.quantities, {"visibility_km": [0.1, 500], "fog": "any", "out_of_range": "nan"}),
    (fogtab.quantities, {"visibility_km": [0.1, 500], "fog": "sea", "out_of_range": "clamp"}),
    (fogtab.quantities, {"lwc_g_m3": [0, 0.2], "effective_radius_um": 8}),
]


@pytest.mark.parametrize(("function", "arguments"), CALLS)
def test_a_selected_key_has_the_value_that_it_has_in_the_whole_result(function, arguments):
    whole = function(300, **arguments)
    for key, expected in whole.items():
        np.testing.assert_equal(function(300, **arguments, keys=[key]), {key: expected})
    backwards = [*reversed(whole)]
    assert [*function(300, **arguments, keys=iter(backwards))] == backwards
    assert function(300, **arguments, keys=[]) == {}


def test_a_key_that_the_result_lacks_is_an_error():
    assert [*fogtab.link(300, distance_km=1, keys="total_db")] == ["total_db"]
    with pytest.raises(fogtab.InputError, match="did you mean `total_db`") as raised:
        fogtab.link(300, distance_km=1, keys=["total"])
    assert raised.value.inputs == ("keys",)
    with pytest.raises(fogtab.InputError, match="no `margin_db` with these arguments"):
        fogtab.link(300, distance_km=1, keys=["margin_db"])
    with pytest.raises(fogtab.InputError, match="no `fog_low` with these arguments"):
        fogtab.quantities(300, 0.1, "sea", keys=["fog_low"])
    with pytest.raises(TypeError, match="keys"):
        fogtab.link(300, distance_km=1, keys=3)
