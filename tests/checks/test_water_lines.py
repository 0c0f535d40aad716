"""The shipped lines of water are what their script computes."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np

WATER = Path(__file__).parents[2] / "tables" / "water"


def test_the_script_gives_the_shipped_lines():
    text = subprocess.check_output([sys.executable, "-B", WATER / "compute.py"], text=True)
    found, shipped = (
        np.genfromtxt(source, delimiter=",", names=True)
        for source in (io.StringIO(text), WATER / "lines.csv")
    )
    assert found.dtype.names == shipped.dtype.names and len(found) == len(shipped) == 700
    # Another BLAS may round a last digit the other way.
    last_digits = [1e-4, 1e-3 * shipped["strength_cm"], 0.1, 1e-4, 1e-3, 0.01, 0]
    for name, digit in zip(shipped.dtype.names, last_digits, strict=True):
        assert (abs(found[name] - shipped[name]) <= 1.01 * digit).all(), name
