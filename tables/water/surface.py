"""Water's potential energy and dipole, by Partridge and Schwenke (J. Chem. Phys. 106, 4618, 1997).

Lengths are in Å, energies in 1/cm and charges in units of the proton's.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

BOND_AT_REST = 0.958649
COSINE_AT_REST = np.cos(np.radians(104.3475))
BOHR = 0.52917721
#: What the fit multiplies the terms from first principles by.
FITTED_SCALE = 0.999677885


class Term(NamedTuple):
    """coefficient × xⁱ yʲ zᵏ, in the two stretches and the change in the angle's cosine."""

    coefficient: float
    i: int
    j: int
    k: int


#: What a deuteron on the second bond adds to the potential's series.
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
class Shape:
    """The two bonds, and the cosine of the angle between them, at each point of a grid."""

    first: Floats
    second: Floats
    cosine: Floats

    def swapped(self) -> "Shape":
        return Shape(self.second, self.first, self.cosine)

    def series(self, terms: tuple[Term, ...]) -> Floats:
        offsets = (
            self.first / BOND_AT_REST - 1,
            self.second / BOND_AT_REST - 1,
            self.cosine - COSINE_AT_REST,
        )
        x, y, z = ([offset**power for power in range(15)] for offset in offsets)
        return np.asarray(sum(t.coefficient * x[t.i] * y[t.j] * z[t.k] for t in terms))

    def damping(self, rate: float) -> Floats:
        """It keeps a series from growing where the bonds are far from rest."""
        stretch = (self.first - BOND_AT_REST) ** 2 + (self.second - BOND_AT_REST) ** 2
        return np.exp(-rate * stretch)


@cache
def _coefficients(surface: str) -> tuple[float, tuple[Term, ...]]:
    """The constant, which is not damped, and the other terms."""
    with open(Path(__file__).with_name("surface.csv")) as file:
        constant, *terms = (
            Term(float(row["coefficient"]), int(row["i"]), int(row["j"]), int(row["k"]))
            for row in csv.DictReader(file)
            if row["surface"] == surface
        )
    return constant.coefficient, tuple(terms)


def _morse(bond: Floats) -> Floats:
    loosening: Floats = 1 - np.exp(-2.587949757553683 * (bond - 0.9519607159623009))
    return 42290.92019288289 * (loosening**2 - 1)


def potential(shape: Shape, has_deuterium: bool) -> Floats:
    constant, terms = _coefficients("potential")
    series = shape.series(terms) + shape.swapped().series(terms)
    if has_deuterium:
        series = series + shape.series(DEUTERIUM_TERMS)
    apart = np.sqrt(
        shape.first**2 + shape.second**2 - 2 * shape.first * shape.second * shape.cosine
    )
    repulsion = 16.94879431193463 * np.exp(12.66426998162947 * (1 - apart))
    pairs = FITTED_SCALE * (_morse(shape.first) + _morse(shape.second) + repulsion)
    return np.asarray(pairs + 2 * constant + series * shape.damping(2))


def charge(shape: Shape) -> Floats:
    """That of the hydrogen on the first bond."""
    constant, terms = _coefficients("charge")
    by_bonds = shape.first**-0.6932 + shape.second**-0.6932
    by_angle = 1.0099 - 0.1801 * shape.cosine + 0.0892 * (1.5 * shape.cosine**2 - 0.5)
    smooth = 0.2999 * BOHR * by_bonds * by_angle
    return np.asarray(constant + shape.series(terms) * shape.damping(1) + smooth)
