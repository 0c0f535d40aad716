"""A link through a site's weather record."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import one_number
from ._link_query import LinkQuery
from ._record import as_source


def availability(
    record: Any,
    frequency_ghz: ArrayLike | None = None,
    *,
    provider: str | None = None,
    station: str | int | None = None,
    site: str | Sequence[float] | None = None,
    columns: Mapping[str, str | None] | Iterable[str] = (),
    **link: Any,
) -> dict[str, Any]:
    """How often a link fails through a site's weather, and why: the keys of `fogtab link --weather`.

    It takes the other arguments of `link`, one value each. Visibility is at 5 % contrast unless
    `contrast_percent` says otherwise. Read the notes, and is_bound.

    Args:
        record: A file, a list of files to join by time, a pandas DataFrame, an xarray Dataset, or
            a mapping of names to columns.
        provider: Whose layout it has. By default the names tell.
        station: Which of several to take.
        site: Degrees north and east, and perhaps a height in metres.
        columns: Roles and their columns, as in {"visibility": "visib:mi", "rain": None}.
    """
    query = LinkQuery({"frequency_ghz": frequency_ghz, **link})
    if query.size != 1:
        raise TypeError("availability takes one value for each argument of the link")
    if site is not None and not isinstance(site, str):
        heights = [f"{one_number('height_m', height)}m" for height in site[2:]]
        site = ",".join([*(str(one_number("site_deg", angle)) for angle in site[:2]), *heights])
    if isinstance(columns, Mapping):
        columns = [f"{role}={'none' if name is None else name}" for role, name in columns.items()]
    named = {
        "provider": provider,
        "station": None if station is None else str(station),
        "site": site,
    }
    options = [(key, text) for key, text in named.items() if text is not None]
    options += [("columns", text) for text in ([columns] if isinstance(columns, str) else columns)]
    report: dict[str, Any] = json.loads(_native.availability(as_source(record), query, options))
    return report
