"""What fog does to a terahertz or optical link, from the full Mie integral.

>>> import fogtab
>>> round(fogtab.attenuation(frequency_ghz=300, visibility_km=0.1, fog="advection"), 2)
6.46

Numbers may be scalars, lists, NumPy arrays or pandas columns, which broadcast as in NumPy; xarray's,
which broadcast by name; or astropy's or pint's quantities, which are converted.
"""

from ._band import Band, apply_to_paths, transfer
from ._errors import InputError
from ._fit import fit
from ._link import link
from ._native import VERSION as __version__
from ._native import Lines, Table
from ._parts import Stretch, fog_loss, free_space_loss, gas_attenuation
from ._query import attenuation, exact, quantities
from ._tables import generate
from ._weather import availability

__all__ = [
    "Band",
    "InputError",
    "Lines",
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
    "quantities",
    "transfer",
]
