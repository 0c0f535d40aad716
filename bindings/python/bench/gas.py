"""Part of `make bench-python`: gaseous absorption at 1000 frequencies, against pycraf and am."""

import tempfile
from pathlib import Path

import am  # type: ignore[import-not-found]
import fogtab
import numpy as np
from astropy import units  # type: ignore[import-untyped]
from fog import fastest
from pycraf import atm  # type: ignore[import-not-found]

FREQUENCIES = 1000
LINES = 1000
SYNTHETIC_LINES = Path(__file__).parents[3] / "tests/reference/lines.par"
AM_MODEL = """f 1000 GHz 3997 GHz 3 GHz
output f GHz tau
T0 2.7 K
layer
P 1013.25 mbar
T 283.15 K
h 1 km
column dry_air vmr
column h2o RH 60%
"""


def report(work: str, peer: str, times: list[float]) -> None:
    our_ns, their_ns = (1e9 * time / FREQUENCIES for time in times)
    print(
        f"{work}: {our_ns:.0f} ns, {peer} {their_ns:.0f} ns: {their_ns / our_ns:.1f}× (target 30×)"
    )


def by_p676() -> None:
    ghz = np.linspace(100, 999, FREQUENCIES)
    air = (ghz * units.GHz, 1005.85 * units.hPa, 7.4 * units.hPa, 283.15 * units.K)
    dry, wet = atm.atten_specific_annex1(*air)
    ours = fogtab.gas_attenuation(ghz, temperature_c=10, humidity_percent=60)
    # pycraf has an older edition of the Recommendation.
    assert abs(np.median((dry + wet).value / ours) - 1) < 0.1
    calls = [
        lambda: fogtab.Band(ghz, temperature_c=10, humidity_percent=60),
        lambda: atm.atten_specific_annex1(*air),
    ]
    report("a frequency with P.676", "pycraf", fastest(calls, 20))


def by_lines(folder: Path) -> None:
    """Time the synthetic lines of the tests, plus weak copies of the first from 10 to 330 cm⁻¹."""
    rows = SYNTHETIC_LINES.read_text().splitlines()
    wavenumbers = np.linspace(10, 330, LINES - len(rows))
    rows += [
        f"{rows[0][:3]}{wavenumber:12.6f} 1.000E-19{rows[0][25:]}" for wavenumber in wavenumbers
    ]
    (folder / "lines.par").write_text("\n".join(rows))
    (folder / "air.amc").write_text(AM_MODEL)
    ghz, lines = np.linspace(1000.001, 3997, FREQUENCIES), fogtab.Lines(folder / "lines.par")

    def theirs() -> None:
        model = am.Model(str(folder / "air.amc"), [])
        model.compute()
        assert len(model.frequency) in (FREQUENCIES - 1, FREQUENCIES)

    calls = [lambda: fogtab.Band(ghz, temperature_c=10, humidity_percent=60, lines=lines), theirs]
    report(f"a frequency from {LINES} lines", "am", fastest(calls))


if __name__ == "__main__":
    by_p676()
    with tempfile.TemporaryDirectory() as scratch:
        by_lines(Path(scratch))
