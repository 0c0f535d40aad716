"""The potential energy and dipole moment surfaces of the water molecule.

They are those of Partridge and Schwenke (J. Chem. Phys. 106, 4618, 1997). Lengths are in Å,
energies in cm⁻¹ and charges in units of the elementary charge.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

EQUILIBRIUM_BOND = 0.958649
EQUILIBRIUM_COSINE = np.cos(np.radians(104.3475))
BOHR = 0.52917721
#: The empirical scale factor on the ab initio terms.
FITTED_SCALE = 0.999677885


class Term(NamedTuple):
    """coefficient × xⁱ yʲ zᵏ, in the two bond stretches and the change in cos(bond angle)."""

    coefficient: float
    i: int
    j: int
    k: int


#: The correction to the potential for a deuteron on the second bond (HDO).
DEUTERIUM_TERMS = (
    Term(-8.3554183, 1, 0, 0),
    Term(37.036552, 0, 1, 0),
    Term(-5.2722136, 0, 0, 1),
    Term(16.843857, 2, 0, 0),
    Term(-70.929741, 0, 2, 0),
    Term(5.5380337, 1, 1, 0),
    Term(-29.962997, 1, 0, 1),
    Term(136.37682, 0, 1, 1),
    Term(-3.0530195, 0, 0, 2),
)


@dataclass(frozen=True)
class Geometry:
    """The two O-H bond lengths and the cosine of the bond angle, at each point of a grid."""

    first: Floats
    second: Floats
    cosine: Floats

    def swapped(self) -> "Geometry":
        return Geometry(self.second, self.first, self.cosine)

    def series(self, terms: tuple[Term, ...]) -> Floats:
        offsets = (
            self.first / EQUILIBRIUM_BOND - 1,
            self.second / EQUILIBRIUM_BOND - 1,
            self.cosine - EQUILIBRIUM_COSINE,
        )
        x, y, z = ([offset**power for power in range(15)] for offset in offsets)
        return np.asarray(sum(t.coefficient * x[t.i] * y[t.j] * z[t.k] for t in terms))

    def damping(self, rate: float) -> Floats:
        """The factor that keeps a series bounded far from the equilibrium bond lengths."""
        stretch = (self.first - EQUILIBRIUM_BOND) ** 2 + (self.second - EQUILIBRIUM_BOND) ** 2
        return np.exp(-rate * stretch)


@cache
def _coefficients(surface: str) -> tuple[float, tuple[Term, ...]]:
    """Read the constant term of a surface, which is not damped, and its other terms."""
    with open(Path(__file__).with_name("surface.csv")) as file:
        constant, *terms = (
            Term(float(row["coefficient"]), int(row["i"]), int(row["j"]), int(row["k"]))
            for row in csv.DictReader(file)
            if row["surface"] == surface
        )
    return constant.coefficient, tuple(terms)


def _morse(bond: Floats) -> Floats:
    morse_coordinate: Floats = 1 - np.exp(-2.587949757553683 * (bond - 0.9519607159623009))
    return 42290.92019288289 * (morse_coordinate**2 - 1)


def potential(geometry: Geometry, has_deuterium: bool) -> Floats:
    constant, terms = _coefficients("potential")
    series = geometry.series(terms) + geometry.swapped().series(terms)
    if has_deuterium:
        series = series + geometry.series(DEUTERIUM_TERMS)
    hh_distance = np.sqrt(
        geometry.first**2
        + geometry.second**2
        - 2 * geometry.first * geometry.second * geometry.cosine
    )
    repulsion = 16.94879431193463 * np.exp(12.66426998162947 * (1 - hh_distance))
    pairs = FITTED_SCALE * (_morse(geometry.first) + _morse(geometry.second) + repulsion)
    return np.asarray(pairs + 2 * constant + series * geometry.damping(2))


def charge(geometry: Geometry) -> Floats:
    """The effective charge of the hydrogen atom on the first bond."""
    constant, terms = _coefficients("charge")
    bond_factor = geometry.first**-0.6932 + geometry.second**-0.6932
    angle_factor = 1.0099 - 0.1801 * geometry.cosine + 0.0892 * (1.5 * geometry.cosine**2 - 0.5)
    smooth = 0.2999 * BOHR * bond_factor * angle_factor
    return np.asarray(constant + geometry.series(terms) * geometry.damping(1) + smooth)
