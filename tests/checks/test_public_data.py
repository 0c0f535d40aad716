"""Other people's data, which is not in this repository. FOGTAB_PUBLIC_DATA names its folder."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import PUBLIC, needs_public_data

pytestmark = needs_public_data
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
        assert found["gas_db"] == pytest.approx(row.gamma, rel=5e-6)


@pytest.mark.parametrize("continuum", ["lowtran7", "mt_ckd"])
def test_hitrans_lines_with_each_continuum(fogtab, continuum):
    gas, reference = PUBLIC / "gas", Path(__file__).parents[1] / "reference" / "line_list.csv"
    more = ["--continuum", gas / "absco-ref_wv-mt-ckd.nc"] if continuum == "mt_ckd" else []
    for row in pd.read_csv(reference).itertuples():
        air = f"--temperature {row.temperature_c} --humidity {row.humidity_percent} --pressure {row.pressure_hpa}"
        found = fogtab.json(
            f"link --distance 1km --frequency {row.frequency_ghz}GHz {air} --lines",
            gas / "air_to_10thz.par",
            *more,
        )
        assert found["gas_db"] == pytest.approx(getattr(row, f"{continuum}_db_per_km"), rel=2e-5)


def test_a_thinned_list_parses_and_is_refused(fogtab):
    done = fogtab.run(
        *["link", "--distance", "1km", "--frequency", "5THz", "--lines"],
        PUBLIC / "gas" / "h2o_thinned.par",
    )
    assert done.returncode == 2 and "lacks the strong water vapour lines" in done.stderr


def test_hale_and_querrys_water_as_refractiveindex_info_serves_it(fogtab, tmp_path):
    record = PUBLIC / "index" / "hale.yml"
    lines = [line.split() for line in record.read_text(encoding="utf-8").splitlines()]
    rows = [cells for cells in lines if len(cells) == 3 and cells[0][0].isdigit()]
    assert len(rows) == 169
    export = tmp_path / "Hale.csv"
    blocks = [[f"{row[0]},{row[column]}" for row in rows] for column in (1, 2)]
    export.write_text("\n".join(["wl,n", *blocks[0], "", "wl,k", *blocks[1]]))
    for um, n, k in rows[::28]:
        query = f"query --wavelength {um}um --lwc 0.1 --effective-radius 2um --water"
        expected = fogtab.json(f"{query} {n}+{k}i")["absorption_per_km"]
        for path in (record, export):
            assert fogtab.json(query, path)["absorption_per_km"] == pytest.approx(expected)
