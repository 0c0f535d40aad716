"""Converts the `spectrum` argument, which is a measured droplet size distribution."""

import os
from typing import TypeAlias

from numpy.typing import ArrayLike

from ._arrays import as_floats
from ._native import Spectrum
from ._text import TextOptions

#: The path of a file, or droplet radii in µm with their number concentrations per cm³.
SpectrumSource: TypeAlias = str | os.PathLike[str] | tuple[ArrayLike, ArrayLike]


def as_spectrum(source: SpectrumSource | None, options: TextOptions) -> Spectrum | None:
    if source is None or isinstance(source, str | os.PathLike):
        return None if source is None else Spectrum(source, options)
    names = ("spectrum radius_um", "spectrum concentration_per_cm3")
    radii, concentrations = (
        as_floats(*part).ravel().tolist() for part in zip(names, source, strict=True)
    )
    return Spectrum((radii, concentrations), options)
