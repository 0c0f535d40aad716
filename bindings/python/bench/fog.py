"""`make bench-python`: table lookups against cubic interpolation by interpn, and thread scaling."""

import os
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Sequence
from pathlib import Path

import fogtab
import h5py  # type: ignore[import-untyped]
import interpn.raw
import numpy as np
from numpy.typing import NDArray

POINTS = 1_000_000
ROUNDS = 9


def fastest(calls: Sequence[Callable[[], object]], number: int = 1) -> list[float]:
    """Return the best time of each call in seconds. The calls are interleaved."""
    times = [[timeit.timeit(call, number=number) / number for call in calls] for _ in range(ROUNDS)]
    return [min(column) for column in zip(*times, strict=True)]


def interpn_lookup(dtype: type[np.floating], path: Path) -> Callable[..., NDArray[np.floating]]:
    with h5py.File(path) as file:
        axes = [np.log(file["wavelength"]), np.log(file["visibility"]), file["temperature"][:]]
        values = np.log(file["attenuation"][:, :, 0, :]).astype(dtype).ravel()
    starts = np.array([axis[0] for axis in axes], dtype)
    steps = np.array([axis[1] - axis[0] for axis in axes], dtype)
    grid = ([len(axis) for axis in axes], starts, steps, values)
    cubic = getattr(interpn.raw, f"interpn_cubic_regular_f{np.finfo(dtype).bits}")

    def lookup(*inputs: NDArray[np.float64]) -> NDArray[np.floating]:
        um, km, celsius = (column.astype(dtype, copy=False) for column in inputs)
        columns = [np.log(um), np.log(km), celsius]
        for column, axis in zip(columns, axes, strict=True):
            if column.min() < axis[0] - 1e-5 or column.max() > axis[-1] + 1e-5:
                raise ValueError("out of range")
        out = np.empty(len(um), dtype)
        cubic(*grid, False, columns, out)
        np.exp(out, out=out)
        return out

    return lookup


def main() -> None:
    uniform = np.random.default_rng(1).random((3, POINTS))
    um, km, celsius = 20 * 1498 ** uniform[0], 0.01 * 1e4 ** uniform[1], 80 * uniform[2] - 30
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "thz.h5"
        fogtab.Table("thz").save(path)
        single, double = interpn_lookup(np.float32, path), interpn_lookup(np.float64, path)

    def ours() -> object:
        return fogtab.attenuation(None, km, "advection", celsius, wavelength_um=um)

    np.testing.assert_allclose(single(um, km, celsius), np.asarray(ours()), rtol=0.02)
    our_s, *their_s = fastest(
        [ours, lambda: single(um, km, celsius), lambda: double(um, km, celsius)]
    )
    print(f"a million points: {our_s * 1e3:.1f} ms, interpn {min(their_s) * 1e3:.1f} ms", end="")
    print(f": {min(their_s) / our_s:.2f}× (target 3×)")
    radius_um = 0.11 * 390 ** uniform[1]
    lwc_g_m3 = 0.01 + uniform[2]
    by_radius_s, our_s = fastest(
        [
            lambda: fogtab.attenuation(
                wavelength_um=um,
                temperature_c=celsius,
                lwc_g_m3=lwc_g_m3,
                effective_radius_um=radius_um,
            ),
            ours,
        ]
    )
    print(f"the same by LWC and effective radius: {by_radius_s * 1e3:.1f} ms", end="")
    print(f", {by_radius_s / our_s:.2f} times as long (target at most 1.5)")
    [scalar] = fastest(
        [lambda: fogtab.attenuation(frequency_ghz=300.0, visibility_km=0.1, fog="advection")],
        50_000,
    )
    print(f"a scalar call: {scalar * 1e9:.0f} ns (target under 1000)")


def time_large_arrays() -> None:
    """Print the times of calls on large arrays, for `report_thread_scaling`."""
    uniform = np.random.default_rng(1).random((2, 4 * POINTS))
    ghz, km = 10 + 990 * uniform[0], 0.01 * 100 ** uniform[1]
    print(
        *fastest(
            [
                lambda: fogtab.attenuation(ghz, km, "advection"),
                lambda: fogtab.gas_attenuation(ghz[:POINTS]),
                lambda: fogtab.link(
                    ghz[:200_000], distance_km=1, visibility_km=km[:200_000], fog="advection"
                ),
            ]
        )
    )


def report_thread_scaling() -> None:
    def times(threads: int) -> list[float]:
        environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
        printed = subprocess.check_output([sys.executable, __file__, "threads"], env=environment)
        return [float(time) for time in printed.split()]

    for name, one, two in zip(("attenuation", "gas", "link"), times(1), times(2), strict=True):
        print(f"{name}: {one * 1e3:.1f} ms on one thread, {one / two:.2f}× on two (target 1.7×)")


if __name__ == "__main__":
    if sys.argv[1:] == ["threads"]:
        time_large_arrays()
    else:
        # interpn is single-threaded, so compare on one thread.
        os.environ["RAYON_NUM_THREADS"] = "1"
        main()
        report_thread_scaling()
