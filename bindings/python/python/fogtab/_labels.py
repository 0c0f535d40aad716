"""Support for xarray dimensions and pandas indexes, without importing either package."""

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
    """The xarray or pandas labels of a call, which align its arguments and label its results."""

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        self._frames = _of_type(arguments, "pandas", "Series", "DataFrame")
        self.arrays = _of_type(arguments, "xarray", "DataArray", "Variable")
        # The argument with the most dimensions sets their order, as it would in NumPy.
        by_ndim = sorted(self.arrays.values(), key=lambda array: -array.ndim)
        self._sizes: dict[Hashable, int] = {}
        self._indexes: dict[Hashable, Any] = {}
        for array in by_ndim:
            self._sizes = {**self._sizes, **array.sizes, **self._sizes}
            self._indexes = {**getattr(array, "indexes", {}), **self._indexes}
        self.arrays = {name: self._aligned(name, array) for name, array in self.arrays.items()}

    def _aligned(self, name: str, array: Any) -> Any:
        for dim, size in array.sizes.items():
            index, target = getattr(array, "indexes", {}).get(dim), self._indexes.get(dim)
            if size != self._sizes[dim]:
                raise ValueError(
                    f"{name} has length {size} along {dim!r}, but another argument has length {self._sizes[dim]}"
                )
            if index is not None and not index.equals(target):
                if not (index.is_unique and index.isin(target).all()):
                    raise ValueError(
                        f"{name} and another argument have different coordinates along {dim!r}; align them first"
                    )
                array = array.isel({dim: index.get_indexer(target)})
        return array.transpose(*(dim for dim in self._sizes if dim in array.dims))

    def expand_dims(self, name: str, values: NDArray[Any]) -> NDArray[Any]:
        """Give the values of an xarray argument an axis for every dimension of the call."""
        if name not in self.arrays:
            return values
        return values.reshape([self.arrays[name].sizes.get(dim, 1) for dim in self._sizes])

    def attach(self, values: Any, name: str) -> Any:
        """Return `values` with the labels of the arguments, or unchanged if there are none."""
        if self.arrays:
            if np.shape(values) != tuple(self._sizes.values()):
                raise ValueError(
                    "labelled=True needs a name for every dimension, but an unlabelled array adds a dimension; pass it as a DataArray"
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
                raise ValueError(
                    "labelled=True needs all pandas arguments to have the same index; align them first"
                )
        if np.shape(values) != first.shape:
            raise ValueError(
                "labelled=True needs the result to have the shape of the pandas arguments, but another argument broadcasts it to a larger shape"
            )
        if first.ndim == 2:
            return sys.modules["pandas"].DataFrame(values, first.index, first.columns)
        return sys.modules["pandas"].Series(values, first.index, name=name)
