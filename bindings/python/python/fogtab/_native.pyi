import os
from collections.abc import Callable, Sequence
from typing import TypedDict, final

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._link_query import LinkQuery
from ._query import Query
from ._record import Source

VERSION: str
GHZ_AT_1_UM: float
TEMPERATURE_C: float
HUMIDITY_PERCENT: float
PRESSURE_HPA: float

@final
class Table:
    def __new__(cls, source: str | os.PathLike[str]) -> Table: ...
    def save(self, path: str | os.PathLike[str]) -> None: ...
    @property
    def fogs(self) -> list[str]: ...
    @property
    def ranges(self) -> dict[str, tuple[float, float]]: ...
    @property
    def tolerance(self) -> float: ...
    @property
    def measured_errors(self) -> dict[str, float]: ...
    @property
    def spec(self) -> str: ...

@final
class Lines:
    def __new__(
        cls, path: str | os.PathLike[str], continuum: str | os.PathLike[str] | None = None
    ) -> Lines: ...
    @property
    def skipped(self) -> int: ...

@final
class Spectrum:
    def __new__(
        cls, source: str | os.PathLike[str] | tuple[list[float], list[float]]
    ) -> Spectrum: ...

@final
class Band:
    def __new__(cls, query: LinkQuery) -> Band: ...
    def set_weather(self, query: LinkQuery) -> None: ...
    def losses_db(self, distances_km: Floats) -> Floats: ...
    def transfer(self, distances_km: Floats) -> NDArray[np.complex128]: ...
    def notes(self) -> list[str]: ...

class _Links(TypedDict):
    keys: list[str]
    name_keys: list[str]
    rows: Floats
    names: list[str]
    notes: list[str]
    left_out: str

class _Layout(TypedDict):
    keys: list[str]
    truths: list[str]
    texts: list[str]
    fogs: list[str]

class _Series(TypedDict):
    layout: _Layout
    values: Floats
    carried: list[tuple[str, list[str]]]

def series(query: Query, water: str | None, path: str | os.PathLike[str], bins: str) -> _Series: ...
def fit(source: Source, name: str, numbers: list[tuple[str, float]]) -> str: ...
def link(query: LinkQuery) -> _Links: ...
def transfer(query: LinkQuery) -> tuple[NDArray[np.complex128], list[str]]: ...
def availability(source: Source, query: LinkQuery, options: list[tuple[str, str]]) -> str: ...
def cloud_numbers(text: str) -> tuple[float, float, float, float | None]: ...
def inputs() -> list[tuple[str, str, str, list[str]]]: ...
def table_from_bytes(bytes: bytes) -> Table: ...
def generate(spec: str | os.PathLike[str], watch: Callable[[str, int, int], object]) -> Table: ...
def attenuation_scalar(
    wave: float,
    is_wavelength: bool,
    visibility_km: float,
    fog: str,
    temperature_c: float,
    table: Table | None,
) -> float | None: ...
def attenuation(query: Query) -> Floats: ...
def quantities(
    query: Query,
    is_exact: bool,
    water: str | None,
    spectrum: Spectrum | None,
) -> tuple[_Layout, Floats]: ...
def free_space_loss(size: int, arrays: Sequence[Floats]) -> Floats: ...
def gas_attenuation(size: int, arrays: Sequence[Floats], lines: Lines | None) -> Floats: ...
def fog_loss(
    size: int,
    arrays: Sequence[Floats],
    stretches: Sequence[tuple[float, float, str, float]],
    table: Table | None,
) -> Floats: ...
