"""Every public name and argument of the Python package, as released."""

import math
import tempfile
from pathlib import Path

import fogtab
import numpy as np


def near(found, released):
    np.testing.assert_allclose(found, released, rtol=1e-3)


assert fogtab.__version__
near(fogtab.attenuation(300, 0.1, "sea", 10), 6.456)
assert type(fogtab.attenuation(frequency_ghz=300, visibility_km=0.1, fog="sea")) is float
found = fogtab.attenuation(wavelength_um=[[1.55]], visibility_km=[0.1], fog=["inland"])
assert type(found) is np.ndarray and found.shape == (1, 1)
near(found, 206.2)
near(fogtab.attenuation(300, lwc_g_m3=0.2, effective_radius_um=8, temperature_c=10), 2.992)
near(fogtab.attenuation(300, 0.1 / 1.3059, "sea", contrast_percent=5, table=None), 6.456)
assert math.isnan(fogtab.attenuation(5, 1, "sea", out_of_range="nan"))
assert fogtab.attenuation(5, 1, "sea", out_of_range="clamp") == fogtab.attenuation(10, 1, "sea")

released = {
    "visibility_km": 0.1,
    "lwc_g_m3": 0.42,
    "effective_radius_um": 16.1,
    "attenuation_db_per_km": 6.456,
    "extinction_per_km": 1.487,
    "scattering_per_km": 0.007844,
    "absorption_per_km": 1.479,
    "backscatter_per_km_sr": 0.0009136,
    "asymmetry": 0.01093,
    "phase_rad_per_km": 2.792,
    "beyond_fog": False,
}
for function in (fogtab.quantities, fogtab.exact):
    found = function(300, 0.1, "sea", 10, contrast_percent=2, table=None, out_of_range="error")
    near([found[key] for key in released], list(released.values()))
spectrum = ([2, 5, 10, 20], [120, 45, 12, 1.5])
near(fogtab.exact(300, spectrum=spectrum, water="ellison-tkc")["attenuation_db_per_km"], 1.931)

air = {"temperature_c": 10, "humidity_percent": 100, "pressure_hpa": 1013.25}
near(fogtab.gas_attenuation(300, **air), 7.204)
near(fogtab.free_space_loss(wavelength_um=999.308, distance_km=1), 141.99)
stretch = fogtab.Stretch(length_km=0.5, visibility_km=0.1, fog="sea", temperature_c=10)
near(fogtab.fog_loss(300, stretches=[stretch, (0.5, 0.1, "sea")], table=None), 6.456)
found = fogtab.link(300, distance_km=1, visibility_km=0.1, fog="sea", budget_db=155, **air)
keys = ["free_space_db", "gas_db", "fog_db", "total_db", "margin_db", "max_range_m"]
near([found[key] for key in keys], [141.99, 7.204, 6.456, 155.65, -0.6509, 971])
found = fogtab.link(
    wavelength_um=1.55, distance_km=[1], visibility_km=0.1, fog=["inland"], gas_db_per_km=2
)
near(found["gas_db"] + found["fog_db"], [208.2])
assert "margin_db" not in found

with tempfile.TemporaryDirectory() as folder:
    fogtab.generate("paper").save(Path(folder) / "paper.h5")
    table = fogtab.Table(Path(folder) / "paper.h5")
near(fogtab.attenuation(wavelength_um=30, visibility_km=0.1, fog="sea", table=table), 214.96)
assert table.fogs == ["advection", "radiation"] and table.ranges["visibility_km"] == (0.01, 10)
assert table.measured_errors["attenuation"] < table.tolerance and "paper" in table.spec

for call, kind in [
    (lambda: fogtab.attenuation(300, 500, "sea"), ValueError),
    (lambda: fogtab.attenuation(300, "0.1", "sea"), TypeError),
    (lambda: fogtab.gas_attenuation(3000), ValueError),
    (lambda: fogtab.link(0.5, distance_km=1), ValueError),
    (lambda: fogtab.Table("missing.h5"), FileNotFoundError),
]:
    try:
        call()
    except kind:
        continue
    raise AssertionError(f"no {kind.__name__}")
print("python: the released program runs")
