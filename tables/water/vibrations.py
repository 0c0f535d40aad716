"""The vibrational states of water, with their rotational and dipole matrix elements.

The states are solved in Radau coordinates, in which the kinetic energy has no cross terms. The
z axis is along the bisector of the angle, and y is perpendicular to the plane of the molecule.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from surface import Floats, Geometry, charge, potential

#: ħ²/2, in cm⁻¹ Å² u, where u is the atomic mass unit.
KINETIC = 16.85762919
DEBYE_PER_CHARGE_ANGSTROM = 4.8032047
#: The basis has the product states with bending quanta + 2 × stretching quanta up to this.
POLYAD = 18
#: The one-dimensional cuts of the potential pass through this point, near its minimum.
REFERENCE_RADIUS, REFERENCE_ANGLE = 0.937, 1.88
#: The fitted potential is not valid above this energy, so it is capped there.
MAX_ENERGY_PER_CM = 6e4


class Masses(NamedTuple):
    """The nuclear masses in u. The surface was fitted with nuclear, not atomic, masses."""

    first: float
    second: float
    oxygen: float


class Grid(NamedTuple):
    """Evenly spaced points, with the matrices of d/dx and -d²/dx² in their sinc basis."""

    points: Floats
    slope: Floats
    curvature: Floats


class Stretch(NamedTuple):
    """The lowest states of one bond: quadrature points, values there, and kinetic energy matrix."""

    points: Floats
    states: Floats
    kinetic: Floats


@dataclass(frozen=True)
class Vibrations:
    """Energies and matrix elements of the vibrational states. `xx` multiplies Jx², and so on."""

    energies: Floats
    xx: Floats
    yy: Floats
    zz: Floats
    xz: Floats
    coriolis: Floats
    dipole_x: Floats
    dipole_z: Floats
    #: The sign of each state under exchange of the hydrogen atoms, or None for HDO.
    symmetry: Floats | None


def _sinc_grid(low: float, high: float, count: int) -> Grid:
    points, step = np.linspace(low, high, count, retstep=True)
    offset = np.subtract.outer(np.arange(count), np.arange(count))
    sign, divisor = (-1.0) ** offset, np.where(offset == 0, 1, offset)
    return Grid(
        points,
        np.where(offset == 0, 0, sign / divisor) / step,
        np.where(offset == 0, np.pi**2 / 3, 2 * sign / divisor**2) / step**2,
    )


def _bonds(masses: Masses, *radau: Floats | float) -> tuple[Floats, Floats]:
    """The two bonds as vectors in x and z, from the two Radau radii and their angle."""
    r1, r2, angle = np.broadcast_arrays(*radau)
    sine, cosine = np.sin(angle / 2), np.cos(angle / 2)
    first, second = np.array([r1 * sine, r1 * cosine]), np.array([-r2 * sine, r2 * cosine])
    hydrogen_mass = masses.first + masses.second
    centre = (masses.first * first + masses.second * second) / hydrogen_mass
    shift = (np.sqrt(1 + hydrogen_mass / masses.oxygen) - 1) * centre
    return first + shift, second + shift


def _geometry(first: Floats, second: Floats) -> Geometry:
    r1, r2 = np.hypot(*first), np.hypot(*second)
    return Geometry(r1, r2, (first * second).sum(0) / (r1 * r2))


def _energy(masses: Masses, *radau: Floats | float) -> Floats:
    geometry = _geometry(*_bonds(masses, *radau))
    return np.minimum(potential(geometry, masses.first != masses.second), MAX_ENERGY_PER_CM)


def _stretch(mass: float, grid: Grid, cut: Floats) -> Stretch:
    hamiltonian = KINETIC / mass * grid.curvature + np.diag(cut)
    energies, states = eigh(hamiltonian, subset_by_index=(0, POLYAD // 2 + 2))
    points, rotation = eigh(states.T * grid.points @ states)
    return Stretch(points, rotation.T, np.diag(energies) - states.T * cut @ states)


def _stretches(masses: Masses) -> tuple[Stretch, Stretch]:
    grid = _sinc_grid(0.58, 1.85, 70)
    first = _stretch(
        masses.first, grid, _energy(masses, grid.points, REFERENCE_RADIUS, REFERENCE_ANGLE)
    )
    if masses.first == masses.second:
        return first, first
    cut = _energy(masses, REFERENCE_RADIUS, grid.points, REFERENCE_ANGLE)
    return first, _stretch(masses.second, grid, cut)


def _overlaps(left: Floats, right: Floats) -> Floats:
    return left.reshape(len(left), -1) @ right.reshape(len(right), -1).T


def solve(masses: Masses, count: int) -> Vibrations:
    """Solve for the lowest `count` vibrational states."""
    first, second = _stretches(masses)
    angles = _sinc_grid(np.radians(42), np.radians(176), 44)
    bending = angles.curvature - np.diag(1 + 1 / np.sin(angles.points) ** 2) / 4
    inertia = KINETIC * (1 / masses.first + 1 / masses.second) / REFERENCE_RADIUS**2
    cut = _energy(masses, REFERENCE_RADIUS, REFERENCE_RADIUS, angles.points)
    bends = eigh(inertia * bending + np.diag(cut))[1]

    r1, r2, angle = np.meshgrid(first.points, second.points, angles.points, indexing="ij")
    quanta = [v for v in np.ndindex(r1.shape) if 2 * (v[0] + v[1]) + v[2] <= POLYAD]
    i, j, k = np.array(quanta).T
    basis = np.einsum("an,bn,cn->nabc", first.states[:, i], second.states[:, j], bends[:, k])
    b1, b2 = KINETIC / masses.first / r1**2, KINETIC / masses.second / r2**2
    hamiltonian = _overlaps(
        basis, _energy(masses, r1, r2, angle) * basis + (b1 + b2) * (basis @ bending)
    )
    same_i, same_j, same_k = (np.equal.outer(v, v) for v in (i, j, k))
    hamiltonian += same_k * (
        first.kinetic[np.ix_(i, i)] * same_j + second.kinetic[np.ix_(j, j)] * same_i
    )
    energies, eigenvectors = eigh(hamiltonian, subset_by_index=(0, count - 1))
    states = np.tensordot(eigenvectors.T, basis, 1)

    def matrix(field: Floats) -> Floats:
        return _overlaps(states, field * states)

    bonds = _bonds(masses, r1, r2, angle)
    geometry, sine, cosine = _geometry(*bonds), np.sin(angle / 2), np.cos(angle / 2)
    dipole = charge(geometry) * bonds[0] + charge(geometry.swapped()) * bonds[1]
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
