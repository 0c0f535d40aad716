import os
from collections.abc import Sequence
from typing import final

from ._arrays import Floats
from ._query import Query

VERSION: str
GHZ_AT_1_UM: float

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

def generate(spec: str | os.PathLike[str]) -> Table: ...
def attenuation_scalar(
    wave: float,
    is_wavelength: bool,
    visibility_km: float,
    fog: str,
    temperature_c: float,
    table: Table | None,
) -> float | None: ...
def attenuation(query: Query, out: Floats) -> None: ...
def quantities(
    query: Query,
    is_exact: bool,
    water: str | None,
    spectrum: str | os.PathLike[str] | tuple[list[float], list[float]] | None,
) -> list[tuple[str, Floats]]: ...
def free_space_loss(size: int, arrays: Sequence[Floats]) -> Floats: ...
def gas_attenuation(size: int, arrays: Sequence[Floats]) -> Floats: ...
def link_losses(size: int, arrays: Sequence[Floats]) -> Floats: ...
def fog_loss(
    size: int,
    arrays: Sequence[Floats],
    stretches: Sequence[tuple[float, float, str, float]],
    table: Table | None,
) -> Floats: ...
