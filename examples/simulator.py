"""Total path loss of three 140 GHz links while a synthetic fog forms and clears.

It prints a row for every second hour, and draws the whole night if it is given a file name.
"""

import sys

import fogtab
import numpy as np

hours = np.linspace(0, 8, 97)
visibility_km = 0.04 * 5 ** np.abs(hours / 2 - 2)
distance_km = np.array([0.5, 1.0, 1.5])

table = fogtab.LinkTable(frequency_ghz=140)
db_per_km = table.attenuation(
    visibility_km=visibility_km, fog="advection", temperature_c=5, humidity_percent=100
)
free_space_db = fogtab.free_space_loss(frequency_ghz=140, distance_km=distance_km)
total_db = free_space_db + np.outer(db_per_km, distance_km)  # shape (97, 3): time by link

for row in range(0, len(hours), 24):
    losses = " ".join(f"{loss_db:.2f}" for loss_db in total_db[row])
    print(f"{hours[row]:.0f} h {1000 * visibility_km[row]:5.0f} m  {losses} dB")

if len(sys.argv) > 1:
    import matplotlib.pyplot as plt

    plt.figure(figsize=(7, 4), layout="constrained")
    plt.plot(hours, total_db, label=[f"{km} km" for km in distance_km])
    plt.axhline(145, color="black", linestyle="--", label="maximum path loss")
    plt.title("140 GHz links in a synthetic fog, with 40 m visibility at 4 h")
    plt.xlabel("Time (h)")
    plt.ylabel("Total path loss (dB)")
    plt.legend(loc="upper right")
    plt.savefig(sys.argv[1])
