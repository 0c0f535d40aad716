"""Prints the table of docs/validation.md: each description of droplets against measured spectra.

Its arguments are a series of spectra and the value of --bins. FOGTAB names the command.
"""

import io
import os
import subprocess
import sys

import pandas as pd

WAVES = {
    "300 GHz": "--frequency=300GHz",
    "1 THz": "--frequency=1THz",
    "3 THz": "--frequency=3THz",
    "10.6 µm": "--wavelength=10.6um",
    "1550 nm": "--wavelength=1550nm",
}


def fogtab(*arguments, rows=None):
    command = [os.environ["FOGTAB"], *map(str, arguments), "--format=csv"]
    text = None if rows is None else rows.to_csv(index=False)
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return pd.read_csv(io.StringIO(done.stdout))


def mie(series, bins):
    """For each wave, the rows that have droplets."""
    rows = {
        name: fogtab("query", flag, "--spectrum", series, "--bins", bins)
        for name, flag in WAVES.items()
    }
    return {name: found[found.lwc_g_m3 > 0].reset_index() for name, found in rows.items()}


def water_from_loss(rows, wave):
    def one(row):
        measured = f"--measured={row.attenuation_db_per_km}dB/km@{wave.replace(' ', '')}"
        flags = ["--frequency=300GHz", f"--visibility={row.visibility_km}km", measured]
        return fogtab("query", *flags).lwc_g_m3[0]

    return [one(row) for row in rows.itertuples()]


def ratios(truth):
    """fogtab's loss over Mie's, by what is given and by wave."""
    seen, water = truth["300 GHz"][["visibility_km"]], truth["300 GHz"].lwc_g_m3
    fogs = ["advection", "radiation", "shettle-fenn-3", "any"]
    given = {f"Visibility, `{fog}`": seen.assign(fog=fog) for fog in fogs}
    given["LWC alone"] = water.to_frame()
    given["Visibility, LWC"] = seen.assign(lwc_g_m3=water)
    for wave in ("300 GHz", "10.6 µm"):
        given[f"Visibility, attenuation at {wave}"] = seen.assign(
            lwc_g_m3=water_from_loss(truth[wave], wave)
        )
    return {
        label: {
            wave: fogtab("query", flag, "--input=-", rows=rows).attenuation_db_per_km
            / truth[wave].attenuation_db_per_km
            for wave, flag in WAVES.items()
        }
        for label, rows in given.items()
    }


def table(all_ratios):
    def cell(ratio):
        return "{:.2f} ({:.2f}–{:.2f})".format(*ratio.quantile([0.5, 0.05, 0.95]))

    rows = [["Input", *WAVES]] + [
        [label, *map(cell, row.values())] for label, row in all_ratios.items()
    ]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


if __name__ == "__main__":
    print(table(ratios(mie(*sys.argv[1:]))))
