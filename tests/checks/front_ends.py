"""Runs tests/link_cases.csv and slant_cases.csv through Python, C, ns-3 and Octave, against the command.

`make test` does the same for Rust. Its argument is the folder of the programs that .ci/c built.
"""

import csv
import json
import math
import os
import re
import subprocess
import sys
from pathlib import Path

import fogtab

TESTS, WORK = Path(__file__).parents[1].resolve(), Path(sys.argv[1])
UNITS = {
    "_ghz": "GHz",
    "_km": "km",
    "_g_m3": "g/m3",
    "_um": "um",
    "_c": "C",
    "_percent": "%",
    "_hpa": "hPa",
    "_mm_h": "mm/h",
    "_mrad": "mrad",
    "_deg": "deg",
    "_m2": "m2",
    "_m": "m",
    "_dbm": "dBm",
    "_dbi": "dBi",
    "_db": "dB",
}
ATTRIBUTES = {
    "fog": "Fog",
    "temperature_c": "Temperature",
    "humidity_percent": "Humidity",
    "dew_point_c": "DewPoint",
    "vapour_g_m3": "VapourDensity",
    "pressure_hpa": "Pressure",
    "rain_mm_h": "Rain",
    "rain_model": "RainModel",
    "polarisation": "Polarisation",
    "lines": "Lines",
    "lwc_g_m3": "WaterContent",
    "effective_radius_um": "EffectiveRadius",
}
FIGURES = [
    "free_space_db",
    "spreading_db",
    "gas_db",
    "fog_db",
    "rain_db",
    "total_db",
    "received_dbm",
    "margin_db",
    "max_range_m",
    "phase_rad",
    "excess_delay_ps",
    "noise_temperature_k",
    "fog_low_db",
    "lwc_g_m3",
    "effective_radius_um",
]
SLANT_FIGURES = ["distance_m", "elevation_deg", "height_km", "cloud_db", "cloud_low_db"]


def output(*command):
    return subprocess.run(
        list(map(str, command)), stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def figures(text):
    return {key: float(value) for key, value in map(str.split, text.splitlines())}


def command(case):
    flags = []
    for key, value in case.items():
        end = next((end for end in UNITS if key.endswith(end)), "")
        flags += ["--" + key.removesuffix(end).replace("_", "-"), f"{value}{UNITS.get(end, '')}"]
    return json.loads(output(os.environ["FOGTAB"], "link", "--format", "json", *flags))


def python(case):
    return fogtab.link(**{{"cloud": "clouds"}.get(key, key): value for key, value in case.items()})


def octave(case):
    case = dict(case)
    ghz, km = case.pop("frequency_ghz"), case.pop("distance_km", [])
    if "cloud" in case:
        numbers = re.findall(r"(\d+\.?\d*)(?:km|g/|um)", case.pop("cloud"))
        case["clouds"] = list(map(float, numbers))
    pairs = "".join(f", '{key}', {value!r}" for key, value in case.items())
    script = f"for [value, key] = rmfield(fogtab_link({ghz}, {km}{pairs}), 'notes') printf('%s %.17g\\n', key, value); end"
    paths = ["--path", WORK, "--path", TESTS.parent / "bindings" / "octave"]
    return figures(output("octave-cli", "--no-init-file", "--no-history", *paths, "--eval", script))


def ns3(program, case, distance_m):
    case = {"fog": "any", **case}
    attributes = [f"{ATTRIBUTES[key]}={value}" for key, value in case.items() if key in ATTRIBUTES]
    attributes += [f"Visibility={1e3 * case['visibility_km']}"] if "visibility_km" in case else []
    if "fog_top_km" in case:
        attributes += [f"FogTop={1e3 * case['fog_top_km']}"]
        up = 1e3 * case["height_km"]
        along = math.sqrt(distance_m**2 - up**2)
    else:
        up, along = 0, case["distance_km"] * (2e3 if "target_m2" in case else 1e3)
    return map(float, output(program, 1e9 * case["frequency_ghz"], along, up, *attributes).split())


os.chdir(TESTS / "reference")
simulators = sorted(WORK.glob("ns3-*/link_case"))
rows = [
    row
    for name in ("link_cases.csv", "slant_cases.csv")
    for row in csv.DictReader((TESTS / name).read_text().splitlines())
]
assert len(simulators) == 2 and len(rows) > 5
for row in rows:
    case = {
        key: cell if re.search("[a-z]", cell) else float(cell) for key, cell in row.items() if cell
    }
    expected, is_slant = command(case), "elevation_deg" in row
    in_c = output(
        "valgrind",
        "-q",
        "--leak-check=full",
        "--error-exitcode=1",
        WORK / "link_case",
        *(f"{key}={value}" for key, value in case.items()),
    )
    for name, found in [
        ("Python", python(case)),
        ("C", figures(in_c)),
        ("Octave", octave(case)),
    ]:
        for key in FIGURES + SLANT_FIGURES * is_slant:
            value, wanted = found.get(key, math.nan), expected.get(key)
            agrees = (
                math.isnan(value) if wanted is None else math.isclose(value, wanted, rel_tol=1e-9)
            )
            assert agrees, (name, key, value, wanted, case)
    # ns-3 has no clouds, and a top for its fog is what makes a path climb.
    for program in simulators * (not is_slant or ("fog_top_km" in case and "cloud" not in case)):
        for db in ns3(program, case, expected["distance_m"]):
            assert math.isclose(
                db,
                expected["total_db"] - expected["spreading_db"],
                rel_tol=1e-3 if is_slant else 1e-5,
            ), (program, db, case)
print(f"{len(rows)} links are the same in every front end")
