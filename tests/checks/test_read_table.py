"""An HDF5 table explains itself, and examples/read_table.py follows the explanation."""

import io
import os
import runpy
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "read_table.py"
TABLES = Path(os.environ["FOGTAB_TABLES"])
example = runpy.run_path(str(EXAMPLE))
text = example["text"]
D_BAND = (ROOT / "examples" / "firmware" / "d_band.toml").read_text()
SPECS = {
    "two nodes": D_BAND.replace("1e-3", "0.2"),
    "a few nodes": D_BAND,
    "by radius": "effective_radius = { from = '1 um', to = '90 um' }\nfrequency = '1 THz'",
}


@pytest.mark.parametrize("name", ["thz.h5", "thz-libhdf5.h5", "optical", "paper", *SPECS])
def test_the_example_matches_fogtab(fogtab, tmp_path, name):
    path = TABLES / name if name.endswith(".h5") else tmp_path / "table.h5"
    if name in SPECS:
        (tmp_path / "spec.toml").write_text(SPECS[name])
        assert fogtab.run("generate", tmp_path / "spec.toml", "-o", path).returncode == 0
    elif not path.exists():
        assert fogtab.run("export", name, "-o", path).returncode == 0
    random = np.random.default_rng(1)

    def sample(axis):
        nodes = axis[:]
        if text(axis.attrs["spacing"]) in ("listed", "any"):
            return random.choice(nodes, 60)
        places = [0, len(nodes) - 1, *random.uniform(0, len(nodes) - 1, 58)]
        return np.interp(places, np.arange(len(nodes)), nodes)

    with h5py.File(path) as table:
        points = pd.DataFrame(
            {
                "frequency_ghz": 299792.458 / sample(table["wavelength"]),
                "visibility_km": sample(table["visibility"]),
                "fog": random.choice([text(fog) for fog in table["fog"]], 60),
                "temperature_c": sample(table["temperature"]),
            }
        )
        found = [example["attenuation_db_per_km"](table, *row) for row in points.to_numpy()]
    points.to_csv(tmp_path / "points.csv", index=False)
    printed = fogtab.run("query", "--table", path, "--input", tmp_path / "points.csv").stdout
    # It is the same spline, so only fogtab's single precision separates the two.
    expected = pd.read_csv(io.StringIO(printed)).attenuation_db_per_km
    np.testing.assert_allclose(found, expected, rtol=2e-5)


def test_the_example_runs_as_a_program_and_does_not_extrapolate():
    def run(*point):
        command = [sys.executable, EXAMPLE, TABLES / "thz.h5", *map(str, point)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    row = pd.read_csv(ROOT / "tests" / "reference" / "thz.csv").iloc[-1]
    printed = run(row.frequency_ghz, row.visibility_km, row.fog, row.temperature_c).stdout
    assert float(printed.split()[0]) == pytest.approx(row.attenuation_db_per_km, rel=1e-3)
    outside = run(5, 0.1, "advection", 10)
    assert outside.returncode == 1 and "does not cover a wavelength" in outside.stderr


@pytest.mark.parametrize(("name", "second_axis"), [("thz", "visibility"), ("rain", "rain")])
def test_the_attributes_explain_the_table(name, second_axis):
    with h5py.File(TABLES / f"{name}.h5") as table:
        assert f"log(wavelength), log({second_axis})" in text(table.attrs["interpolation"])
        assert "n + ik" in text(table.attrs["refractive_index_convention"])
        assert "Ellison (2007)" in text(table.attrs["water_model"])
        assert "Zhang, Wang and Ma" in text(table.attrs["references"])
        axes = [axis[0] for axis in table["attenuation"].dims if "spacing" in axis[0].attrs]
        transformed = ["log(wavelength)", f"log({second_axis})", "temperature"]
        assert [text(axis.attrs["interpolated_as"]) for axis in axes] == transformed
        quantities = [dataset for dataset in table.values() if dataset.ndim == 4]
        assert len(quantities) >= 2
        assert all({"definition", "interpolated_as"} <= {*each.attrs} for each in quantities)


def test_the_attributes_leave_the_content_hash_of_a_released_file_as_it_was(fogtab, tmp_path):
    released = ROOT / "tests" / "frozen" / "small-v1.h5"
    assert fogtab.run("export", released, "-o", tmp_path / "new.h5").returncode == 0
    with h5py.File(released) as old, h5py.File(tmp_path / "new.h5") as new:
        assert "interpolation" in new.attrs.keys() - old.attrs.keys()
        assert text(new.attrs["content_sha256"]) == text(old.attrs["content_sha256"])
        assert new.attrs["format_version"] == old.attrs["format_version"] == 1
