"""Times MultiXrank from its own files to a ranking. It reads and prints what peer.py does."""

import argparse
import json
import tempfile
import time
from pathlib import Path

import multixrank  # type: ignore[import-untyped]
import numpy as np
import polars as pl
from peer import DELTA, RESTART, SEED, disagreement


def write_inputs(edges: Path, folder: Path) -> int:
    """Returns the number of layers."""
    table = pl.read_csv(edges, separator=" ", has_header=False, new_columns=["layer", "source", "target", "weight"])
    names = []
    for (layer,), rows in table.group_by("layer", maintain_order=True):
        names.append(f"{layer}.tsv")
        rows.select("source", "target").write_csv(folder / names[-1], separator="\t", include_header=False)
    (folder / "seeds.txt").write_text(f"{SEED}\n")
    multiplex = {"layers": names, "delta": DELTA, "graph_type": ["00"] * len(names)}
    (folder / "config.yml").write_text(json.dumps({"seed": "seeds.txt", "r": RESTART, "multiplex": {"one": multiplex}}))
    return len(names)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=Path)
    parser.add_argument("--against", type=Path, help="also compare every score with this CSV")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        layers = write_inputs(arguments.edges, Path(folder))
        start = time.perf_counter()
        walk = multixrank.Multixrank(config=f"{folder}/config.yml", wdir=folder)
        loaded = time.perf_counter()
        states = walk.random_walk_rank()
    with np.errstate(divide="ignore"):
        logarithms = np.bincount(states["node"].astype(int) - 1, weights=np.log(states["score"]))
    scores = np.where(np.bincount(states["node"].astype(int) - 1) > 0, np.exp(logarithms / layers), 0)
    solved = time.perf_counter()
    result = {
        # It does not count them.
        "iterations": 0,
        "load_seconds": loaded - start,
        "solve_seconds": solved - loaded,
        "total_seconds": solved - start,
        "disagreement": disagreement(scores / scores.sum(), arguments.against) if arguments.against else None,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
