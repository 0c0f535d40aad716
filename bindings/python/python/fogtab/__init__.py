"""Fog attenuation on millimetre-wave, terahertz and optical links, from Mie theory.

Start with `attenuation` for the specific attenuation of fog in dB/km, `link` for the total path
loss and link budget, or `availability` for outage statistics from weather station data. For
many weather states at one frequency, `LinkTable` is much faster than `link`.

The name of an argument ends in its unit. An argument described as array_like may be a scalar, a
list, a NumPy array or a pandas column, and these broadcast as in NumPy. xarray arrays broadcast by
dimension name. astropy and pint quantities are converted to the unit of the argument. Masked and
missing values count as NaN, which is out of range.

Examples
--------
>>> import fogtab
>>> round(fogtab.attenuation(frequency_ghz=300, visibility_km=0.1, fog="advection"), 2)
6.46
"""

# Modules with public functions use `from __future__ import annotations`. Without it, help() expands
# ArrayLike to several hundred characters for each argument.
from ._band import Band, apply_to_paths, transfer
from ._errors import InputError
from ._fit import fit
from ._link import link
from ._link_table import LinkTable
from ._native import VERSION as __version__
from ._native import Lines, Table
from ._parts import fog_loss, free_space_loss, gas_attenuation
from ._phase_function import phase_function
from ._query import attenuation, exact, quantities
from ._stretch import Stretch
from ._tables import generate
from ._weather import availability

__all__ = [
    "Band",
    "InputError",
    "Lines",
    "LinkTable",
    "Stretch",
    "Table",
    "__version__",
    "apply_to_paths",
    "attenuation",
    "availability",
    "exact",
    "fit",
    "fog_loss",
    "free_space_loss",
    "gas_attenuation",
    "generate",
    "link",
    "phase_function",
    "quantities",
    "transfer",
]
