"""Print lines.csv: the 700 water vapour lines that contribute most from 1 to 15 THz.

Centres and strengths come from rotations.py, and widths from an empirical fit. See README.md.
"""

from typing import NamedTuple

import numpy as np
from rotations import C2, REFERENCE_K, Transition, transitions
from surface import Floats
from vibrations import Masses, solve

LINES_KEPT = 700
PROTON, DEUTERON = 1.00727647, 2.01355321
#: The squared ratio of the measured ground-state dipole moment to the calculated one.
DIPOLE_CORRECTION = (1.8546 / 1.8647) ** 2
CUT_OFF_PER_CM = 25

# Fitted to the output of am 14.0 in five sets of atmospheric conditions.
AIR_WIDTH = (-5.533, -3.2138, 5.5628, 18.5351, 0.6805, -13.6627, 15.9968, -10.679, 0.2821, -0.4329)
SELF_WIDTH = (0.3685, -0.4552, -0.8555)
WIDTH_EXPONENT = (0.7052, 0.0203, -0.1627)


class Isotopologue(NamedTuple):
    masses: Masses
    abundance: float
    vibrations: int
    highest_j: int


#: Keyed by HITRAN isotopologue number.
ISOTOPOLOGUES = {
    1: Isotopologue(Masses(PROTON, PROTON, 15.990526), 0.997317, 110, 21),
    2: Isotopologue(Masses(PROTON, PROTON, 17.994772), 1.99983e-3, 70, 15),
    3: Isotopologue(Masses(PROTON, PROTON, 16.994743), 3.71884e-4, 70, 13),
    4: Isotopologue(Masses(PROTON, DEUTERON, 15.990526), 3.10693e-4, 70, 15),
}


class Line(NamedTuple):
    """A row of lines.csv. Widths are half widths in cm⁻¹/atm, at 296 K."""

    wavenumber_per_cm: float
    strength_cm: float
    lower_energy_per_cm: float
    air_width: float
    self_width: float
    exponent: float
    isotopologue: int


class Conditions(NamedTuple):
    kelvin: float
    atmospheres: float
    vapour_fraction: float


#: Lines are ranked by their larger contribution in cold, dry air at altitude or in hot, humid air.
CONDITIONS = (Conditions(258, 700 / 1013.25, 1e-3), Conditions(310, 1013 / 1013.25, 0.03))


def with_widths(transition: Transition, isotopologue: int) -> Line:
    """Add the fitted pressure-broadened widths, which decrease smoothly with J and Ka."""
    j, ka = sum(transition.j) / 20, sum(transition.ka) / 20
    dj, low_ka = abs(transition.j[1] - transition.j[0]), np.exp(-5 * ka)
    terms = (1, j, j * j, ka, ka * ka, j * ka, j * low_ka, j * j * low_ka, dj * j, dj * ka)
    air_width = 0.008 + 0.1 / (1 + np.exp(np.dot(terms, AIR_WIDTH)))
    return Line(
        transition.wavenumber_per_cm,
        transition.strength_cm * DIPOLE_CORRECTION,
        transition.lower_energy_per_cm,
        air_width,
        0.45 * np.exp(np.dot((1, j, ka), SELF_WIDTH)),
        np.dot((1, air_width / 0.1 - 1, ka), WIDTH_EXPONENT),
        isotopologue,
    )


def radiation_term(per_cm: Floats | float, air: Conditions) -> Floats:
    return np.asarray(per_cm * np.tanh(C2 * per_cm / (2 * air.kelvin)))


def continuum(per_cm: Floats, air: Conditions) -> Floats:
    """The water vapour and dry-air continua of docs/physics.md, in the unit of `profile`."""
    theta, x, u = REFERENCE_K / air.kelvin, air.vapour_fraction, per_cm / 250 - 1
    self_continuum = np.exp(np.polyval((0.3646, -3.2665, 0.3283), u))
    self_continuum *= theta ** np.polyval((4.2991, -2.9723, 1.2172), u)
    foreign_continuum = np.exp(np.polyval((0.2542, 1.5246, -1.192, -5.3877, -0.2785), u))
    y = per_cm / 50 * theta**0.5
    dry_db_per_km = 8.75 * ((1 - x) * air.atmospheres) ** 2 * theta**2.45 * y * y * np.exp(-1.5 * y)
    water_per_cm3 = 7.242971e18 * 1013.25 * air.atmospheres / air.kelvin * x
    dry = dry_db_per_km / (434294.48 * water_per_cm3 * radiation_term(per_cm, air))
    return np.asarray(
        air.atmospheres * theta * (x * 1e-22 * self_continuum + (1 - x) * 1e-23 * foreign_continuum)
        + dry
    )


def profile(line: Line, per_cm: Floats, air: Conditions) -> Floats:
    """The absorption cross-section of a line per water molecule, divided by the radiation term."""
    theta, centre, x = (REFERENCE_K / air.kelvin, line.wavenumber_per_cm, air.vapour_fraction)
    cooling = C2 * (1 / REFERENCE_K - 1 / air.kelvin)
    strength = line.strength_cm * theta**1.5 * np.exp(line.lower_energy_per_cm * cooling)
    strength *= np.expm1(-C2 * centre / air.kelvin) / np.expm1(-C2 * centre / REFERENCE_K)
    width = (
        air.atmospheres * theta**line.exponent * ((1 - x) * line.air_width + x * line.self_width)
    )
    shape = 1 / ((per_cm - centre) ** 2 + width**2) - 1 / (CUT_OFF_PER_CM**2 + width**2)
    return np.asarray(strength / radiation_term(centre, air) * width / np.pi * np.maximum(shape, 0))


def peak_contributions(lines: list[Line], air: Conditions) -> list[float]:
    """The largest fraction of the absorption that each line causes within 5 cm⁻¹ of its centre."""
    per_cm = np.arange(33.05, 500.5, 0.05, dtype=np.float64)
    total = sum((profile(line, per_cm, air) for line in lines), continuum(per_cm, air))

    def contribution(line: Line) -> float:
        near = abs(per_cm - line.wavenumber_per_cm) < 5
        return float((profile(line, per_cm[near], air) / total[near]).max(initial=0))

    return [contribution(line) for line in lines]


def main() -> None:
    lines = [
        with_widths(transition, number)
        for number, (masses, abundance, count, highest_j) in ISOTOPOLOGUES.items()
        for transition in transitions(solve(masses, count), highest_j, abundance)
    ]
    contributions = np.max([peak_contributions(lines, air) for air in CONDITIONS], axis=0)
    print(",".join(Line._fields))
    for line in sorted(lines[index] for index in np.argsort(-contributions)[:LINES_KEPT]):
        print("{:.4f},{:.3e},{:.1f},{:.4f},{:.3f},{:.2f},{}".format(*line))


if __name__ == "__main__":
    main()
