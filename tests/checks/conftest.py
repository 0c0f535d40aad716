"""`make check` runs these, and names the binary in FOGTAB and new tables in FOGTAB_TABLES."""

import json
import os
import subprocess
from pathlib import Path

import pytest

PUBLIC = Path(os.environ.get("FOGTAB_PUBLIC_DATA", Path(__file__).parents[3] / "shared" / "public"))
needs_public_data = pytest.mark.skipif(
    not PUBLIC.is_dir(), reason=f"there is no public data in {PUBLIC}"
)


class Fogtab:
    def run(self, *arguments):
        command = [os.environ["FOGTAB"], *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def json(self, flags, *more):
        done = self.run(*flags.split(), *more, "--format", "json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)


@pytest.fixture
def fogtab():
    return Fogtab()
