"""Part of `make bench-python`: `LinkTable` against interpn and ITU-Rpy, and `keys=` in `link`."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

import fogtab
import numpy as np
from fog import POINTS, fastest, interpn_lookup
from itur.models import itu676, itu838, itu840  # type: ignore[import-not-found]

GHZ = 140
#: ITU-Rpy loops in Python, so it gets only the first few points.
ITUR_POINTS = 2000

RANDOM = np.random.default_rng(1)
AIR: dict[str, Any] = {
    "temperature_c": RANDOM.uniform(-30, 40, POINTS),
    "pressure_hpa": RANDOM.uniform(600, 1100, POINTS),
    "rain_mm_h": np.maximum(RANDOM.uniform(-100, 50, POINTS), 0),
}
PERCENT = RANDOM.uniform(0, 100, POINTS)
# The Magnus formula, which need only keep the air below saturation.
VAPOUR_HPA = 0.061 * PERCENT * np.exp(17.62 * AIR["temperature_c"] / (243.1 + AIR["temperature_c"]))
BY_VISIBILITY: dict[str, Any] = {
    **AIR,
    "humidity_percent": PERCENT,
    "visibility_km": 10 ** RANDOM.uniform(-2, 2, POINTS),
    "fog": "advection",
}
BY_WATER: dict[str, Any] = {
    **AIR,
    "specific_humidity_kg_kg": 0.622 * VAPOUR_HPA / AIR["pressure_hpa"],
    "cloud_water_kg_kg": np.maximum(RANDOM.uniform(-2e-4, 6e-4, POINTS), 0),
    "droplets_per_cm3": RANDOM.uniform(20, 500, POINTS),
}


def against_interpn(table: fogtab.LinkTable) -> None:
    with tempfile.TemporaryDirectory() as folder:
        fogtab.Table("thz").save(path := Path(folder) / "thz.h5")
        single, double = interpn_lookup(np.float32, path), interpn_lookup(np.float64, path)
    point = 20 * 1498 ** RANDOM.random(POINTS), BY_VISIBILITY["visibility_km"], AIR["temperature_c"]
    by_visibility, by_water, *their_s = fastest(
        [
            lambda: table.attenuation(**BY_VISIBILITY),
            lambda: table.attenuation(**BY_WATER),
            lambda: single(*point),
            lambda: double(*point),
        ]
    )
    for name, our_s, target in [("visibility", by_visibility, 4), ("cloud water", by_water, 2)]:
        print(f"LinkTable, a million points by {name}: {our_s * 1e3:.1f} ms", end=", ")
        print(
            f"interpn {min(their_s) * 1e3:.1f} ms: {min(their_s) / our_s:.2f}× (target {target}×)"
        )
    [scalar] = fastest([lambda: table.attenuation(visibility_km=0.1, fog="advection")], 20_000)
    print(f"LinkTable, a scalar call: {scalar * 1e6:.2f} µs")


def against_itur(table: fogtab.LinkTable) -> None:
    celsius, hpa, mm_h = AIR["temperature_c"], AIR["pressure_hpa"], AIR["rain_mm_h"]
    g_m3, lwc_g_m3 = 216.7 * VAPOUR_HPA / (celsius + 273.15), 1e3 * BY_WATER["cloud_water_kg_kg"]
    few = slice(ITUR_POINTS)

    def ours() -> Any:
        return table.attenuation(**AIR, vapour_g_m3=g_m3, lwc_g_m3=lwc_g_m3, effective_radius_um=8)

    def theirs() -> Any:
        dry_hpa, kelvin = hpa[few] - VAPOUR_HPA[few], celsius[few] + 273.15
        gas = itu676.gamma_exact(GHZ, dry_hpa, g_m3[few], kelvin).value
        cloud = itu840.specific_attenuation_coefficients(GHZ, celsius[few]) * lwc_g_m3[few]
        return gas + cloud + itu838.rain_specific_attenuation(mm_h[few], GHZ, 0, 45).value

    # P.840 has another model of water, which differs most below 0 °C.
    is_warm = celsius[few] > 0
    np.testing.assert_allclose(theirs()[is_warm], ours()[few][is_warm], rtol=0.1)
    our_s, their_s = fastest([ours, theirs])
    our_ns, their_ns = 1e9 * our_s / POINTS, 1e9 * their_s / ITUR_POINTS
    print(f"LinkTable, a point: {our_ns:.1f} ns, ITU-Rpy's P.676, P.840 and P.838", end=" ")
    print(f"{their_ns:.0f} ns: {their_ns / our_ns:.0f}×")


def selected_keys() -> None:
    whole_s, total_s = fastest(
        [
            lambda: fogtab.link(GHZ, distance_km=1, **BY_VISIBILITY),
            lambda: fogtab.link(GHZ, distance_km=1, **BY_VISIBILITY, keys=["total_db"]),
        ]
    )
    print(f"link, a million points: {whole_s * 1e3:.0f} ms, for total_db alone", end=" ")
    print(f"{total_s * 1e3:.0f} ms: {total_s / whole_s:.2f} of the time (target 0.5)")


if __name__ == "__main__":
    warnings.filterwarnings("ignore", module="itur")
    prepared = fogtab.LinkTable(GHZ)
    against_interpn(prepared)
    against_itur(prepared)
    selected_keys()
