"""A molecule's vibrations, and what rotation and light see of them.

They are solved in Radau's coordinates, where the kinetic energy has no cross terms. z is along the
bisector, and y out of the plane.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from surface import Floats, Shape, charge, potential

#: ħ²/2, in 1/cm times Å² times atomic mass units.
KINETIC = 16.85762919
DEBYE_PER_CHARGE_ANGSTROM = 4.8032047
#: The basis holds the products whose bends, plus twice their stretches, are at most this many.
POLYAD = 18
#: Near the bottom of the well, where the one-dimensional cuts pass.
RADIUS_AT_REST, ANGLE_AT_REST = 0.937, 1.88
#: The fit means nothing above this energy.
CEILING = 6e4


class Masses(NamedTuple):
    """Of the nuclei, to which the surface was fitted."""

    first: float
    second: float
    oxygen: float


class Grid(NamedTuple):
    """Even points, with the matrices of d/dx and -d²/dx² among sinc functions on them."""

    points: Floats
    slope: Floats
    curvature: Floats


class Stretch(NamedTuple):
    """One bond's lowest states: their own points, their values there, and their kinetic energy."""

    points: Floats
    states: Floats
    kinetic: Floats


@dataclass(frozen=True)
class Vibrations:
    """Each matrix is between the vibrational states. `xx` multiplies Jx², and so on."""

    energies: Floats
    xx: Floats
    yy: Floats
    zz: Floats
    xz: Floats
    coriolis: Floats
    dipole_x: Floats
    dipole_z: Floats
    #: Each state's sign when the two hydrogens swap, if they are alike.
    symmetry: Floats | None


def _sinc_grid(low: float, high: float, count: int) -> Grid:
    points, step = np.linspace(low, high, count, retstep=True)
    apart = np.subtract.outer(np.arange(count), np.arange(count))
    sign, divisor = (-1.0) ** apart, np.where(apart == 0, 1, apart)
    return Grid(
        points,
        np.where(apart == 0, 0, sign / divisor) / step,
        np.where(apart == 0, np.pi**2 / 3, 2 * sign / divisor**2) / step**2,
    )


def _bonds(masses: Masses, *radau: Floats | float) -> tuple[Floats, Floats]:
    """The two bonds as vectors in x and z, from Radau's two radii and their angle."""
    one, two, angle = np.broadcast_arrays(*radau)
    sine, cosine = np.sin(angle / 2), np.cos(angle / 2)
    first, second = np.array([one * sine, one * cosine]), np.array([-two * sine, two * cosine])
    light = masses.first + masses.second
    centre = (masses.first * first + masses.second * second) / light
    shift = (np.sqrt(1 + light / masses.oxygen) - 1) * centre
    return first + shift, second + shift


def _shape(first: Floats, second: Floats) -> Shape:
    one, two = np.hypot(*first), np.hypot(*second)
    return Shape(one, two, (first * second).sum(0) / (one * two))


def _energy(masses: Masses, *radau: Floats | float) -> Floats:
    shape = _shape(*_bonds(masses, *radau))
    return np.minimum(potential(shape, masses.first != masses.second), CEILING)


def _stretch(mass: float, grid: Grid, cut: Floats) -> Stretch:
    hamiltonian = KINETIC / mass * grid.curvature + np.diag(cut)
    energies, states = eigh(hamiltonian, subset_by_index=(0, POLYAD // 2 + 2))
    points, turn = eigh(states.T * grid.points @ states)
    return Stretch(points, turn.T, np.diag(energies) - states.T * cut @ states)


def _stretches(masses: Masses) -> tuple[Stretch, Stretch]:
    grid = _sinc_grid(0.58, 1.85, 70)
    first = _stretch(
        masses.first, grid, _energy(masses, grid.points, RADIUS_AT_REST, ANGLE_AT_REST)
    )
    if masses.first == masses.second:
        return first, first
    cut = _energy(masses, RADIUS_AT_REST, grid.points, ANGLE_AT_REST)
    return first, _stretch(masses.second, grid, cut)


def _overlaps(left: Floats, right: Floats) -> Floats:
    return left.reshape(len(left), -1) @ right.reshape(len(right), -1).T


def solve(masses: Masses, count: int) -> Vibrations:
    """The lowest `count` states."""
    first, second = _stretches(masses)
    angles = _sinc_grid(np.radians(42), np.radians(176), 44)
    bending = angles.curvature - np.diag(1 + 1 / np.sin(angles.points) ** 2) / 4
    inertia = KINETIC * (1 / masses.first + 1 / masses.second) / RADIUS_AT_REST**2
    cut = _energy(masses, RADIUS_AT_REST, RADIUS_AT_REST, angles.points)
    bends = eigh(inertia * bending + np.diag(cut))[1]

    one, two, angle = np.meshgrid(first.points, second.points, angles.points, indexing="ij")
    quanta = [own for own in np.ndindex(one.shape) if 2 * (own[0] + own[1]) + own[2] <= POLYAD]
    i, j, k = np.array(quanta).T
    basis = np.einsum("an,bn,cn->nabc", first.states[:, i], second.states[:, j], bends[:, k])
    b1, b2 = KINETIC / masses.first / one**2, KINETIC / masses.second / two**2
    hamiltonian = _overlaps(
        basis, _energy(masses, one, two, angle) * basis + (b1 + b2) * (basis @ bending)
    )
    same_i, same_j, same_k = (np.equal.outer(own, own) for own in (i, j, k))
    hamiltonian += same_k * (
        first.kinetic[np.ix_(i, i)] * same_j + second.kinetic[np.ix_(j, j)] * same_i
    )
    energies, mixtures = eigh(hamiltonian, subset_by_index=(0, count - 1))
    states = np.tensordot(mixtures.T, basis, 1)

    def matrix(field: Floats) -> Floats:
        return _overlaps(states, field * states)

    bonds = _bonds(masses, one, two, angle)
    shape, sine, cosine = _shape(*bonds), np.sin(angle / 2), np.cos(angle / 2)
    dipole = charge(shape) * bonds[0] + charge(shape.swapped()) * bonds[1]
    return Vibrations(
        energies=energies - energies[0],
        xx=matrix((b1 + b2) / (4 * cosine**2)),
        yy=matrix((b1 + b2) / 4),
        zz=matrix((b1 + b2) / (4 * sine**2)),
        xz=matrix((b2 - b1) / (4 * sine * cosine)),
        coriolis=_overlaps(states, (b1 - b2) * (states @ angles.slope.T)),
        dipole_x=DEBYE_PER_CHARGE_ANGSTROM * matrix(dipole[0]),
        dipole_z=DEBYE_PER_CHARGE_ANGSTROM * matrix(dipole[1]),
        symmetry=np.round(np.einsum("nabc,nbac->n", states, states)) if first is second else None,
    )
