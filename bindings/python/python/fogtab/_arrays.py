"""From whatever the caller has to the flat arrays that the native half takes, and back."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]

#: A float if every argument was a scalar, and else an array of their broadcast shape. It is typed
#: as Any, as NumPy's own functions are, so that callers need not narrow it.
Result: TypeAlias = Any

_FEW_NAMES = 8


def as_floats(name: str, value: ArrayLike) -> Floats:
    """Missing and masked values become NaN. Text, dates and complex numbers are refused."""
    array = np.asarray(value)
    if array.dtype.kind == "O" and not any(isinstance(item, str | bytes) for item in array.flat):
        array = array.astype(np.float64)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    floats = np.require(array, np.float64, "A")
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, floats)
    return floats


def encode_fogs(fog: ArrayLike) -> tuple[list[str], Floats]:
    """The distinct names, and for each element the place of its own."""
    array = np.asarray(fog)
    flat = array.ravel()
    names: list[str] = []
    codes = np.zeros(flat.size)
    pending = np.ones(flat.size, dtype=bool)
    # Comparing with each of a few names is far faster than sorting a million strings.
    while pending.any() and len(names) < _FEW_NAMES:
        name = flat[pending.argmax()]
        if not isinstance(name, str):
            raise TypeError(f"fog must be a name such as 'advection', not {name!r}")
        matches = flat == name
        codes[matches] = len(names)
        pending &= ~matches
        names.append(name)
    if pending.any():
        others, places = np.unique(flat[pending].astype(str), return_inverse=True)
        codes[pending] = len(names) + places
        names.extend(others.tolist())
    return names, codes.reshape(array.shape)


def flatten(array: Floats, shape: Shape) -> Floats:
    """One value stays one; anything else is spread over the whole shape."""
    return array.ravel() if array.size == 1 else np.broadcast_to(array, shape).ravel()


def broadcast(**arguments: ArrayLike) -> tuple[Shape, int, list[Floats]]:
    """The arguments' common shape and size, and each of them flat."""
    arrays = [as_floats(name, value) for name, value in arguments.items()]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    return shape, math.prod(shape), [flatten(array, shape) for array in arrays]


def shaped(flat: NDArray[Any], shape: Shape) -> Result:
    return flat.reshape(shape) if shape else flat.item()


def one_wave(frequency_ghz: ArrayLike | None, wavelength_um: ArrayLike | None) -> Floats:
    """Whichever of the two was given."""
    if frequency_ghz is not None and wavelength_um is None:
        return as_floats("frequency_ghz", frequency_ghz)
    if wavelength_um is not None and frequency_ghz is None:
        return as_floats("wavelength_um", wavelength_um)
    raise TypeError("give exactly one of frequency_ghz and wavelength_um")
