"""Prints synthetic_station.csv: one winter of invented hourly weather at a foggy coastal site.

The columns and units are those of the Iowa Environmental Mesonet's airport archive. The weather
is a Markov chain of clear, foggy and rainy spells, and describes no real place.
"""

import math
import random
from collections.abc import Iterator
from datetime import datetime, timedelta

HOURS = 90 * 24
# For each state, the probability that the next hour is clear, foggy or rainy.
TRANSITIONS = {
    "clear": [0.965, 0.02, 0.015],
    "fog": [0.2, 0.8, 0.0],
    "rain": [0.25, 0.0, 0.75],
}


def observations(rng: random.Random) -> Iterator[str]:
    state = "clear"
    for hour in range(HOURS):
        time = datetime(2024, 12, 1) + timedelta(hours=hour)
        state = rng.choices(list(TRANSITIONS), TRANSITIONS[state])[0]
        temperature_f = 46 - 5 * math.cos(2 * math.pi * (time.hour - 4) / 24) + rng.uniform(-2, 2)
        humidity_percent, rain_in, visibility_mi, code = rng.uniform(65, 92), 0.0, 10.0, "M"
        if state == "fog":
            humidity_percent, visibility_mi, code = 100, 0.02 * 25 ** rng.random(), "FG"
        elif state == "rain":
            rain_in = 0.01 + rng.expovariate(1 / 0.12)
            humidity_percent, visibility_mi, code = 96, min(0.6 / rain_in**0.6, 10), "RA"
        yield (
            f"SYNTHETIC,{time:%Y-%m-%d %H:%M},{temperature_f:.0f},{humidity_percent:.0f},"
            f"{rain_in:.2f},{visibility_mi:.2f},{code}"
        )


if __name__ == "__main__":
    print("# Synthetic data from make_synthetic_station.py. These are not observations.")
    print("station,valid,tmpf,relh,p01i,vsby,wxcodes")
    print(*observations(random.Random(1)), sep="\n")
