"""Prints lines.csv: water's 700 lines that matter most from 1 to 15 THz. See README.md."""

from typing import NamedTuple

import numpy as np
from rotations import C2, REFERENCE_K, Transition, transitions
from surface import Floats
from vibrations import Masses, solve

KEPT = 700
PROTON, DEUTERON = 1.00727647, 2.01355321
#: The measured dipole of the ground state over the surface's, squared.
DIPOLE_CORRECTION = (1.8546 / 1.8647) ** 2
CUT_OFF_PER_CM = 25

# Fitted to the output of am 14.0 in five airs.
AIR_WIDTH = (-5.533, -3.2138, 5.5628, 18.5351, 0.6805, -13.6627, 15.9968, -10.679, 0.2821, -0.4329)
SELF_WIDTH = (0.3685, -0.4552, -0.8555)
WIDTH_EXPONENT = (0.7052, 0.0203, -0.1627)


class Isotopologue(NamedTuple):
    masses: Masses
    abundance: float
    vibrations: int
    highest_j: int


#: Under HITRAN's numbers.
ISOTOPOLOGUES = {
    1: Isotopologue(Masses(PROTON, PROTON, 15.990526), 0.997317, 110, 21),
    2: Isotopologue(Masses(PROTON, PROTON, 17.994772), 1.99983e-3, 70, 15),
    3: Isotopologue(Masses(PROTON, PROTON, 16.994743), 3.71884e-4, 70, 13),
    4: Isotopologue(Masses(PROTON, DEUTERON, 15.990526), 3.10693e-4, 70, 15),
}


class Line(NamedTuple):
    """A row of lines.csv. Widths are half widths in 1/cm for each atmosphere, at 296 K."""

    wavenumber_per_cm: float
    strength_cm: float
    lower_energy_per_cm: float
    air_width: float
    self_width: float
    exponent: float
    isotopologue: int


class Air(NamedTuple):
    kelvin: float
    atmospheres: float
    vapour_share: float


#: A line is kept if it matters in either: cold, thin and dry, or hot and wet.
AIRS = (Air(258, 700 / 1013.25, 1e-3), Air(310, 1013 / 1013.25, 0.03))


def with_widths(transition: Transition, isotopologue: int) -> Line:
    """Widths fall smoothly as J and Ka rise."""
    j, ka = sum(transition.j) / 20, sum(transition.ka) / 20
    change, low_ka = abs(transition.j[1] - transition.j[0]), np.exp(-5 * ka)
    terms = (1, j, j * j, ka, ka * ka, j * ka, j * low_ka, j * j * low_ka, change * j, change * ka)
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


def radiation(per_cm: Floats | float, air: Air) -> Floats:
    return np.asarray(per_cm * np.tanh(C2 * per_cm / (2 * air.kelvin)))


def continuum(per_cm: Floats, air: Air) -> Floats:
    """That of docs/physics.md, with the dry air's, in the unit of `profile`."""
    theta, x, u = REFERENCE_K / air.kelvin, air.vapour_share, per_cm / 250 - 1
    own = np.exp(np.polyval((0.3646, -3.2665, 0.3283), u))
    own *= theta ** np.polyval((4.2991, -2.9723, 1.2172), u)
    foreign = np.exp(np.polyval((0.2542, 1.5246, -1.192, -5.3877, -0.2785), u))
    y = per_cm / 50 * theta**0.5
    dry_db_per_km = 8.75 * ((1 - x) * air.atmospheres) ** 2 * theta**2.45 * y * y * np.exp(-1.5 * y)
    water_per_cm3 = 7.242971e18 * 1013.25 * air.atmospheres / air.kelvin * x
    dry = dry_db_per_km / (434294.48 * water_per_cm3 * radiation(per_cm, air))
    return np.asarray(air.atmospheres * theta * (x * 1e-22 * own + (1 - x) * 1e-23 * foreign) + dry)


def profile(line: Line, per_cm: Floats, air: Air) -> Floats:
    """A water molecule's cross-section, over the radiation term."""
    theta, centre, x = REFERENCE_K / air.kelvin, line.wavenumber_per_cm, air.vapour_share
    cooling = C2 * (1 / REFERENCE_K - 1 / air.kelvin)
    strength = line.strength_cm * theta**1.5 * np.exp(line.lower_energy_per_cm * cooling)
    strength *= np.expm1(-C2 * centre / air.kelvin) / np.expm1(-C2 * centre / REFERENCE_K)
    width = (
        air.atmospheres * theta**line.exponent * ((1 - x) * line.air_width + x * line.self_width)
    )
    shape = 1 / ((per_cm - centre) ** 2 + width**2) - 1 / (CUT_OFF_PER_CM**2 + width**2)
    return np.asarray(strength / radiation(centre, air) * width / np.pi * np.maximum(shape, 0))


def greatest_shares(lines: list[Line], air: Air) -> list[float]:
    """Each line's greatest part of the loss, within 5 /cm of its centre."""
    per_cm = np.arange(33.05, 500.5, 0.05, dtype=np.float64)
    total = sum((profile(line, per_cm, air) for line in lines), continuum(per_cm, air))

    def share(line: Line) -> float:
        near = abs(per_cm - line.wavenumber_per_cm) < 5
        return float((profile(line, per_cm[near], air) / total[near]).max(initial=0))

    return [share(line) for line in lines]


def main() -> None:
    lines = [
        with_widths(transition, number)
        for number, (masses, abundance, count, highest_j) in ISOTOPOLOGUES.items()
        for transition in transitions(solve(masses, count), highest_j, abundance)
    ]
    shares = np.max([greatest_shares(lines, air) for air in AIRS], axis=0)
    print(",".join(Line._fields))
    for line in sorted(lines[place] for place in np.argsort(-shares)[:KEPT]):
        print("{:.4f},{:.3e},{:.1f},{:.4f},{:.3f},{:.2f},{}".format(*line))


if __name__ == "__main__":
    main()
