"""Expected values come from tests/reference. FOGTAB is the path of the command to compare with."""

import doctest
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).parents[3]
ARGUMENTS = ["frequency_ghz", "visibility_km", "fog", "temperature_c"]


def reference(name):
    return pd.read_csv(ROOT / "tests" / "reference" / f"{name}.csv")


def test_pandas_columns_give_the_reference_by_table_and_by_integral():
    rows = reference("thz")
    columns = [rows[name] for name in ARGUMENTS]
    assert_allclose(fogtab.attenuation(*columns), rows.attenuation_db_per_km, rtol=1e-3)
    for function, tolerance in [(fogtab.quantities, 2e-2), (fogtab.exact, 1e-7)]:
        found = function(*columns)
        for key in set(rows.columns) - {*ARGUMENTS, "asymmetry", "phase_rad_per_km"}:
            assert_allclose(found[key], rows[key], rtol=tolerance)
        assert_array_equal(found["beyond_fog"], rows.visibility_km > 1)


def test_scalars_give_the_same_float_as_the_command_line():
    flags = "query --frequency 312.5GHz --visibility 0.07km --fog inland --format json"
    expected = json.loads(subprocess.check_output([os.environ["FOGTAB"], *flags.split()]))
    for frequency in (312.5, np.float32(312.5), np.array(312.5)):
        found = fogtab.attenuation(frequency_ghz=frequency, visibility_km=0.07, fog="Inland")
        assert type(found) is float and found == expected["attenuation_db_per_km"]
    assert fogtab.quantities(312.5, 0.07, "inland").items() <= expected.items()


@pytest.mark.parametrize("dtype", ["u2", "i8", "f2", "f4", ">f8", np.longdouble, object])
def test_any_real_dtype_and_stride_broadcasts(dtype):
    frequencies = np.arange(100, 900, 100).astype(dtype)[::-2, None]
    visibilities = np.asfortranarray([[0.05, 0.5, 5.0]])
    found = fogtab.attenuation(frequencies, visibilities, ["sea", "inland", "sea"], [[[0]], [[20]]])
    assert found.shape == (2, 4, 3) and found.dtype == np.float64
    assert found[1, 2, 1] == fogtab.attenuation(400, 0.5, "inland", 20)


def test_unaligned_empty_and_masked_arrays():
    packed = np.array([(0, 300.0), (0, 400.0)], dtype="u1,f8")["f1"]
    assert fogtab.attenuation(packed, 0.1, "sea")[1] == fogtab.attenuation(400, 0.1, "sea")
    assert fogtab.attenuation([], 0.1, "sea").shape == (0,)
    assert fogtab.quantities(np.empty((0, 3)), 0.1, "sea")["asymmetry"].shape == (0, 3)
    for gappy in (np.ma.array([0.1, 0.2], mask=[0, 1]), pd.Series([0.1, None], dtype="Float64")):
        found = fogtab.attenuation(300, gappy, "sea", out_of_range="nan")
        assert_array_equal(np.isnan(found), [False, True])


def test_one_array_spans_both_tables():
    rows = reference("optical")
    waves = np.append(1000, rows.wavelength_um)
    visibilities, fogs = np.append(1, rows.visibility_km), ["sea", *rows.fog]
    found = fogtab.attenuation(wavelength_um=waves, visibility_km=visibilities, fog=fogs)
    assert_allclose(found[1:], rows.attenuation_db_per_km, rtol=2e-3)


def test_droplet_parameters_size_distributions_and_shettle_fenn_fogs():
    rows = reference("microphysics")
    droplets = {"lwc_g_m3": rows.lwc_g_m3, "effective_radius_um": rows.effective_radius_um}
    found = fogtab.attenuation(rows.frequency_ghz, **droplets)
    assert_allclose(found, rows.attenuation_db_per_km, rtol=1e-3)
    rows = reference("shettle_fenn")
    names = [f"shettle-fenn-{model}" for model in rows.model]
    found = fogtab.attenuation(rows.frequency_ghz, fog=names)
    assert_allclose(found, rows.attenuation_db_per_km, rtol=1e-3)
    # spheres.csv: 15 µm at 30 µm.
    found = fogtab.exact(wavelength_um=30, spectrum=([15], [2]), water=1.551 + 0.328j)
    assert_allclose(found["extinction_per_km"], 2.81436975309 * np.pi * 225 * 2e-3, rtol=1e-9)


def test_out_of_range_names_the_axis_the_value_and_the_limits():
    with pytest.raises(ValueError, match=r"visibility 500 km .* 0.01 to 100 km \(at flat index 1"):
        fogtab.attenuation(300, [1, 500], "sea")
    with pytest.raises(ValueError, match="frequency 5 GHz .* 10 to 15000 GHz"):
        fogtab.attenuation(5, 1, "sea")
    clamped = fogtab.attenuation([5, 300], [0, 500], "sea", out_of_range="clamp")
    assert_array_equal(clamped, fogtab.attenuation([10, 300], [0.01, 100], "sea"))
    assert np.isnan(fogtab.attenuation(5, 1, "sea", out_of_range="nan"))


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"fog": "advektion", "out_of_range": "nan"}, ValueError, "did you mean `advection`"),
        ({"fog": None}, ValueError, "fog is needed"),
        ({"fog": ["sea", None]}, TypeError, "fog must be a name"),
        ({"fog": [f"fog{number}" for number in range(20)]}, ValueError, "unknown fog"),
        ({"wavelength_um": 1000}, TypeError, "exactly one"),
        ({"visibility_km": "0.1"}, TypeError, "real numbers"),
        ({"visibility_km": [1j]}, TypeError, "real numbers"),
        ({"visibility_km": np.nan, "out_of_range": "clamp"}, ValueError, "NaN"),
        ({"visibility_km": [1, 2], "temperature_c": [1, 2, 3]}, ValueError, "broadcast"),
        ({"out_of_range": "wrap"}, ValueError, "'clamp'"),
        ({"contrast_percent": 3}, ValueError, "2 or 5"),
    ],
)
def test_bad_arguments_name_their_cause(change, error, words):
    with pytest.raises(error, match=words):
        fogtab.attenuation(**{"frequency_ghz": 300, "visibility_km": 0.1, "fog": "sea", **change})


def test_a_table_is_generated_saved_and_opened(tmp_path):
    fogtab.generate("paper").save(tmp_path / "paper.h5")
    table = fogtab.Table(tmp_path / "paper.h5")
    waves = {"wavelength_um": [30, 100, 300, 500]}
    found = fogtab.attenuation(**waves, visibility_km=0.1, fog="sea", table=table)
    assert_allclose(found, [214.9, 149.3, 23.2, 12.4], atol=0.1)
    assert table.fogs == ["advection", "radiation"] and table.ranges["visibility_km"] == (0.01, 10)
    assert table.measured_errors["attenuation"] < table.tolerance
    assert fogtab.generate(table.spec).spec == table.spec
    with pytest.raises(FileNotFoundError):
        fogtab.Table(tmp_path / "gone.h5")
    with pytest.raises(ValueError, match="did you mean `tolerance`"):
        fogtab.generate("tolerence = 1")


def test_links_match_the_reference():
    rows = reference("link")
    names = [*ARGUMENTS, "humidity_percent", "pressure_hpa"]
    km, total = rows.distance_m / 1e3, rows.free_space_db + rows.gas_db + rows.fog_db
    found = fogtab.link(**{name: rows[name] for name in names}, distance_km=km, budget_db=total)
    assert_allclose(found["gas_db"], rows.gas_db, rtol=1e-5)
    assert_allclose(found["max_range_m"], rows.distance_m, rtol=1e-3)
    assert_allclose(fogtab.free_space_loss(rows.frequency_ghz, distance_km=km), rows.free_space_db)
    path = [fogtab.Stretch(2, 0.05, "sea", 28), (0.34, 0.05, "sea", 28)]
    assert_allclose(fogtab.fog_loss(180.54, stretches=path), rows.fog_db[0], rtol=1e-3)
    with pytest.raises(ValueError, match="no gas model"):
        fogtab.link(0.5, distance_km=1)


def test_a_batch_releases_the_gil(monkeypatch):
    """With thread switching off, the other thread runs only if the Rust code releases the GIL."""
    native, go, seen = fogtab._native.attenuation, threading.Event(), []
    other = threading.Thread(target=lambda: (go.wait(), seen.append("other")))

    def watched(query):
        go.set()
        for _ in range(200):
            found = native(query)
            if seen:
                break
        seen.append("batch")
        return found

    monkeypatch.setattr(fogtab._native, "attenuation", watched)
    interval = sys.getswitchinterval()
    other.start()
    sys.setswitchinterval(1000)
    try:
        fogtab.attenuation(np.full(1_000_000, 300.0), 0.1, "sea")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert seen == ["other", "batch"]


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert page.attempted > 5 and not page.failed and not doctest.testmod(fogtab).failed
    page = doctest.testfile(str(ROOT / "docs" / "link-table.md"), module_relative=False)
    assert page.attempted and not page.failed
