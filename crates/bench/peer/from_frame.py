"""From a pandas DataFrame to f's ranking of all nodes, by the package or by the peer.

It prints JSON with the seconds, and with the peak of the memory beyond the frame's, which takes Linux's /proc.
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np
import pandas as pd
import peer

import plexrank


def megabytes(key: str) -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(key)) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=Path)
    parser.add_argument("--program", choices=["plexrank", "scipy"], required=True)
    parser.add_argument("--tol", type=float, required=True)
    arguments = parser.parse_args()
    types = {"layer": "int32", "source": "int32", "target": "int32", "weight": "float64"}
    frame = pd.read_csv(arguments.edges, sep=" ", names=list(types), dtype=types)

    Path("/proc/self/clear_refs").write_text("5")
    before, start = megabytes("VmRSS"), time.perf_counter()
    if arguments.program == "plexrank":
        network = plexrank.read(frame)
        loaded = time.perf_counter()
        result = plexrank.rank(network, tol=arguments.tol)
        best, iterations = result.nodes.scores, result.iterations
    else:
        stack, nodes, layers = peer.stacked({name: frame[name].to_numpy() for name in types}, block_diagonal=False)
        loaded = time.perf_counter()
        scores, iterations = peer.f_eigenvector(stack, nodes, layers, arguments.tol)
        best = scores[np.argsort(-scores)]
    ended = time.perf_counter()
    facts = {
        "best": best[:10].tolist(),
        "iterations": iterations,
        "load_seconds": loaded - start,
        "solve_seconds": ended - loaded,
        "total_seconds": ended - start,
        "extra_megabytes": megabytes("VmHWM") - before,
    }
    print(json.dumps(facts))


if __name__ == "__main__":
    main()
