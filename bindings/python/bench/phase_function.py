"""`make bench-python`: the phase function at 181 angles, against miepython with its compiler on."""

import os

os.environ["MIEPYTHON_USE_JIT"] = "1"

import fogtab
import miepython  # type: ignore[import-not-found]
import numpy as np
from fog import fastest
from numpy.typing import NDArray

Floats = NDArray[np.float64]
ANGLES_DEG = np.arange(181.0)
COSINES = np.cos(np.radians(ANGLES_DEG))
#: Wavelength in µm and the refractive index of water.
BANDS = [(0.905, 1.324 + 5e-7j), (3.67, 1.36 + 0.004j), (10.6, 1.153 + 0.072j), (300, 2.1 + 0.5j)]
EFFECTIVE_RADIUS_UM = 16.0


def by_miepython(um: float, index: complex, radii_um: Floats, numbers: Floats) -> Floats:
    total, scattering = np.zeros(len(COSINES)), 0.0
    for radius, number in zip(radii_um, numbers, strict=True):
        x, area = 2 * np.pi * radius / um, number * radius**2
        s1, s2 = miepython.S1_S2(index.conjugate(), x, COSINES, norm="wiscombe")
        total += area * (abs(s1) ** 2 + abs(s2) ** 2) / (2 * np.pi * x**2)
        scattering += area * miepython.efficiencies_mx(index.conjugate(), x)[1]
    return total / scattering


def gamma_bins(count: int) -> tuple[Floats, Floats]:
    """Sample r² exp(-b r) at equal steps of radius."""
    radii_um = (np.arange(count) + 0.5) * 5 * EFFECTIVE_RADIUS_UM / count
    return radii_um, radii_um**2 * np.exp(-5 * radii_um / EFFECTIVE_RADIUS_UM)


def compare(
    name: str, um: float, index: complex, bins: tuple[Floats, Floats], is_same_bins: bool
) -> None:
    def ours() -> object:
        return fogtab.phase_function(
            ANGLES_DEG,
            wavelength_um=um,
            water=index,
            spectrum=bins if is_same_bins else None,
            lwc_g_m3=None if is_same_bins else 0.1,
            effective_radius_um=None if is_same_bins else EFFECTIVE_RADIUS_UM,
        )

    expected = by_miepython(um, index, *bins)
    np.testing.assert_allclose(np.asarray(ours()), expected, rtol=1e-5 if is_same_bins else 0.01)
    our_s, their_s = fastest([ours, lambda: by_miepython(um, index, *bins)])
    print(f"{name} at {um} µm: {our_s * 1e3:.3g} ms, miepython {their_s * 1e3:.3g} ms", end="")
    print(f": {their_s / our_s:.1f}× (target 10×)")


def fewest_bins(um: float, index: complex) -> int:
    """Return how many radii miepython needs to be within 0.1 %, or within 1 % below 5 µm."""
    converged = fogtab.phase_function(
        ANGLES_DEG,
        wavelength_um=um,
        water=index,
        lwc_g_m3=0.1,
        effective_radius_um=EFFECTIVE_RADIUS_UM,
    )
    count, limit = 8, 0.01 if um < 5 else 0.001
    while abs(by_miepython(um, index, *gamma_bins(count)) / converged - 1).max() > limit:
        count = int(1.4 * count)
    return count


def main() -> None:
    assert miepython.USE_JIT
    for um, index in BANDS:
        compare("the same 1000 radii", um, index, gamma_bins(1000), True)
    for um, index in BANDS:
        count = fewest_bins(um, index)
        compare(f"a fog, with {count} radii in miepython,", um, index, gamma_bins(count), False)
    compare("one sphere", *BANDS[0], (np.array([EFFECTIVE_RADIUS_UM]), np.ones(1)), True)


if __name__ == "__main__":
    main()
