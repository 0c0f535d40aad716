"""The rovibrational energy levels of water, and the absorption lines between them.

For each J, the Hamiltonian is diagonalised in a basis of vibrational states times symmetric-top
functions. Line strengths follow from the dipole matrix elements and the populations at 296 K.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from surface import Floats
from vibrations import Vibrations

#: The second radiation constant hc/k, in cm K.
C2 = 1.438777
REFERENCE_K = 296
#: 8π³/3hc, for a dipole in debye and a strength in cm.
STRENGTH_PER_DEBYE2 = 4.16237e-19
HIGHEST_LEVEL_PER_CM = 5200
#: 15 THz, plus the 25 cm⁻¹ at which a line is cut off.
HIGHEST_LINE_PER_CM = 526
WEAKEST_CM = 1e-27


class Levels(NamedTuple):
    """The energy levels of one J, in increasing order."""

    j: int
    energies: Floats
    spin_weights: Floats
    #: The eigenvectors, indexed by level, vibrational state and k.
    states: Floats

    def ka(self, level: int) -> int:
        """Assign Ka from the rank of a level among those with the same dominant vibration."""
        dominant_vibrations = (self.states[: level + 1] ** 2).sum(2).argmax(1)
        return min(int(np.sum(dominant_vibrations == dominant_vibrations[-1])) // 2, self.j)


class Transition(NamedTuple):
    wavenumber_per_cm: float
    #: The line strength at 296 K, weighted by the abundance of the isotopologue.
    strength_cm: float
    lower_energy_per_cm: float
    #: The quantum numbers of the two levels.
    j: tuple[int, int]
    ka: tuple[int, int]


def _hamiltonian(vibrations: Vibrations, j: int) -> list[tuple[Floats, Floats]]:
    """The Hamiltonian as a sum of products of a vibrational and a rotational matrix."""
    k = np.arange(-j, j + 1.0)
    raising = np.diag(np.sqrt(j * (j + 1) - k[:-1] * (k[:-1] + 1)), -1)
    x, iy, z = (raising + raising.T) / 2, (raising - raising.T) / 2, np.diag(k)
    return [
        (np.diag(vibrations.energies), np.eye(len(k))),
        (vibrations.xx, x @ x),
        (vibrations.yy, -iy @ iy),
        (vibrations.zz, z @ z),
        (vibrations.xz, x @ z + z @ x),
        (vibrations.coriolis, iy),
    ]


def _levels(vibrations: Vibrations, j: int) -> Levels:
    """Solve one J, in blocks by parity (Wang's combinations of ±k) and by nuclear spin."""
    k, count = np.arange(-j, j + 1), len(vibrations.energies)
    products, blocks = _hamiltonian(vibrations, j), []
    for parity in (1, -1) if j else (1,):
        abs_k = np.arange(0 if parity == 1 else 1, j + 1)
        wang = np.array([(k == n) + parity * (-1.0) ** n * (k == -n) for n in abs_k]).T
        wang /= np.linalg.norm(wang, axis=0)
        vibration, column = np.divmod(np.arange(count * len(abs_k)), len(abs_k))
        spins = np.ones(len(vibration))
        if vibrations.symmetry is not None:
            spins = 2 - vibrations.symmetry[vibration] * (-1.0) ** abs_k[column]
        for spin in np.unique(spins):
            v, c = vibration[spins == spin], column[spins == spin]
            terms = (a[np.ix_(v, v)] * (wang.T @ b @ wang)[np.ix_(c, c)] for a, b in products)
            block = sum(terms, np.zeros((len(v), len(v))))
            energies, eigenvectors = eigh(block, subset_by_value=(-1, HIGHEST_LEVEL_PER_CM))
            states = np.zeros((len(energies), count, len(abs_k)))
            states[:, v, c] = eigenvectors.T
            blocks.append((energies, np.full(len(energies), spin), states @ wang.T))
    energies, spins, states = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
    order = np.argsort(energies)
    return Levels(j, energies[order], spins[order], states[order])


def _clebsch_gordan(j: int, other_j: int, q: int) -> Floats:
    """⟨j k, 1 q | other_j k+q⟩ for each k."""
    m = np.arange(-j, j + 1.0) + q
    if other_j > j:
        squares = 2 * (j - m + 1) * (j + m + 1) if q == 0 else (j + q * m) * (j + q * m + 1)
        return np.asarray(np.sqrt(squares / ((2 * j + 1) * (2 * j + 2))))
    if q == 0:
        return np.asarray(m / np.sqrt(j * (j + 1)))
    return np.asarray(-q * np.sqrt((j + q * m) * (j - q * m + 1) / (2 * j * (j + 1))))


def _squared_dipoles(vibrations: Vibrations, start: Levels, end: Levels) -> Floats:
    """The squared transition dipoles from `start` to `end`, summed over orientations."""
    dipole_on_start = np.zeros((*start.states.shape[:2], 2 * end.j + 3))
    k, transverse = np.arange(-start.j, start.j + 1), vibrations.dipole_x / np.sqrt(2)
    for q, dipole in ((0, vibrations.dipole_z), (1, -transverse), (-1, transverse)):
        dipole_on_start[:, :, k + q + end.j + 1] += (
            dipole @ start.states * _clebsch_gordan(start.j, end.j, q)
        )
    amplitudes = np.tensordot(dipole_on_start[:, :, 1:-1], end.states, axes=((1, 2), (1, 2)))
    return (2 * start.j + 1) * amplitudes**2


def _boltzmann(per_cm: Floats) -> Floats:
    return np.exp(-C2 * per_cm / REFERENCE_K)


def transitions(vibrations: Vibrations, highest_j: int, abundance: float) -> Iterator[Transition]:
    levels_by_j = [_levels(vibrations, j) for j in range(highest_j + 1)]
    partition = sum(
        (2 * levels.j + 1) * levels.spin_weights @ _boltzmann(levels.energies)
        for levels in levels_by_j
    )
    for start in levels_by_j:
        for end in levels_by_j[max(start.j, 1) : start.j + 2]:
            difference = end.energies - start.energies[:, None]
            lower, wavenumber = np.minimum(end.energies, start.energies[:, None]), abs(difference)
            population = abundance * start.spin_weights[:, None] * _boltzmann(lower) / partition
            absorbed = (
                wavenumber * (1 - _boltzmann(wavenumber)) * _squared_dipoles(vibrations, start, end)
            )
            strength = STRENGTH_PER_DEBYE2 * population * absorbed
            # Within one J, each pair of levels appears twice.
            is_new = (difference > 0) | (end.j > start.j)
            for a, b in np.argwhere(
                (strength > WEAKEST_CM) & (wavenumber < HIGHEST_LINE_PER_CM) & is_new
            ):
                labels = (start.j, end.j), (start.ka(a), end.ka(b))
                yield Transition(wavenumber[a, b], strength[a, b], lower[a, b], *labels)
