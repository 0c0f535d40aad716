"""Reads the board's rows, with the host's answers added by `fogtab query --input`."""

import csv
import sys

errors = [
    abs(int(row[f"{call}_pdb_per_km"]) * 1e-12 / float(row["attenuation_db_per_km"]) - 1)
    for row in csv.DictReader(sys.stdin)
    for call in ("single", "batch", "channel")
]
print(f"{len(errors)} answers differ from the host's by at most {max(errors):.1e}")
assert len(errors) == 36 and max(errors) < 1e-5
