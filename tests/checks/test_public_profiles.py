"""Real radiosondes and model columns, against a sum over 4000 layers."""

from pathlib import Path

import pandas as pd
import pytest
from conftest import PUBLIC, needs_public_data

pytestmark = needs_public_data
PROFILES = PUBLIC / "profiles"


def test_slant_paths_match_the_reference(fogtab, tmp_path):
    rows = pd.read_csv(Path(__file__).parents[1] / "reference" / "profiles.csv")
    for row in rows.itertuples():
        path = PROFILES / row.profile
        if row.cloud_db:
            # The reference has an effective radius of 10 µm.
            sized = pd.read_csv(path).assign(effective_radius_um=10)
            sized.to_csv(path := tmp_path / "sized.csv", index=False)
        found = fogtab.json(
            f"link --frequency {row.frequency_ghz}GHz --elevation {row.elevation_deg}deg"
            f" --height {row.height_km}km --profile",
            path,
        )
        assert found["gas_db"] == pytest.approx(row.gas_db, rel=2e-3), row
        assert found["cloud_db"] == pytest.approx(row.cloud_db, rel=2e-3), row
        assert found["sky_temperature_k"] == pytest.approx(row.sky_temperature_k, abs=0.2), row


@pytest.mark.parametrize(
    ("name", "ground_m", "top_m", "skipped"),
    [
        ("boise_2010.csv", 874, 32485, 0),
        ("era5_2019.csv", 100, 48564, 0),
        ("era5_2023.csv", 100, 48360, 0),
        ("norman_1999.csv", 345, 10505, 0),
        ("norman_2023.csv", 345, 34988, 0),
        ("tropical_2012.csv", 74, 20590, 1),
    ],
)
def test_every_file_is_read_as_it_is(fogtab, name, ground_m, top_m, skipped):
    path = "link --frequency 140GHz --elevation 30deg --height 550km --profile"
    found = fogtab.json(path, PROFILES / name)
    assert [found["ground_km"], found["profile_top_km"]] == [ground_m / 1e3, top_m / 1e3]
    assert found["profile_levels_skipped"] == skipped
    assert (found["cloud_db"] > 0) == name.startswith("era5")
