"""The rotations on top of the vibrations, and the lines between their levels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh
from surface import Floats
from vibrations import Vibrations

#: hc/k, in cm K.
C2 = 1.438777
REFERENCE_K = 296
#: 8π³/3hc, for a dipole in debye and a strength in cm.
STRENGTH_PER_DEBYE2 = 4.16237e-19
HIGHEST_LEVEL_PER_CM = 5200
#: 15 THz, and a line's reach beyond it.
HIGHEST_LINE_PER_CM = 526
WEAKEST_CM = 1e-27


class Levels(NamedTuple):
    """Those of one J, by rising energy."""

    j: int
    energies: Floats
    spin_weights: Floats
    #: By level, vibration and k.
    states: Floats

    def ka(self, level: int) -> int:
        """From its rank among the levels that are mostly of the same vibration."""
        homes = (self.states[: level + 1] ** 2).sum(2).argmax(1)
        return min(int(np.sum(homes == homes[-1])) // 2, self.j)


class Transition(NamedTuple):
    wavenumber_per_cm: float
    #: At 296 K, with the isotopologue's abundance.
    strength_cm: float
    lower_energy_per_cm: float
    #: Of the two levels.
    j: tuple[int, int]
    ka: tuple[int, int]


def _hamiltonian(vibrations: Vibrations, j: int) -> list[tuple[Floats, Floats]]:
    """As a sum of products, each of a vibrational matrix and a rotational one."""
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
    """Wang's combinations of ±k split the problem by parity, and the protons' spin splits it again."""
    k, count = np.arange(-j, j + 1), len(vibrations.energies)
    products, blocks = _hamiltonian(vibrations, j), []
    for parity in (1, -1) if j else (1,):
        sizes = np.arange(0 if parity == 1 else 1, j + 1)
        wang = np.array([(k == size) + parity * (-1.0) ** size * (k == -size) for size in sizes]).T
        wang /= np.linalg.norm(wang, axis=0)
        vibration, column = np.divmod(np.arange(count * len(sizes)), len(sizes))
        spins = np.ones(len(vibration))
        if vibrations.symmetry is not None:
            spins = 2 - vibrations.symmetry[vibration] * (-1.0) ** sizes[column]
        for spin in np.unique(spins):
            v, c = vibration[spins == spin], column[spins == spin]
            terms = (a[np.ix_(v, v)] * (wang.T @ b @ wang)[np.ix_(c, c)] for a, b in products)
            block = sum(terms, np.zeros((len(v), len(v))))
            energies, mixtures = eigh(block, subset_by_value=(-1, HIGHEST_LEVEL_PER_CM))
            states = np.zeros((len(energies), count, len(sizes)))
            states[:, v, c] = mixtures.T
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
    """From each level of `start` to each of `end`, summed over orientations."""
    moved = np.zeros((*start.states.shape[:2], 2 * end.j + 3))
    k, across = np.arange(-start.j, start.j + 1), vibrations.dipole_x / np.sqrt(2)
    for q, dipole in ((0, vibrations.dipole_z), (1, -across), (-1, across)):
        moved[:, :, k + q + end.j + 1] += dipole @ start.states * _clebsch_gordan(start.j, end.j, q)
    amplitudes = np.tensordot(moved[:, :, 1:-1], end.states, axes=((1, 2), (1, 2)))
    return (2 * start.j + 1) * amplitudes**2


def _boltzmann(per_cm: Floats) -> Floats:
    return np.exp(-C2 * per_cm / REFERENCE_K)


def transitions(vibrations: Vibrations, highest_j: int, abundance: float) -> Iterator[Transition]:
    ladder = [_levels(vibrations, j) for j in range(highest_j + 1)]
    partition = sum((2 * own.j + 1) * own.spin_weights @ _boltzmann(own.energies) for own in ladder)
    for start in ladder:
        for end in ladder[max(start.j, 1) : start.j + 2]:
            rise = end.energies - start.energies[:, None]
            lower, gap = np.minimum(end.energies, start.energies[:, None]), abs(rise)
            share = abundance * start.spin_weights[:, None] * _boltzmann(lower) / partition
            absorbed = gap * (1 - _boltzmann(gap)) * _squared_dipoles(vibrations, start, end)
            strength = STRENGTH_PER_DEBYE2 * share * absorbed
            # Within one J, each pair of levels comes twice.
            is_new = (rise > 0) | (end.j > start.j)
            for a, b in np.argwhere((strength > WEAKEST_CM) & (gap < HIGHEST_LINE_PER_CM) & is_new):
                labels = (start.j, end.j), (start.ka(a), end.ka(b))
                yield Transition(gap[a, b], strength[a, b], lower[a, b], *labels)
