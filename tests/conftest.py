"""These tests need a browser, pandas or Snakemake, so `.ci/run` runs them, on the binary that PLEXRANK names."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def checkout():
    return Path(__file__).resolve().parent.parent


@pytest.fixture
def shell(tmp_path):
    """Runs a script in an empty folder, with a home of its own and no network, and returns what it printed."""
    program = Path(os.environ["PLEXRANK"]).resolve()
    environment = {
        "PATH": f"{program.parent}:{os.environ['PATH']}",
        "HOME": str(tmp_path / "home"),
        "PLEXRANK_OFFLINE": "1",
    }

    def run(script):
        done = subprocess.run(["bash", "-euc", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
