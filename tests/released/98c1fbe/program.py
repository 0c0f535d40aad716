"""Links, bands and weather records in Python, as released."""

import pickle
from pathlib import Path

import fogtab
import numpy as np
import pandas as pd

TESTS = Path(__file__).parents[2]
WEATHER = {"visibility_km": 0.1, "fog": "sea", "rain_mm_h": 2, "rain_model": "p838"}
AIR = {"temperature_c": 10, "humidity_percent": 100, "pressure_hpa": 1013.25}


def near(found, released):
    np.testing.assert_allclose(found, released, rtol=1e-3)


link = fogtab.link(300, distance_km=1, budget_db=160, polarisation="circular", **WEATHER, **AIR)
released = {
    "free_space_db": 141.99,
    "spreading_db": 141.99,
    "gas_db": 7.2042,
    "fog_db": 6.4565,
    "rain_db": 2.5167,
    "total_db": 158.168,
    "margin_db": 1.8323,
    "max_range_m": 1074.6,
    "phase_rad": 16.354,
    "excess_delay_ps": 32.981,
    "noise_temperature_k": 269.35,
}
near([link[key] for key in released], list(released.values()))
assert (link["gas_model"], link["rain_model"], link["notes"]) == ("p676", "p838", "")
assert "snow" in link["left_out"]

radios = {"power_dbm": 10, "tx_gain_dbi": 45, "rx_gain_dbi": 44, "sensitivity_dbm": -110}
radar = fogtab.link(300, distance_km=0.5, visibility_km=0.1, fog="any", target_m2=2.5, **radios)
near([radar["fog_low_db"], radar["fog_high_db"]], [1.0522, 7.9168])
near(radar["received_dbm"], 99 - radar["total_db"])
assert (radar["fog_low"], radar["fog_high"]) == ("shettle-fenn-4", "shettle-fenn-1")
beam = {"wavelength_um": 1.55, "divergence_mrad": 1, "aperture_m": 0.1, "gas_db_per_km": 0.2}
distances = pd.Series([1.0], index=["pier"])
near(fogtab.link(distance_km=distances, labelled=True, **beam)["total_db"]["pier"], 20.2)

lines = fogtab.Lines(TESTS / "reference" / "lines.par", continuum=None)
near(fogtab.link(3100, distance_km=0.01, lines=lines)["gas_db"], 1018.88)
near(fogtab.gas_attenuation(3100, lines=lines), 101888)
assert lines.skipped == 2
showers = {"rain_model": "weibull", "rain_table": fogtab.Table(TESTS / "frozen" / "rain-v1.h5")}
near(fogtab.link(300, distance_km=1, rain_mm_h=25, **showers)["rain_db"], 12.27)

point = fogtab.quantities(300, 0.1, "any")
near([point["attenuation_low_db_per_km"], point["attenuation_high_db_per_km"]], [1.0522, 7.9168])
assert point["fog_low"] == "shettle-fenn-4" and point["absorption_is_rough"] is False
point = fogtab.quantities(300, 0.1, "sea")
near([point["reflectivity_dbz"], point["lidar_ratio_sr"]], [-13.95, 1627])

h = 10 ** (-16.177 / 20) * np.exp(-16.354j)
near(fogtab.transfer([300], distance_km=1, **WEATHER), [h])
band = pickle.loads(pickle.dumps(fogtab.Band(frequencies_ghz=[280, 300])))
band.set_weather(**WEATHER)
near(band.loss_db([0.5, 1])[:, 1], [8.0887, 16.177])
near(band.transfer(distance_km=1)[1], h)
assert band.notes == []
paths = fogtab.apply_to_paths(gains=[2], delays_s=[1 / 299792.458], frequencies_ghz=300, **WEATHER)
near(paths, [2 * h])

record = pd.DataFrame(
    {"sight": [9000, 50, 4000, 7000]}, pd.date_range("2025-02-08", periods=4, freq="h")
)
options = {"provider": "plain", "site": (52, 5, 3), "station": None}
found = fogtab.availability(
    record,
    300,
    distance_km=1,
    fog="sea",
    budget_db=152,
    columns={"visibility": "sight:m"},
    **options,
)
assert (found["availability_percent"], found["hours"], found["rows_used"]) == (75, 4, 4)
assert found["columns"]["visibility"] == {"name": "sight", "unit": "m"}
