"""Outages of a network of 140 GHz links in a synthetic, time-varying fog field.

It prints a row for every third hour, and draws a map if it is given a file name.
"""

import sys

import fogtab
import numpy as np
import xarray as xr
from synthetic_fog_field import synthetic_fog_field

LINKS, SEGMENTS = 300, 16
FREQUENCY_GHZ, BUDGET_DB = 140, 139

field = synthetic_fog_field()

# Each link runs from a mast to a lamp post.
random = np.random.default_rng(2)
mast = random.uniform([1.2, 1.2, 20], [18.8, 10.8, 60], (LINKS, 3))  # x_km, y_km, z_m
length_km, bearing = random.uniform(0.5, 1.2, LINKS), random.uniform(0, 2 * np.pi, LINKS)
post = mast + np.transpose([length_km * np.sin(bearing), length_km * np.cos(bearing), 0 * bearing])
post[:, 2] = 6
distance_km = xr.DataArray(np.hypot(length_km, (mast[:, 2] - post[:, 2]) / 1000), dims="link")

middles = (np.arange(SEGMENTS) + 0.5) / SEGMENTS
x_km, y_km, z_m = (
    xr.DataArray(start[:, None] + np.outer(end - start, middles), dims=("link", "segment"))
    for start, end in zip(mast.T, post.T, strict=True)
)
along = field.interp(x_km=x_km, y_km=y_km, z_m=z_m)

db_per_km = fogtab.LinkTable(FREQUENCY_GHZ).attenuation(
    temperature_c=along.temperature_c,
    pressure_hpa=along.pressure_hpa,
    specific_humidity_kg_kg=along.specific_humidity,
    cloud_water_kg_kg=along.cloud_water,
    droplets_per_cm3=along.droplets_per_cm3,
    labelled=True,
)
attenuation_db = db_per_km.mean("segment", skipna=False) * distance_km
free_space_db = fogtab.free_space_loss(FREQUENCY_GHZ, distance_km=distance_km, labelled=True)
is_down = attenuation_db + free_space_db > BUDGET_DB

for hour in range(1, 13, 3):
    worst_db, count = attenuation_db.sel(hour=hour).max(), is_down.sel(hour=hour).sum()
    print(f"{hour:2} h  worst attenuation {worst_db:.2f} dB  {count:2} of {LINKS} links down")

if len(sys.argv) > 1:
    import matplotlib.pyplot as plt
    from matplotlib.collections import LineCollection

    figure, axes = plt.subplots(figsize=(8, 4.6), layout="constrained")
    fog_g_kg = 1000 * field.cloud_water.sel(hour=7, z_m=10)
    axes.contourf(field.x_km, field.y_km, fog_g_kg, [0.01, 0.2, 1], colors=["0.93", "0.85"])
    hours_down = 0.5 * is_down.sum("hour").to_numpy()
    ends = np.stack([mast[:, :2], post[:, :2]], axis=1)
    axes.add_collection(LineCollection(ends[hours_down == 0].tolist(), colors="0.55", linewidths=1))
    failed = LineCollection(ends[hours_down > 0].tolist(), cmap="plasma_r", linewidths=2.5)
    failed.set_array(hours_down[hours_down > 0])
    failed.set_clim(0)
    axes.add_collection(failed)
    figure.colorbar(failed, label="Outage (h)", shrink=0.75)
    axes.set(xlabel="East (km)", ylabel="North (km)", aspect="equal")
    axes.set_title("Outages at 140 GHz in one night, over the fog at its deepest")
    figure.savefig(sys.argv[1])
