"""A site's own fog, from its measurements."""

import json
from typing import Any

from . import _native
from ._arrays import one_number
from ._record import as_source
from ._schema import keys


def fit(
    measurements: Any,
    *,
    name: str = "site",
    contrast_percent: float | None = None,
    frequency_ghz: float | None = None,
    wavelength_um: float | None = None,
    temperature_c: float | None = None,
) -> dict[str, Any]:
    """The keys of `fogtab fit`, and under "spec" the TOML that `generate` takes.

    Args:
        measurements: A file, a pandas DataFrame, or a mapping of names to columns, with a
            visibility and either lwc_g_m3 or attenuation_db_per_km.
        name: Of the site's fog. NAME-low and NAME-high are the ends of its range.
        contrast_percent: 2 by default; 5 for what a visibility sensor reports.
        frequency_ghz: What a loss was measured at, where no column says; or give `wavelength_um`.
        temperature_c: Of the droplets whose loss was measured, likewise.

    Raises:
        InputError: For too few rows of fog, or too narrow a span of visibility.
    """
    given = dict(locals())
    if frequency_ghz is not None and wavelength_um is not None:
        raise TypeError("give at most one of frequency_ghz and wavelength_um")
    numbers = [(key, one_number(key, given[key])) for key in keys("Fit") if given[key] is not None]
    report: dict[str, Any] = json.loads(_native.fit(as_source(measurements), name, numbers))
    return report
