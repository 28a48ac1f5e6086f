"""Run by `.ci/install` in a new environment that has the package and NumPy alone."""

import shutil
import subprocess
from pathlib import Path

import numpy as np

import plexrank

assert not shutil.which("cargo") and Path(plexrank.__file__).with_name("py.typed").exists()
star = np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
assert plexrank.rank([star, star]).nodes.ids == [0, 1, 2]
assert "Medici" in plexrank.compare("florentine", "study").report.read_text()
subprocess.run(["plexrank", "init", "project"], check=True, capture_output=True)
assert plexrank.run("project/experiments/paper-disjoint-edges.yaml", check=True).exit_code == 0
assert subprocess.run(["plexrank", "rank", "gone.csv"], capture_output=True).returncode == 2
