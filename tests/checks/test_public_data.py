"""Other people's data, which is not in this repository. FOGTAB_PUBLIC_DATA names its folder."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

DEFAULT = Path(__file__).parents[3] / "shared" / "public"
PUBLIC = Path(os.environ.get("FOGTAB_PUBLIC_DATA", DEFAULT))
pytestmark = pytest.mark.skipif(not PUBLIC.is_dir(), reason=f"there is no public data in {PUBLIC}")
LINK = "link --distance 1km --fog advection"


def test_all_of_wiscombes_cases(fogtab):
    for row in pd.read_csv(PUBLIC / "mie_wiscombe.csv").itertuples():
        found = fogtab.json(f"mie --n {row.n} --k {row.k} --x {row.x}")
        # Bohren and Huffman print one digit fewer.
        last = 1e-6 if row.source == "MIEV0" else 2e-6
        for key, tolerance in {"qext": last, "qsca": last, "qback": 1e-5, "g": 1e-5}.items():
            assert found[key] / getattr(row, key) == pytest.approx(1, abs=tolerance), (row, key)


def test_all_of_the_itus_validation_rows(fogtab, tmp_path):
    # The built-in tables start at 10 GHz, and the gas model at 1 GHz.
    spec, table = tmp_path / "low.toml", tmp_path / "low.fogtab"
    spec.write_text('frequency = { from = "1 GHz", to = "350 GHz" }\nvisibility = "1 km"')
    assert fogtab.run("generate", spec, "-o", table).returncode == 0
    rows = pd.read_csv(PUBLIC / "itu_p676_13_validation.csv", skiprows=[1])
    assert len(rows) == 350
    for row in rows.itertuples():
        # The rows give dry pressure and vapour density; ITU-R P.453 turns them into humidity.
        vapour, t = row.rho * row.T / 216.7, row.T - 273.15
        total = row.P + vapour
        enhancement = 1 + 1e-4 * (7.2 + total * (0.0320 + 5.9e-6 * t * t))
        saturation = enhancement * 6.1121 * np.exp((18.678 - t / 234.5) * t / (t + 257.14))
        air = f"--temperature {t} --pressure {total} --humidity {100 * vapour / saturation}"
        found = fogtab.json(f"{LINK} --visibility 1km --frequency {row.f}GHz {air} --table", table)
        assert found["gas_db"] == pytest.approx(row.gamma, rel=1e-9)


def test_montreal_in_2012(fogtab):
    record = PUBLIC / "weather" / "eccc_montreal_2012.csv"
    radio = fogtab.json(f"{LINK} --frequency 300GHz --budget 155dB --weather", record)
    assert radio["rows_used"] == 8784 and round(radio["worst_fog_db"], 3) == 1.507
    assert round(radio["worst_total_db"], 2) == 158.08
    assert round(radio["availability_percent"], 2) == 99.60
    laser = fogtab.json(f"{LINK} --wavelength 1550nm --gas 0dB/km --budget 228dB --weather", record)
    assert round(laser["worst_fog_db"], 1) == 71.3
    assert round(laser["availability_percent"], 2) == 99.87


@pytest.mark.parametrize(
    ("name", "unit", "km"), [("imperial", "mi", 1.609344), ("metric", "km", 1)]
)
def test_noaas_two_files_against_pandas(fogtab, tmp_path, name, unit, km):
    record, out = PUBLIC / "weather" / f"noaa_lcd_{name}.csv", tmp_path / "rows.csv"
    found = fogtab.json(f"{LINK} --frequency 300GHz --budget 147dB --rows {out} --weather", record)
    given = pd.read_csv(record, dtype=str).dropna(subset="HourlyVisibility")
    rows = pd.read_csv(out)
    assert found["columns"]["visibility"]["unit"] == unit
    assert np.allclose(
        rows.visibility_km, given.HourlyVisibility.str.rstrip("V").astype(float) * km
    )
    gaps = pd.to_datetime(given.DATE).diff().shift(-1).dt.total_seconds()
    weights = gaps.clip(upper=10800).fillna(3600).to_numpy()
    share = 100 * weights / weights.sum()
    assert found["availability_percent"] == pytest.approx(share[rows.total_db <= 147].sum())
    for level in found["exceeded"]:
        allowed = [
            db for db in rows.total_db if share[rows.total_db > db].sum() <= level["percent"]
        ]
        assert level["total_db"] == pytest.approx(min(allowed), rel=1e-12)
