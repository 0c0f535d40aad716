"""These run under `make check`, which names the binary in FOGTAB and a fresh table in FOGTAB_THZ."""

import json
import os
import subprocess

import pytest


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
