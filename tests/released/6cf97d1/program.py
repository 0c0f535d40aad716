"""Measured droplets, fits and slant paths in Python, as released."""

import json
import tempfile
from pathlib import Path

import fogtab
import numpy as np

FILES = json.loads((Path(__file__).parent / "commands.json").read_text())["files"]
SPECTRUM = ([2, 5, 10, 20], [120, 45, 12, 1.5])
LOSS = {"visibility_km": 0.08, "measured_db_per_km": 3.2}


def near(found, released):
    np.testing.assert_allclose(found, released, rtol=1e-3)


def raises(kind, call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except kind:
        return
    raise AssertionError((kind, keywords))


near(fogtab.attenuation(300, 0.08, lwc_g_m3=0.2, contrast_percent=5), 2.9916)
near(fogtab.attenuation(300, fog="inland", lwc_g_m3=0.2), 2.9771)
near(fogtab.attenuation(1000, measured_frequency_ghz=300, **LOSS), 9.140)
near(fogtab.quantities(1000, lwc_g_m3=0.3)["attenuation_low_db_per_km"], 12.2745)
near(fogtab.exact(300, spectrum=SPECTRUM, temperature_c=4)["attenuation_db_per_km"], 1.8385)

link = fogtab.link(300, distance_km=1, lwc_g_m3=0.2, effective_radius_um=8, dew_point_c=8)
near([link["gas_db"], link["fog_db"], link["effective_radius_um"]], [6.1545, 2.9916, 8])
link = fogtab.link(300, distance_km=1, lwc_g_m3=0.2, vapour_g_m3=7.5, contrast_percent=2)
near([link["gas_db"], link["fog_low_db"], link["fog_high_db"]], [5.5211, 2.9703, 3.1398])
assert (link["fog_low"], link["fog_high"]) == ("", "")
near(fogtab.link(300, distance_km=1, measured_wavelength_um=999.308, **LOSS)["lwc_g_m3"], 0.21452)
near(fogtab.link(300, distance_km=1, spectrum=SPECTRUM)["fog_db"], 1.9308)
models = fogtab.link([300, 3400, 193414, 789000], distance_km=0.01, rain_mm_h=5)
assert list(models["gas_model"]) == ["p676", "water-lines", "lowtran7", "rayleigh"]
assert list(models["rain_model"]) == ["p838", "weibull", "weibull", "weibull"]

band = fogtab.Band([300], gas_db_per_km=0, lwc_g_m3=0.2, effective_radius_um=8)
near(band.loss_db(1), [2.9916])
band.set_weather(lwc_g_m3=None, effective_radius_um=None, measured_frequency_ghz=300, **LOSS)
near(band.loss_db(1), [3.2])
near(fogtab.Band(300, gas_db_per_km=0, spectrum=SPECTRUM).loss_db(1), 1.9308)

fog = {"visibility_km": 0.1, "fog": "sea", "fog_top_km": 0.2, "rain_mm_h": 5}
clouds = ["1km..1.5km:0.3g/m3", (2, 2.2, 0.1, 8)]
up = fogtab.link(140, elevation_deg=30, height_km=20, clouds=clouds, **fog)
released = {
    "distance_m": 39839.9,
    "elevation_deg": 30,
    "height_km": 20,
    "gas_db": 4.4027,
    "fog_db": 1.1453,
    "rain_db": 18.579,
    "rain_top_km": 2.0841,
    "cloud_db": 2.3067,
    "cloud_low_db": 2.2771,
    "cloud_high_db": 2.3067,
}
near([up[key] for key in released], list(released.values()))
rain = {"rain_mm_h": 5, "rain_top_km": 2, "rain_model": "weibull"}
up = fogtab.link(140, elevation_deg=10.2, distance_km=5, ground_km=1.6, **rain)
near([up["height_km"], up["total_db"]], [0.88678, 173.628])

with tempfile.TemporaryDirectory() as scratch:
    paths = {name: Path(scratch, name) for name in FILES}
    for name, text in FILES.items():
        paths[name].write_text(text)
    series = fogtab.exact(
        300, spectrum=paths["series.csv"], bins="diameter_um:concentration_per_cm3"
    )
    near(series["attenuation_db_per_km"], [0, 1.9308])
    assert list(series["time"]) == ["05:00", "05:01"]
    site = fogtab.fit(paths["pier.csv"], name="pier", contrast_percent=5)
    near([site["lwc_at_1km_g_m3"], site["lwc_exponent"]], [0.01105, -1.2679])
    assert (site["name"], site["measured"], site["rows_used"]) == ("pier", "lwc_g_m3", 20)
    assert fogtab.generate(site["spec"]).fogs == ["pier", "pier-low", "pier-high"]
    site = fogtab.fit(paths["losses.csv"], frequency_ghz=300, temperature_c=5)
    near(site["lwc_exponent"], -1.2659)
    assert site["measured"] == "attenuation_db_per_km"
    joined = [paths["sight.csv"], paths["air.csv"]]
    found = fogtab.availability(joined, 300, distance_km=1, fog="any", budget_db=152)
    assert (found["provider"], found["gas_model"], found["rows_lwc"]) == ("plain", "p676", 4)
    near(found["worst_fog_db"], 5.8273)

raises(TypeError, fogtab.link, 300)
raises(TypeError, fogtab.link, distance_km=1)
raises(TypeError, fogtab.link, 300, distance_km=1, wavelength_um=1000)
raises(TypeError, fogtab.link, 300, distance_km=1, **LOSS)
raises(TypeError, fogtab.link, 300, distance_km=1, table=3)
raises(TypeError, fogtab.Band, 300, budget_db=100)
raises(TypeError, fogtab.exact, 300, 0.1, "sea", bins="diameter_um:concentration_per_cm3")
raises(ValueError, fogtab.link, 300, distance_km=1, lwc_g_m3=200)
raises(ValueError, fogtab.link, 300, distance_km=1, budget_db=100, power_dbm=0)
raises(ValueError, fogtab.link, 300, elevation_deg=30)
raises(ValueError, fogtab.link, 300, distance_km=1, tx_gain_dbi=0)
raises(FileNotFoundError, fogtab.fit, "absent.csv")
