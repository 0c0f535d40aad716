"""Links, bands, ray-traced paths and weather station data."""

import json
import os
import subprocess
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

REFERENCE = Path(__file__).parents[3] / "tests" / "reference"
WEATHER = {"visibility_km": 0.1, "fog": "sea", "rain_mm_h": 3}


def test_columns_of_links_give_the_reference_phase_and_so_does_the_transfer_function():
    rows = pd.read_csv(REFERENCE / "band.csv")
    given = dict(rows.iloc[:, :7].drop(columns="distance_m"))
    found = fogtab.link(**given, distance_km=rows.distance_m / 1e3)
    for key in ["phase_rad", "excess_delay_ps", "noise_temperature_k"]:
        assert_allclose(found[key], rows[key], rtol=3e-3)
    assert len(pd.DataFrame(found)) == len(rows)
    air_db = found["total_db"] - found["spreading_db"]
    expected = 10 ** (-air_db / 20) * np.exp(-1j * found["phase_rad"])
    assert_allclose(
        fogtab.transfer(**given, distance_km=rows.distance_m / 1e3), expected, rtol=1e-4
    )


def test_a_line_list_is_a_path_or_is_read_once():
    rows, path = pd.read_csv(REFERENCE / "made_up_lines.csv"), REFERENCE / "lines.par"
    for lines in (path, fogtab.Lines(path)):
        assert_allclose(
            fogtab.gas_attenuation(**rows.iloc[:, :4], lines=lines), rows.gas_db_per_km, rtol=1e-6
        )
    with pytest.raises(FileNotFoundError):
        fogtab.Lines("absent.par")
    assert fogtab.gas_attenuation(557, lines=path) == fogtab.gas_attenuation(557)
    with pytest.raises(ValueError, match="no gas model"):
        fogtab.gas_attenuation(wavelength_um=10.6, lines=path)


def test_the_built_in_lines_serve_a_link_but_not_gas_attenuation():
    rows = pd.read_csv(REFERENCE / "terahertz_gas.csv")
    found = fogtab.link(**rows.iloc[:, :4], distance_km=1)
    assert_allclose(found["gas_db"], rows.gas_db_per_km, rtol=1e-5)
    with pytest.raises(ValueError, match="no gas model"):
        fogtab.gas_attenuation(3000)


def test_a_band_takes_a_dew_point_and_absorption_that_is_not_proportional_to_distance():
    given, km = {"wavelength_um": [1.31, 4.6], "dew_point_c": 4}, np.array([0.1, 10])
    expected = fogtab.link(**given, distance_km=km[:, None])["gas_db"]
    assert_allclose(fogtab.Band(**given).loss_db(km), expected, rtol=1e-5)
    assert expected[1, 0] < 20 * expected[0, 0]


def test_slant_paths_match_the_reference():
    for row in pd.read_csv(REFERENCE / "slant.csv").to_dict("records"):
        given = {key: value for key, value in list(row.items())[:13] if not pd.isna(value)}
        found = fogtab.link(clouds=given.pop("cloud", None), **given)
        for key in ["distance_m", "gas_db", "fog_db", "cloud_db", "rain_db"]:
            assert_allclose(found[key], row[key], rtol=1e-3)


def test_a_satellite_pass_broadcasts_and_clouds_are_numbers_or_text():
    path = {"elevation_deg": np.linspace(5, 90, 700), "height_km": 550}
    found = fogtab.link([[94], [140]], **path, clouds=[(1, 1.5, 0.3, 8), [2, 3, 0.1]])
    clouds = ["1km..1500m:0.3g/m3:8um", "2km..3km:0.1g/m3"]
    alone = fogtab.link(140, elevation_deg=90, height_km=550, clouds=clouds)
    for key in ["total_db", "cloud_db", "cloud_low_db", "noise_temperature_k"]:
        assert found[key][1, -1] == alone[key]
    assert "standard profile" in found["notes"] and "cloud" not in found["left_out"]
    for call, kind, words in [
        (lambda: fogtab.link(94, **path, clouds=(1, 2, 0.3)), TypeError, "is a list"),
        (lambda: fogtab.link(94, **path, lwc_g_m3=0.1), ValueError, "fog_top_km"),
        (lambda: fogtab.link(94, distance_km=1, clouds=clouds), ValueError, "clouds is for a"),
        (lambda: fogtab.link(94), TypeError, "distance_km"),
        (lambda: fogtab.transfer(94, elevation_deg=30), ValueError, "horizontal path"),
    ]:
        with pytest.raises(kind, match=words):
            call()


def test_a_result_that_is_too_large_raises_memory_error():
    band, km = fogtab.Band(np.linspace(100, 900, 1 << 20)), np.zeros(1 << 25)
    for call in (band.loss_db, band.transfer):
        with pytest.raises(MemoryError, match="GiB"):
            call(km)
    with pytest.raises(MemoryError):
        fogtab.link(np.full((1 << 22, 1), 300.0), distance_km=km)


def test_each_point_keeps_its_names_and_notes_across_many_chunks():
    ghz = np.tile([300, 193414.5], 2000)
    found = fogtab.link(ghz, distance_km=1, visibility_km=0.1, fog="any")
    assert (
        list(found["gas_model"]) == ["p676", "lowtran7"] * 2000
        and "spread of the fog models" in found["notes"]
    )
    point = fogtab.quantities(300, 0.1, "any")
    assert point["fog_low"] == found["fog_low"][-2] and point[
        "attenuation_high_db_per_km"
    ] == pytest.approx(found["fog_db"][0])
    with pytest.raises(ValueError, match="budget_db and power_dbm"):
        fogtab.link(300, distance_km=1, budget_db=1, power_dbm=1)
    with pytest.raises(ValueError, match="flat index 3000"):
        fogtab.link(300, distance_km=1, rain_mm_h=np.r_[np.zeros(3000), np.full(3000, 999)])


def test_a_band_follows_its_weather():
    ghz, km = np.linspace(252, 318, 67), np.array([0.0, 0.01, 1.0])
    band = fogtab.Band(ghz)
    band.set_weather(**WEATHER)
    with pytest.raises(ValueError, match="rain"):
        band.set_weather(rain_mm_h=999)
    assert_allclose(band.transfer(km), fogtab.transfer(ghz, km[:, None], **WEATHER))
    assert_allclose(band.loss_db(1), -20 * np.log10(abs(band.transfer(1))))
    assert_allclose(fogtab.transfer(ghz, 0.5, target_m2=1, **WEATHER), band.transfer(1))


def test_each_path_gets_the_transfer_function_for_its_length():
    gains, delays_s, ghz = np.array([[1j, 0.5, 7]]), np.array([[1e-6, 2e-6, -1]]), [290, 300]
    found = fogtab.apply_to_paths(gains, delays_s, ghz, **WEATHER)
    air = fogtab.transfer(ghz, 0.299792458, **WEATHER)
    assert_allclose(found, [[1j * air, 0.5 * air**2, [0, 0]]])
    for bad, words in [
        ([[0, 1e-6, -1]], "normalize_delays"),
        ([[-1e-6, 1e-6, -1]], "distance"),
        ([1e-6] * 3, "axes"),
    ]:
        with pytest.raises(ValueError, match=words):
            fogtab.apply_to_paths(gains, bad, ghz)


def test_a_file_a_frame_and_the_command_give_one_report():
    path, link = (
        REFERENCE / "traps" / "two_sites.csv",
        {"distance_km": 1, "fog": "sea", "budget_db": 152},
    )
    flags = "link --frequency 300GHz --distance 1km --fog sea --budget 152dB --format json --column station=origin --station A --weather"
    expected = json.loads(subprocess.check_output([os.environ["FOGTAB"], *flags.split(), path]))
    frame = pd.read_csv(path, parse_dates=["time"])
    for record in (
        path,
        frame,
        frame.set_index("time"),
        frame.convert_dtypes(),
        frame.to_dict("list"),
        frame.to_xarray().drop_vars("index"),
    ):
        assert (
            fogtab.availability(record, 300, columns={"station": "origin"}, station="A", **link)
            == expected
        )
    with pytest.raises(ValueError, match="times repeat"):
        fogtab.availability(frame, frequency_ghz=300, **link)
    holes = pd.DataFrame({"visibility_m": [100, None, 9000]})
    assert fogtab.availability(holes, 300, **link)["rows_skipped"] == 1


def test_a_list_of_files_is_joined():
    files = [REFERENCE / "records" / f"dwd_split.{kind}.txt" for kind in ("vv", "tu")]
    found = fogtab.availability(files, 300, distance_km=1, fog="advection", budget_db=155)
    assert found["availability_percent"] == 37.5 and not found["air_is_assumed"]
