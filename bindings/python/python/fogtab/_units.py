"""Support for quantities from astropy, pint and similar packages, without importing them."""

import sys
from typing import Any

#: The unit for each suffix of an argument name, as astropy and as pint spell it. The first match is
#: used, so a longer suffix must come before a shorter one.
_UNITS = {
    "_db_per_km": ("dB / km", "dB / km"),
    "_per_cm3": ("cm-3", "cm ** -3"),
    "_kg_kg": ("kg / kg", "kg / kg"),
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
    """A quantity has the wrong dimension. astropy raises ValueError for this, and pint TypeError."""


def as_quantity(value: Any) -> Any:
    """Return the quantity that `value` is or wraps, or None if it has no unit."""
    if hasattr(getattr(value, "dtype", None), "units"):  # a pint-pandas column
        return getattr(value, "array", value).quantity
    if hasattr(value, "dims"):  # xarray: ignore its units attribute, which arithmetic leaves stale
        value = value.data
    if hasattr(value, "iloc"):  # pandas: an attribute called "unit" may be just a label
        return None
    unit = getattr(value, "unit", None)
    unit = getattr(value, "units", None) if unit is None else unit
    return None if unit is None or isinstance(unit, str) else value


def unit_text(quantity: Any) -> str:
    """Return the unit of a quantity as a data file would spell it."""
    text = str(quantity.unit) if hasattr(quantity, "unit") else f"{quantity.units:~}"
    return text.replace("_", "").replace(" ", "")


def _units(name: str) -> tuple[str, str]:
    return next((units for suffix, units in _UNITS.items() if name.endswith(suffix)), ("", ""))


def unit_of(name: str) -> str:
    """Return the unit that the suffix of `name` gives, or an empty string."""
    return _units(name)[1].replace(" ** ", "").replace(" ", "")


def magnitude(name: str, quantity: Any) -> Any:
    """Return the numbers of a quantity in the unit that the suffix of `name` gives."""
    for_astropy, for_pint = _units(name)
    for_pint = for_pint or "dimensionless"
    try:
        if hasattr(quantity, "unit"):
            temperature = sys.modules["astropy.units"].temperature()
            return quantity.to(for_astropy, equivalencies=temperature).value
        converted = quantity.to(for_pint)
        return converted.magnitude if hasattr(converted, "magnitude") else converted.value
    except Exception as error:
        raise UnitError(f"{name} needs a quantity that converts to {for_pint}: {error}") from error
