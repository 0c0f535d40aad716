"""Runs the example against the real Sionna RT, and checks it against `fogtab.link` and Sionna's own sum."""

import runpy
from pathlib import Path

import fogtab
import numpy as np
import pytest

run = runpy.run_path(str(Path(__file__).parents[2] / "bindings/python/examples/sionna_rt.py"))
gains, delays_s, per_path, weather = (
    run[key] for key in ("gains", "delays_s", "per_path", "weather")
)
is_present = delays_s >= 0
assert is_present.any() and not is_present.all() and not per_path[~is_present].any()

# The shortest path is the line of sight, whose gain is Friis's.
first = np.unravel_index(np.where(is_present, delays_s, 1).argmin(), delays_s.shape)
km = 299_792.458 * float(delays_s[first])
link = fogtab.link(140 + run["offsets_hz"] / 1e9, distance_km=km, **weather)
friis_db = fogtab.free_space_loss(140, distance_km=km)
found_db = -20 * np.log10(abs(per_path[first]))
np.testing.assert_allclose(found_db, friis_db + link["total_db"] - link["spreading_db"], atol=1e-3)

vacuum = {"gas_db_per_km": 0}
bare = fogtab.apply_to_paths(gains, delays_s, 140 + run["offsets_hz"] / 1e9, **vacuum)
summed = (bare * np.exp(-2j * np.pi * delays_s[..., None] * run["offsets_hz"])).sum(axis=-2)
own = run["paths"].cfr(run["offsets_hz"], normalize_delays=False, out_type="numpy")[..., 0, :]
np.testing.assert_allclose(summed, own, atol=1e-2 * abs(own).max())

normalised, shifted_s = run["paths"].cir(out_type="numpy")
with pytest.raises(ValueError, match="normalize_delays"):
    fogtab.apply_to_paths(normalised[..., 0], shifted_s, [140], **weather)
print(
    f"{is_present.sum()} paths; the line of sight of {1e3 * km:.1f} m loses {found_db.mean() - friis_db:.2f} dB to the air"
)
