"""Measured droplets, which are not in this repository, against miepython's figures for them."""

import re
from pathlib import Path

import pandas as pd
import pytest
import real_droplets
from conftest import PUBLIC, needs_public_data
from numpy.testing import assert_allclose

pytestmark = needs_public_data
SERIES, BINS = PUBLIC / "droplets" / "vocals.csv", "diameter_um:dN/dlogD_per_cm3"


@pytest.fixture(scope="module")
def truth():
    return real_droplets.mie(SERIES, BINS)


def test_a_flight_through_cloud_matches_miepython(truth):
    expected = pd.read_csv(PUBLIC.parent / "reference" / "droplets.csv")
    for (wave, found), column in zip(truth.items(), expected.columns[3:], strict=True):
        assert list(found.second) == list(expected.second)
        assert_allclose(found.lwc_g_m3, expected.lwc_g_m3, rtol=1e-4)
        # Clear water has a ripple in every bin, which the last digit of a radius moves.
        assert_allclose(found.visibility_km, expected.visibility_m / 1e3, rtol=0.02)
        tolerance = 0.02 if wave == "1550 nm" else 3e-3
        assert_allclose(found.attenuation_db_per_km, expected[column], rtol=tolerance)


def test_the_flights_own_fog_is_the_line_through_miepythons_figures(truth, fogtab, tmp_path):
    truth["300 GHz"].to_csv(rows := tmp_path / "rows.csv", index=False)
    found = fogtab.json("fit", rows)
    assert_allclose(
        [found["lwc_at_1km_g_m3"], found["lwc_exponent"]], [0.008093, -1.1642], rtol=0.01
    )


def test_the_manual_shows_what_is_measured(truth):
    manual = (Path(__file__).parents[2] / "docs" / "validation.md").read_text()
    for line in real_droplets.table(real_droplets.ratios(truth)).splitlines()[2:]:
        label = line[: line.index("|", 1) + 1]
        shown = next(row for row in manual.splitlines() if row.startswith(label))
        found, stated = (list(map(float, re.findall(r"\d+\.\d\d", row))) for row in (line, shown))
        assert_allclose(stated, found, atol=0.011, err_msg=label)
