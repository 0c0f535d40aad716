"""What fog does to a terahertz or optical link, from the full Mie integral.

>>> import fogtab
>>> round(fogtab.attenuation(frequency_ghz=300, visibility_km=0.1, fog="advection"), 2)
6.46

Numbers may be scalars, lists, NumPy arrays or pandas columns, and broadcast as in NumPy.
"""

from ._link import Stretch, fog_loss, free_space_loss, gas_attenuation, link
from ._native import VERSION as __version__
from ._native import Table, generate
from ._query import attenuation, exact, quantities

__all__ = [
    "Stretch",
    "Table",
    "__version__",
    "attenuation",
    "exact",
    "fog_loss",
    "free_space_loss",
    "gas_attenuation",
    "generate",
    "link",
    "quantities",
]
