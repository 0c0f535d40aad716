"""Converts arguments to the flat arrays that the Rust extension takes, and reshapes its results."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._labels import Labels
from ._native import number_strings
from ._units import as_quantity, magnitude
from ._warnings import check_units_attribute

Floats: TypeAlias = NDArray[np.float64]

#: A float if every argument is a scalar, and otherwise an array of the broadcast shape. The type is
#: Any, as in NumPy's own functions, so that callers do not have to narrow it.
Result: TypeAlias = Any

_MAX_NAMES_WITHOUT_SORT = 8
_PLAIN_NUMBER_TYPES = {float, int, np.float64}


def _mask(value: Any) -> Any:
    """Return the mask of a NumPy or astropy masked array, or None for any other value."""
    is_masked = isinstance(value, np.ma.MaskedArray) or hasattr(type(value), "unmasked")
    return value.mask if is_masked else None


def as_floats(name: str, value: Any) -> Floats:
    """Convert `value` to float64, in the unit that the suffix of `name` gives.

    Missing and masked values become NaN. Text, dates and complex numbers raise TypeError.
    """
    if type(value) in _PLAIN_NUMBER_TYPES:
        return np.array(value, np.float64)
    if type(value) is np.ndarray and value.dtype == np.float64 and value.flags.aligned:
        return value
    if isinstance(value, list | tuple) and not set(map(type, value)) <= _PLAIN_NUMBER_TYPES:
        # NumPy would drop the units and masks of the items.
        return np.array([as_floats(name, item) for item in value], np.float64)
    mask, quantity = _mask(value), as_quantity(value)
    if quantity is not None:
        value = magnitude(name, quantity)
        mask = _mask(value) if mask is None else mask
    else:
        check_units_attribute(name, value)
    array = np.asarray(value)
    if array.dtype.kind == "O" and array.ndim > 0:
        is_masked = False if mask is None else mask
        return as_floats(name, np.where(is_masked, np.array(None), array).tolist())
    if array.dtype.kind == "O":
        array = array.astype(np.float64) if type(value).__name__ != "NAType" else np.array(np.nan)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    floats = np.require(array, np.float64, "A")
    return floats if mask is None else np.where(mask, np.nan, floats)


def encode_fogs(fog: ArrayLike) -> tuple[list[str], Floats]:
    """Return the distinct fog types, and the index of each element among them (NaN if masked)."""
    array, mask = np.asarray(fog), _mask(fog)
    flat = array.ravel()
    if array.dtype.kind == "U" and mask is None:
        characters = np.require(flat.view(np.uint32), requirements="A")
        firsts, codes = number_strings(characters, flat.itemsize // 4)
        return flat[firsts].tolist(), codes.reshape(array.shape)
    names: list[str] = []
    pending = ~np.broadcast_to(False if mask is None else mask, array.shape).ravel()
    codes = np.where(pending, 0.0, np.nan)
    # Comparing with each of a few names is far faster than sorting a million strings.
    while pending.any() and len(names) < _MAX_NAMES_WITHOUT_SORT:
        name = flat[pending.argmax()]
        if not isinstance(name, str):
            raise TypeError(f"fog must be a name such as 'advection', not {name!r}")
        matches = (flat == name) & pending
        codes[matches] = len(names)
        pending &= ~matches
        names.append(name)
    if pending.any():
        others, indices = np.unique(flat[pending].astype(str), return_inverse=True)
        codes[pending] = len(names) + indices
        names.extend(others.tolist())
    return names, codes.reshape(array.shape)


class Arguments:
    """The array arguments of one call, broadcast against each other and flattened.

    An argument with a single value keeps a length of 1. Every other argument has `size` elements.
    """

    def __init__(self, given: Mapping[str, Any], labelled: bool = False) -> None:
        carriers = [
            name for name in ("frequency_ghz", "wavelength_um") if given.get(name) is not None
        ]
        if len(carriers) != 1:
            raise TypeError("give exactly one of frequency_ghz and wavelength_um")
        self.carrier_name, self._labelled = carriers[0], labelled
        self._labels = Labels(given)
        self.fog_names: list[str] = []
        arrays = {}
        for name, value in {**given, **self._labels.arrays}.items():
            if name == "fog" and value is not None:
                self.fog_names, codes = encode_fogs(value)
                arrays[name] = self._labels.expand_dims(name, codes)
            elif value is not None:
                arrays[name] = self._labels.expand_dims(name, as_floats(name, value))
        if "fog" in arrays and (is_masked := np.isnan(arrays["fog"])).any():
            # A masked fog type must give no result, so treat it as a missing frequency.
            arrays[self.carrier_name] = np.where(is_masked, np.nan, arrays[self.carrier_name])
            arrays["fog"] = np.nan_to_num(arrays["fog"])
            self.fog_names = self.fog_names or ["any"]
        self.shapes = {name: array.shape for name, array in arrays.items()}
        shapes = {*self.shapes.values()} - {()}
        # np.broadcast_shapes takes microseconds, so skip it when all the shapes are equal.
        self.shape = (
            shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*self.shapes.values())
        )
        self.size = math.prod(self.shape)
        self.flat: dict[str, Floats] = {
            name: (
                array if array.size in (1, self.size) else np.broadcast_to(array, self.shape)
            ).ravel()
            for name, array in arrays.items()
        }

    def result(self, name: str, flat: NDArray[Any]) -> Result:
        values = flat.reshape(self.shape) if self.shape else flat.item()
        return self._labels.attach(values, name) if self._labelled else values

    def names(self, name: str, codes: Floats, names: Sequence[str]) -> Result:
        """Return the name at each index in `codes`, or an empty string where the index is NaN."""
        indices = np.fmin(codes, len(names)).astype(np.intp)
        return self.result(name, np.array([*names, ""], dtype=object).take(indices))


def as_scalar(name: str, value: Any) -> float:
    array = as_floats(name, value)
    if array.size != 1:
        raise TypeError(f"{name} must be a single number, not an array")
    return float(array.item())


def as_keys(keys: str | Iterable[str] | None) -> list[str] | None:
    """Convert a `keys` argument to a list. A single string is one key."""
    if keys is None:
        return None
    names = [keys] if isinstance(keys, str) or not isinstance(keys, Iterable) else list(keys)
    if not all(isinstance(name, str) for name in names):
        raise TypeError("keys must be a list of names, each of which is a key of the result")
    return names


def selected(result: dict[str, Result], keys: list[str] | None) -> dict[str, Result]:
    """Return the items of `result` that `keys` names, in the order of `keys`."""
    return result if keys is None else {key: result[key] for key in keys}
