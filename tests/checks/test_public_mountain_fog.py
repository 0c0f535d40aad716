"""Fog on Whiteface Mountain, which is not in this repository, against docs/validation.md."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import real_droplets
from conftest import PUBLIC, needs_public_data
from numpy.testing import assert_allclose

pytestmark = needs_public_data
FILE = PUBLIC / "droplets" / "whiteface.csv"
MANUAL = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
SECTION = MANUAL.split("### Mountain fog")[1].split("\n#")[0]
CARRIERS = ["--frequency=300GHz", "--frequency=1THz", "--wavelength=10.6um"]


@pytest.fixture(scope="module")
def rows():
    return pd.read_csv(FILE, parse_dates=["time"])


def query(rows, *flags):
    return real_droplets.fogtab("query", *flags, "--input=-", rows=rows)


@pytest.fixture(scope="module")
def from_both_measurements(rows):
    measured = rows[["visibility_m", "lwc_g_m3"]]
    return {carrier: query(measured, carrier).attenuation_db_per_km for carrier in CARRIERS}


@pytest.mark.parametrize("fog", ["advection", "radiation", "any"])
def test_visibility_alone_has_the_stated_error(rows, from_both_measurements, fog):
    found = []
    for carrier, reference in from_both_measurements.items():
        predicted = query(rows[["visibility_m"]], carrier, f"--fog={fog}").attenuation_db_per_km
        found += list((predicted / reference).quantile([0.5, 0.05, 0.95]))
    line = next(line for line in SECTION.splitlines() if line.startswith(f"| `{fog}`"))
    assert_allclose(list(map(float, re.findall(r"\d+\.\d+", line))), found, rtol=5e-3, atol=0.006)


def test_the_range_of_fog_types_holds_the_stated_share(rows, from_both_measurements):
    shares = []
    for carrier, reference in from_both_measurements.items():
        ends = query(rows[["visibility_m"]], carrier, "--fog=any")
        is_inside = reference.between(
            ends.attenuation_low_db_per_km, ends.attenuation_high_db_per_km
        )
        shares.append(100 * is_inside.mean())
        assert (reference < ends.attenuation_low_db_per_km).mean() < 0.005
    assert f"{min(shares):.0f} to {max(shares):.0f} %" in SECTION


def test_the_fit_is_numpys_and_has_the_stated_error(rows, fogtab):
    fit = fogtab.json("fit", FILE)
    exponent, log_lwc = np.polyfit(np.log(rows.visibility_m / 1e3), np.log(rows.lwc_g_m3), 1)
    assert_allclose([fit["lwc_at_1km_g_m3"], fit["lwc_exponent"]], [np.exp(log_lwc), exponent])
    assert f"W = {np.exp(log_lwc):.4f} V^{exponent:.3f}" in SECTION
    assert "{median:.2f} ({low:.2f}–{high:.2f})".format(**fit["on_rows_left_out"]) in SECTION


def test_one_summers_fit_predicts_the_others_as_stated(rows, fogtab, tmp_path):
    medians, shares = [], []
    for year, summer in rows.groupby(rows.time.dt.year):
        summer.to_csv(path := tmp_path / f"{year}.csv", index=False)
        fit, others = fogtab.json("fit", path), rows.drop(summer.index)
        lwc_at_1km = others.lwc_g_m3 / (others.visibility_m / 1e3) ** fit["lwc_exponent"]
        medians.append((fit["lwc_at_1km_g_m3"] / lwc_at_1km).median())
        is_inside = lwc_at_1km.between(fit["lwc_at_1km_low_g_m3"], fit["lwc_at_1km_high_g_m3"])
        shares.append(100 * is_inside.mean())
    assert len(medians) == 8
    assert f"{min(medians):.2f} to {max(medians):.2f}" in SECTION
    assert f"{min(shares):.0f} to {max(shares):.0f} %" in SECTION
