"""Adds gaseous absorption, fog and rain to a 140 GHz street canyon channel from Sionna RT."""

import fogtab
import numpy as np
from sionna import rt

scene = rt.load_scene(rt.scene.simple_street_canyon)
scene.frequency = 140e9
scene.tx_array = scene.rx_array = rt.PlanarArray(
    num_rows=1, num_cols=1, pattern="iso", polarization="V"
)
scene.add(rt.Transmitter("tx", position=[-45, 0, 10]))
scene.add(rt.Receiver("rx", position=[45, 1, 2]))
scene.add(rt.Receiver("round_the_corner", position=[22, 30, 2]))
paths = rt.PathSolver()(scene, max_depth=3, synthetic_array=False)

# fogtab gets the length of each path from its delay, so the delays must not be normalised.
gains, delays_s = paths.cir(normalize_delays=False, out_type="numpy")
gains = gains[..., 0]  # there is only one time step
offsets_hz = np.linspace(-1e9, 1e9, 64)
weather = {"visibility_km": 0.05, "fog": "advection", "rain_mm_h": 10}
per_path = fogtab.apply_to_paths(gains, delays_s, 140 + offsets_hz / 1e9, **weather)
# Apply the phase of each delay across the band, and sum the paths to get the frequency response.
channel = (per_path * np.exp(-2j * np.pi * delays_s[..., None] * offsets_hz)).sum(axis=-2)
