"""Part of `make bench-python`: links against am, and slant paths against ITU-Rpy and pycraf."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import am  # type: ignore[import-not-found]
import fogtab
import numpy as np
from astropy import units  # type: ignore[import-untyped]
from fog import fastest
from gas import AM_MODEL
from itur.models import itu676  # type: ignore[import-not-found]
from numpy.typing import ArrayLike
from pycraf import atm  # type: ignore[import-not-found]

POINTS = 1000
# One of the ITU validation examples, which all three packages must reproduce.
GHZ, ELEVATION_DEG, ITU_DB = 28, 30, 0.470812


def report(work: str, our_s: float, peer: str, their_s: float) -> None:
    print(f"{work}: {1e6 * our_s:.3f} µs, {peer} {1e6 * their_s:.3f} µs: {their_s / our_s:.3g}×")


def in_fixed_conditions() -> None:
    ghz = np.linspace(100, 999, POINTS)
    calls = [lambda: fogtab.link(ghz, distance_km=1), lambda: fogtab.Band(ghz)]
    our_s, band = fastest(calls, 50)
    report(
        "a frequency of `link`, in fixed conditions (target 0.2 µs)",
        our_s / POINTS,
        "Band",
        band / POINTS,
    )


def above_one_terahertz(folder: Path) -> None:
    path = folder / "air.amc"
    path.write_text(AM_MODEL.replace("f 1000 GHz 3997 GHz 3 GHz", "f 3400 GHz 3401 GHz 1 GHz"))
    celsius = np.linspace(10, 20, POINTS)

    def ours() -> float:
        found = fogtab.link(3400, distance_km=1, temperature_c=celsius, humidity_percent=60)
        return float(found["gas_db"][0])

    def theirs() -> float:
        model = am.Model(str(path), [])
        model.compute()
        return float(4.343 * model.outputs["opacity"][0])

    assert abs(ours() / theirs() - 1) < 0.25
    our_s, their_s = fastest([ours, theirs])
    report("a link at 3.4 THz, in new conditions", our_s / POINTS, "am", their_s)


def earth_space_path() -> None:
    def ours(degrees: ArrayLike, celsius: ArrayLike) -> float:
        found = fogtab.link(
            GHZ, elevation_deg=degrees, height_km=550, temperature_c=celsius, vapour_g_m3=7.5
        )
        return float(found["gas_db"][0])

    def by_itur() -> float:
        found = itu676.gaseous_attenuation_slant_path(
            GHZ, ELEVATION_DEG, 7.5, 1013.25, 288.15, mode="exact"
        )
        return float(found.value)

    def pycraf_layers() -> object:
        return atm.atm_layers([GHZ] * units.GHz, atm.profile_standard)

    def by_pycraf(layers: object) -> float:
        found = atm.atten_slant_annex1(ELEVATION_DEG * units.deg, 0 * units.m, layers)
        return float(found[0][0].value)

    celsius, degrees, cached_layers = (
        np.linspace(15, 25, POINTS),
        np.linspace(30, 90, POINTS),
        pycraf_layers(),
    )
    paths: list[Callable[[], float]] = [
        lambda: ours(ELEVATION_DEG, celsius),
        by_itur,
        lambda: by_pycraf(pycraf_layers()),
    ]
    # pycraf has an older edition of the Recommendation.
    assert all(abs(path() / ITU_DB - 1) < 0.1 for path in paths)
    our_s, itur, pycraf = fastest(paths)
    report("an Earth-space path, in new conditions", our_s / POINTS, "ITU-Rpy", itur)
    report("the same", our_s / POINTS, "pycraf", pycraf)
    our_s, pycraf = fastest([lambda: ours(degrees, 15), lambda: by_pycraf(cached_layers)], 10)
    report("an elevation of a satellite pass", our_s / POINTS, "pycraf", pycraf)


def measured_profile() -> None:
    """Both packages get the same 250 levels of P.835, as a radiosonde would report them."""
    km = np.linspace(0, 30, 250)
    standard = atm.profile_standard(km * units.km)
    hpa, vapour_hpa = standard.pressure.value, standard.pressure_water.value
    profile = {
        "height_km": km,
        "pressure_hpa": hpa,
        "temperature_k": standard.temperature.value,
        "specific_humidity_kg_kg": 0.622 * vapour_hpa / (hpa - 0.378 * vapour_hpa),
    }

    def interpolated(height: Any) -> Any:
        at = height.to_value(units.km)
        return type(standard)(
            *(np.interp(at, km, column.value) * column.unit for column in standard)
        )

    def ours(ghz: ArrayLike, degrees: ArrayLike) -> float:
        found = fogtab.link(ghz, elevation_deg=degrees, height_km=550, profile=profile)
        return float(np.ravel(found["gas_db"])[0])

    def pycraf_layers(ghz: ArrayLike) -> object:
        return atm.atm_layers(np.atleast_1d(ghz) * units.GHz, interpolated)

    def by_pycraf(layers: object) -> float:
        found = atm.atten_slant_annex1(ELEVATION_DEG * units.deg, 0 * units.m, layers)
        return float(found[0][0].value)

    ghz, degrees, cached = (
        np.linspace(GHZ, 300, 100),
        np.linspace(30, 90, POINTS),
        pycraf_layers(GHZ),
    )
    assert abs(ours(GHZ, ELEVATION_DEG) / ITU_DB - 1) < 0.01
    assert abs(by_pycraf(cached) / ITU_DB - 1) < 0.1
    our_s, pycraf = fastest([lambda: ours(GHZ, 30), lambda: by_pycraf(pycraf_layers(GHZ))])
    report("one path through a new profile of 250 levels", our_s, "pycraf", pycraf)
    our_s, pycraf = fastest([lambda: ours(ghz, 30), lambda: by_pycraf(pycraf_layers(ghz))])
    report("each of 100 frequencies in that profile", our_s / 100, "pycraf", pycraf / 100)
    our_s, pycraf = fastest([lambda: ours(GHZ, degrees), lambda: by_pycraf(cached)], 10)
    report("each elevation in that profile", our_s / POINTS, "pycraf", pycraf)


if __name__ == "__main__":
    in_fixed_conditions()
    with tempfile.TemporaryDirectory() as scratch:
        above_one_terahertz(Path(scratch))
    earth_space_path()
    measured_profile()
