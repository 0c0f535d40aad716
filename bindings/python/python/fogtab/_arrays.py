"""From whatever the caller has to the flat arrays that the native half takes, and back."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._labels import Labels
from ._units import as_quantity, magnitude

Floats: TypeAlias = NDArray[np.float64]

#: A float if every argument was a scalar, and else an array of their broadcast shape. It is typed
#: as Any, as NumPy's own functions are, so that callers need not narrow it.
Result: TypeAlias = Any

_FEW_NAMES = 8
_PLAIN = {float, int, np.float64}


def _mask(value: Any) -> Any:
    """NumPy's or astropy's, or else None."""
    is_masked = isinstance(value, np.ma.MaskedArray) or hasattr(type(value), "unmasked")
    return value.mask if is_masked else None


def as_floats(name: str, value: Any) -> Floats:
    """In the unit that `name` ends in. Missing and masked values become NaN.

    Text, dates and complex numbers are refused.
    """
    if type(value) in _PLAIN:
        return np.array(value, np.float64)
    if type(value) is np.ndarray and value.dtype == np.float64 and value.flags.aligned:
        return value
    if isinstance(value, list | tuple) and not set(map(type, value)) <= _PLAIN:
        # NumPy would drop the items' units and masks.
        return np.array([as_floats(name, item) for item in value], np.float64)
    mask, quantity = _mask(value), as_quantity(value)
    if quantity is not None:
        value = magnitude(name, quantity)
        mask = _mask(value) if mask is None else mask
    array = np.asarray(value)
    if array.dtype.kind == "O" and array.ndim > 0:
        hidden = False if mask is None else mask
        return as_floats(name, np.where(hidden, np.array(None), array).tolist())
    if array.dtype.kind == "O":
        array = array.astype(np.float64) if type(value).__name__ != "NAType" else np.array(np.nan)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    floats = np.require(array, np.float64, "A")
    return floats if mask is None else np.where(mask, np.nan, floats)


def encode_fogs(fog: ArrayLike) -> tuple[list[str], Floats]:
    """The distinct names, and for each element the place of its own; NaN where it is masked."""
    array, mask = np.asarray(fog), _mask(fog)
    flat = array.ravel()
    names: list[str] = []
    pending = ~np.broadcast_to(False if mask is None else mask, array.shape).ravel()
    codes = np.where(pending, 0.0, np.nan)
    # Comparing with each of a few names is far faster than sorting a million strings.
    while pending.any() and len(names) < _FEW_NAMES:
        name = flat[pending.argmax()]
        if not isinstance(name, str):
            raise TypeError(f"fog must be a name such as 'advection', not {name!r}")
        matches = (flat == name) & pending
        codes[matches] = len(names)
        pending &= ~matches
        names.append(name)
    if pending.any():
        others, places = np.unique(flat[pending].astype(str), return_inverse=True)
        codes[pending] = len(names) + places
        names.extend(others.tolist())
    return names, codes.reshape(array.shape)


class Arguments:
    """Those of a call's array arguments that were given, broadcast and flat.

    One value stays one; anything else is spread over the whole shape.
    """

    def __init__(self, given: Mapping[str, Any], labelled: bool = False) -> None:
        waves = [name for name in ("frequency_ghz", "wavelength_um") if given.get(name) is not None]
        if len(waves) != 1:
            raise TypeError("give exactly one of frequency_ghz and wavelength_um")
        self.wave_name, self._labelled = waves[0], labelled
        self._labels = Labels(given)
        self.fog_names: list[str] = []
        arrays = {}
        for name, value in {**given, **self._labels.arrays}.items():
            if name == "fog" and value is not None:
                self.fog_names, codes = encode_fogs(value)
                arrays[name] = self._labels.lined_up(name, codes)
            elif value is not None:
                arrays[name] = self._labels.lined_up(name, as_floats(name, value))
        if "fog" in arrays and (is_masked := np.isnan(arrays["fog"])).any():
            # A point with no fog has no answer, like one with no wave.
            arrays[self.wave_name] = np.where(is_masked, np.nan, arrays[self.wave_name])
            arrays["fog"] = np.nan_to_num(arrays["fog"])
            self.fog_names = self.fog_names or ["any"]
        self.shapes = {name: array.shape for name, array in arrays.items()}
        shapes = {*self.shapes.values()} - {()}
        # NumPy takes microseconds to find that one shape agrees with itself.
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
        return self._labels.on(values, name) if self._labelled else values

    def names(self, name: str, codes: Floats, names: Sequence[str]) -> Result:
        """The names at these places; empty at NaN."""
        places = np.fmin(codes, len(names)).astype(np.intp)
        return self.result(name, np.array([*names, ""], dtype=object).take(places))


def one_number(name: str, value: Any) -> float:
    array = as_floats(name, value)
    if array.size != 1:
        raise TypeError(f"{name} must be one number here")
    return float(array.item())
