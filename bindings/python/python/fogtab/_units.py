"""Quantities from astropy, pint and their kin, none of which is imported."""

import sys
from typing import Any

#: An argument's unit by the end of its name, the longest first: astropy's spelling, then pint's.
_UNITS = {
    "_db_per_km": ("dB / km", "dB / km"),
    "_per_cm3": ("cm-3", "cm ** -3"),
    "_percent": ("%", "percent"),
    "_mm_h": ("mm / h", "mm / hour"),
    "_g_m3": ("g / m3", "g / m ** 3"),
    "_mrad": ("mrad", "mrad"),
    "_deg": ("deg", "degree"),
    "_ghz": ("GHz", "GHz"),
    "_hpa": ("hPa", "hPa"),
    "_dbm": ("dB(mW)", "dBm"),
    "_dbi": ("dB", "dB"),
    "_db": ("dB", "dB"),
    "_km": ("km", "km"),
    "_um": ("um", "um"),
    "_m2": ("m2", "m ** 2"),
    "_m": ("m", "m"),
    "_c": ("deg_C", "degC"),
    "_s": ("s", "s"),
}


class UnitError(TypeError, ValueError):
    """A quantity of the wrong dimension. astropy raises a ValueError for that, and pint a TypeError."""


def as_quantity(value: Any) -> Any:
    """The quantity that `value` is or wraps, or else None."""
    if hasattr(getattr(value, "dtype", None), "units"):  # a pandas column of pint's
        return getattr(value, "array", value).quantity
    if hasattr(value, "dims"):  # xarray, whose attributes are notes that arithmetic leaves stale
        value = value.data
    if hasattr(value, "iloc"):  # pandas, whose attributes may be its labels
        return None
    unit = getattr(value, "unit", None)
    unit = getattr(value, "units", None) if unit is None else unit
    return None if unit is None or isinstance(unit, str) else value


def unit_text(quantity: Any) -> str:
    """Its unit, as a file would spell it."""
    text = str(quantity.unit) if hasattr(quantity, "unit") else f"{quantity.units:~}"
    return text.replace("_", "").replace(" ", "")


def magnitude(name: str, quantity: Any) -> Any:
    """The quantity's numbers in the unit that the argument's name ends in."""
    for_astropy, for_pint = next(
        (units for end, units in _UNITS.items() if name.endswith(end)), ("", "dimensionless")
    )
    try:
        if hasattr(quantity, "unit"):
            temperature = sys.modules["astropy.units"].temperature()
            return quantity.to(for_astropy, equivalencies=temperature).value
        converted = quantity.to(for_pint)
        return converted.magnitude if hasattr(converted, "magnitude") else converted.value
    except Exception as error:
        raise UnitError(f"{name} needs a quantity that converts to {for_pint}: {error}") from error
