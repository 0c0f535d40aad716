"""One section of a path, for `fog_loss`."""

# This module does not postpone its annotations, because help() would show each field of a
# NamedTuple as a ForwardRef.

from typing import NamedTuple

from ._native import TEMPERATURE_C


class Stretch(NamedTuple):
    """A section of a path along which the fog is uniform, for `fog_loss`.

    Attributes
    ----------
    length_km : float
        The length of the section in km, from 0 to 1e9.
    visibility_km : float
        The visibility in km at 2 % contrast, with the same range as for `attenuation`.
    fog : str
        The fog type, as for `attenuation`, except that "any" is not accepted.
    temperature_c : float
        The droplet temperature in °C, with the same range as for `attenuation`. The default is 10.
    """

    length_km: float
    visibility_km: float
    fog: str
    temperature_c: float = TEMPERATURE_C
