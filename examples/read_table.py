"""Interpolates the specific attenuation in a fogtab HDF5 table, with h5py and SciPy alone.

python examples/read_table.py thz.h5 FREQUENCY_GHZ VISIBILITY_KM FOG TEMPERATURE_C
"""

import sys
from typing import Any

import h5py  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline, make_interp_spline

GHZ_AT_1_UM = 299_792.458
#: A value this close to a node, as a fraction of the node, counts as on it.
SLACK = 1e-7


def text(value: str | bytes) -> str:
    return value.decode() if isinstance(value, bytes) else value


def cubic_weights(count: int, position: float) -> NDArray[np.float64]:
    """Return the weight of each of `count` nodes at 0, 1, 2, ... in fogtab's cubic B-spline."""
    knots = np.arange(-3.0, count + 3)
    at_nodes = BSpline.design_matrix(np.arange(count), knots, 3).toarray()
    # The spline has two more coefficients than nodes. A difference of zero at each end fixes them.
    at_ends = np.diff(np.eye(count + 2), min(6, count), axis=0)[[0, -1]]
    coefficients = np.linalg.solve(np.vstack([at_nodes, at_ends]), np.eye(count + 2, count))
    return np.asarray(BSpline(knots, coefficients, 3)(position), np.float64)


def weights(axis: Any, value: float) -> NDArray[np.float64]:
    """Return the weight of each node of an axis in the interpolated value."""
    nodes, spacing = axis[:], text(axis.attrs["spacing"])
    if spacing == "any":
        return np.ones(1)
    is_on_node = np.isclose(nodes, value, rtol=SLACK, atol=0)
    if is_on_node.any():
        return np.asarray(is_on_node, np.float64)
    if spacing == "listed" or not nodes[0] < value < nodes[-1]:
        raise ValueError(f"the table does not cover a {axis.name[1:]} of {value:g}")
    if axis.name != "/temperature":
        nodes, value = np.log(nodes), np.log(value)
    if spacing == "uneven":
        return np.asarray(make_interp_spline(nodes, np.eye(len(nodes)), k=1)(value), np.float64)
    return cubic_weights(len(nodes), (len(nodes) - 1) * (value - nodes[0]) / np.ptp(nodes))


def attenuation_db_per_km(
    table: Any, frequency_ghz: float, visibility_km: float, fog: str, temperature_c: float
) -> float:
    """Interpolate an open table. The visibility is at 2 % contrast."""
    fogs = [text(name) for name in table["fog"]]
    if fog not in fogs:
        raise ValueError(f"the table has no fog type {fog}; it has {', '.join(fogs)}")
    logarithm = np.einsum(
        "wvt,w,v,t",
        np.log(table["attenuation"][:, :, fogs.index(fog), :], dtype=np.float64),
        weights(table["wavelength"], GHZ_AT_1_UM / frequency_ghz),
        weights(table["visibility"], visibility_km),
        weights(table["temperature"], temperature_c),
    )
    return float(np.exp(logarithm))


def main(arguments: list[str]) -> None:
    if len(arguments) != 5:
        sys.exit(__doc__)
    path, ghz, km, fog, celsius = arguments
    try:
        with h5py.File(path) as table:
            db_per_km = attenuation_db_per_km(table, float(ghz), float(km), fog, float(celsius))
    except (OSError, KeyError, ValueError) as error:
        sys.exit(f"{path}: {error}")
    print(f"{db_per_km:.6g} dB/km")


if __name__ == "__main__":
    main(sys.argv[1:])
