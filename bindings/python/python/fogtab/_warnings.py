"""Warnings about arguments that are accepted, but are probably in the wrong unit."""

import inspect
import os
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import is_same_unit
from ._units import unit_of

#: Air temperatures are below this value in °C, and above it in kelvin.
_HOTTEST_C = 150
#: Air pressures are below this value in hPa, and above it in pascals up to a height of 26 km.
_HIGHEST_HPA = 2000


def warn(message: str) -> None:
    """Issue a warning that points at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def check_units_attribute(name: str, value: Any) -> None:
    """Warn if an xarray `units` attribute differs from the unit that the suffix of `name` gives.

    The attribute is never used to convert, because arithmetic leaves it stale.
    """
    if not hasattr(value, "dims") or not (expected := unit_of(name)):
        return
    stated = str(getattr(value, "attrs", {}).get("units", "")).strip()
    if stated and not is_same_unit(stated, expected):
        warn(
            f"{name} has the units attribute {stated!r}, but its values are taken to be in "
            f"{expected}; convert them, or remove the attribute if it is out of date"
        )


def check_clamped_units(arrays: Mapping[str, NDArray[np.float64]], action: str) -> None:
    """Warn where clamping would hide a common mistake of unit."""
    if action != "clamp":
        return
    for name, limit, unit in [
        ("temperature_c", _HOTTEST_C, "kelvin"),
        ("pressure_hpa", _HIGHEST_HPA, "pascals"),
    ]:
        if np.any(arrays.get(name, 0) > limit):
            warn(
                f"{name} has values above {limit}, which are probably in {unit}; "
                'out_of_range="clamp" replaces them with the highest value in range'
            )
