"""xarray's dimensions and pandas's index, neither of which is imported."""

import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _of_type(arguments: Mapping[str, Any], module: str, *kinds: str) -> dict[str, Any]:
    if module not in sys.modules:
        return {}
    types = tuple(getattr(sys.modules[module], kind) for kind in kinds)
    return {name: value for name, value in arguments.items() if isinstance(value, types)}


class Labels:
    """The labels of some arguments, by which they are lined up and a result is labelled."""

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        self._frames = _of_type(arguments, "pandas", "Series", "DataFrame")
        self.arrays = _of_type(arguments, "xarray", "DataArray", "Variable")
        # The fullest argument sets the order, which is then the one that NumPy would give.
        fullest_first = sorted(self.arrays.values(), key=lambda array: -array.ndim)
        self._sizes: dict[Hashable, int] = {}
        self._indexes: dict[Hashable, Any] = {}
        for array in fullest_first:
            self._sizes = {**self._sizes, **array.sizes, **self._sizes}
            self._indexes = {**getattr(array, "indexes", {}), **self._indexes}
        self.arrays = {name: self._aligned(name, array) for name, array in self.arrays.items()}

    def _aligned(self, name: str, array: Any) -> Any:
        for dim, size in array.sizes.items():
            own, wanted = getattr(array, "indexes", {}).get(dim), self._indexes.get(dim)
            if size != self._sizes[dim]:
                raise ValueError(
                    f"{name} has {size} along {dim!r}, and another has {self._sizes[dim]}"
                )
            if own is not None and not own.equals(wanted):
                if not (own.is_unique and own.isin(wanted).all()):
                    raise ValueError(
                        f"{name} has other coordinates along {dim!r}; align them first"
                    )
                array = array.isel({dim: own.get_indexer(wanted)})
        return array.transpose(*(dim for dim in self._sizes if dim in array.dims))

    def lined_up(self, name: str, values: NDArray[Any]) -> NDArray[Any]:
        """An argument's values, with an axis for every dimension."""
        if name not in self.arrays:
            return values
        return values.reshape([self.arrays[name].sizes.get(dim, 1) for dim in self._sizes])

    def on(self, values: Any, name: str) -> Any:
        """A result under the arguments' labels, if they have any."""
        if self.arrays:
            if np.shape(values) != tuple(self._sizes.values()):
                raise ValueError(
                    "labelled=True needs a name for every dimension, and a plain array adds one"
                )
            coords: dict[Hashable, Any] = {}
            for array in self.arrays.values():
                coords = {**getattr(array, "coords", {}), **coords}
            return sys.modules["xarray"].DataArray(values, coords, list(self._sizes), name)
        if not self._frames:
            return values
        first = max(self._frames.values(), key=lambda frame: frame.ndim)
        for frame in self._frames.values():
            if not all(
                a.equals(b) for a, b in zip(frame.axes[::-1], first.axes[::-1], strict=False)
            ):
                raise ValueError("labelled=True needs one index, and the pandas arguments' differ")
        if np.shape(values) != first.shape:
            raise ValueError("labelled=True needs a result of the pandas arguments' own shape")
        if first.ndim == 2:
            return sys.modules["pandas"].DataFrame(values, first.index, first.columns)
        return sys.modules["pandas"].Series(values, first.index, name=name)
