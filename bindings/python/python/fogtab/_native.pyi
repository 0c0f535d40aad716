# The docstrings of Table and Lines are copies of those in src/table.rs and src/lines.rs, for tools
# that do not load the extension. tests/test_help.py checks that they match.

import os
from collections.abc import Callable, Sequence
from typing import TypedDict, final

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._link_query import LinkQuery
from ._query import Query
from ._record import Source
from ._text import TextOptions

VERSION: str
"""The version of fogtab, such as "0.1.1"."""

GHZ_AT_1_UM: float
TEMPERATURE_C: float
HUMIDITY_PERCENT: float
PRESSURE_HPA: float

@final
class Table:
    """A precomputed Mie table of fog or rain attenuation.

    Pass it as the `table` argument of a function, or as `rain_table` if it is a rain table. Use
    `generate` to build a new one. A table is immutable, and its pickle needs no file.

    Parameters
    ----------
    source : str or path-like
        The path of a .fogtab or HDF5 file, or the name of a built-in table:

        - "thz": fog from 10 GHz to 15 THz.
        - "optical": fog from 20 to 0.35 µm.
        - "rain": rain from 10 GHz to 0.35 µm.
        - "paper": fog at only 30, 100, 300 and 500 µm, with the refractive indices in Zhang, Wang
          and Ma, "On The Extinction Characteristics of Terahertz Wave in Fog".

    Raises
    ------
    InputError
        If the name is unknown, or the file is not a valid table.
    OSError
        If the file cannot be opened.

    Examples
    --------
    Zhang, Wang and Ma give 23.2 dB/km for this case:

    >>> import fogtab
    >>> table = fogtab.Table("paper")
    >>> fog = {"visibility_km": 0.1, "fog": "advection"}
    >>> round(fogtab.attenuation(wavelength_um=300, **fog, table=table), 1)
    23.2
    >>> table.ranges["visibility_km"]
    (0.01, 10.0)
    """

    def __init__(self, source: str | os.PathLike[str]) -> None: ...
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table to a file. A failed write leaves no partial file.

        Parameters
        ----------
        path : str or path-like
            The file to create or replace. Its extension selects the format: .h5 (HDF5), .fogtab
            (compact binary), .csv or .h (C header). `Table` can open only the first two.

        Raises
        ------
        InputError
            If the extension is not one of those four.
        OSError
            If the file cannot be written.
        """
    @property
    def fogs(self) -> list[str]:
        """The names of the fog types in the table. The list is empty for a rain table."""
    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The lowest and highest value of each axis, as a dict of pairs.

        The keys are `frequency_ghz`, `wavelength_um`, `temperature_c` and `visibility_km` (at 2 %
        contrast). A rain table has `rain_mm_h` in place of `visibility_km`.

        An axis that was specified as a list, like the wavelengths of "paper", accepts only the
        listed values and nothing between them. `repr(table)` shows which axes are lists.
        """
    @property
    def tolerance(self) -> float:
        """The relative error in attenuation that the table was built to meet, such as 0.001."""
    @property
    def measured_errors(self) -> dict[str, float]:
        """The largest interpolation error found between grid points, as a dict by quantity.

        The keys are those of `attenuation`, `extinction`, `scattering`, `absorption`,
        `backscatter`, `asymmetry` and `phase` that the table holds. Errors are relative, except
        that of `asymmetry`, which is absolute. The error of `phase` is relative to the larger of
        phase and extinction.
        """
    @property
    def spec(self) -> str:
        """The complete specification of the table, as TOML text that `generate` accepts."""

@final
class Lines:
    """A HITRAN list of absorption lines, for gaseous absorption from 1 to 15 THz.

    Pass it as the `lines` argument of a function, so that the files are read only once. A pickle
    holds only the paths, and unpickling reads the files again.

    Parameters
    ----------
    path : str or path-like
        A line list of H₂O and O₂ in the 160-column HITRAN .par format, or a HAPI .data file.
    continuum : str or path-like, optional
        The MT_CKD water vapour continuum file, absco-ref_wv-mt-ckd.nc. By default the LOWTRAN 7
        continuum is used, which is less accurate above 2 THz.

    Raises
    ------
    InputError
        If a file is malformed, or the list lacks the strong water vapour lines.
    OSError
        If a file cannot be opened.
    """

    def __init__(
        self, path: str | os.PathLike[str], continuum: str | os.PathLike[str] | None = None
    ) -> None: ...
    @property
    def skipped(self) -> int:
        """The number of rows in the line list that were skipped.

        A row is skipped if it is for another molecule, has no lower-state energy, or is a duplicate.
        """

@final
class Spectrum:
    def __new__(
        cls, source: str | os.PathLike[str] | tuple[list[float], list[float]], options: TextOptions
    ) -> Spectrum: ...

@final
class Band:
    def __new__(cls, query: LinkQuery) -> Band: ...
    def set_weather(self, query: LinkQuery) -> None: ...
    def losses_db(self, distances_km: Floats) -> Floats: ...
    def transfer(self, distances_km: Floats) -> NDArray[np.complex128]: ...
    def notes(self) -> list[str]: ...

@final
class LinkTable:
    def __new__(cls, query: LinkQuery) -> LinkTable: ...
    def evaluate(self, query: LinkQuery, out_of_range: str, has_parts: bool) -> Floats: ...
    def evaluate_scalar(
        self, numbers: Sequence[float | None], fog: str | None
    ) -> list[float] | None: ...
    @staticmethod
    def scalar_names() -> list[str]: ...
    def measured_error(self) -> float: ...
    def is_fitted(self) -> bool: ...
    def notes(self) -> list[str]: ...

class _LinkResults(TypedDict):
    keys: list[str]
    name_keys: list[str]
    rows: Floats
    names: list[str]
    notes: list[str]
    left_out: str
    profile: str | None

class Profile:
    def __init__(self, source: Source, options: TextOptions) -> None: ...

class Water:
    def __init__(self, text: str, options: TextOptions) -> None: ...

class _Layout(TypedDict):
    keys: list[str]
    bool_keys: list[str]
    text_keys: list[str]
    fogs: list[str]

class _Series(TypedDict):
    layout: _Layout
    values: Floats
    phase_function: Floats
    other_columns: list[tuple[str, list[str]]]

def series(
    query: Query,
    water: Water | None,
    path: str | os.PathLike[str],
    bins: str,
    angles_deg: list[float],
    options: TextOptions,
) -> _Series: ...
def phase_function(
    query: Query,
    water: Water | None,
    spectrum: Spectrum | None,
    firsts: NDArray[np.uintp],
    angles_deg: Floats,
) -> Floats: ...
def fit(
    source: Source, name: str, numbers: list[tuple[str, float]], options: TextOptions
) -> str: ...
def link(query: LinkQuery, out_of_range: str, keys: list[str] | None) -> _LinkResults: ...
def transfer(query: LinkQuery) -> tuple[NDArray[np.complex128], list[str]]: ...
def availability(source: Source, query: LinkQuery, options: list[tuple[str, str]]) -> str: ...
def cloud_numbers(text: str) -> tuple[float, float, float, float | None]: ...
def number_strings(characters: NDArray[np.uint32], width: int) -> tuple[list[int], Floats]: ...
def is_same_unit(first: str, second: str) -> bool: ...
def inputs() -> list[tuple[str, str, str, list[str]]]: ...
def table_from_bytes(bytes: bytes) -> Table: ...
def generate(
    spec: str | os.PathLike[str],
    on_progress: Callable[[str, int, int], object],
    options: TextOptions,
) -> Table: ...
def attenuation_scalar(
    carrier: float,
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
    water: Water | None,
    spectrum: Spectrum | None,
    keys: list[str] | None,
) -> tuple[_Layout, Floats]: ...
def free_space_loss(size: int, arrays: Sequence[Floats]) -> Floats: ...
def gas_attenuation(size: int, arrays: Sequence[Floats], lines: Lines | None) -> Floats: ...
def fog_loss(
    size: int,
    arrays: Sequence[Floats],
    stretches: Sequence[tuple[float, float, str, float]],
    table: Table | None,
) -> Floats: ...
