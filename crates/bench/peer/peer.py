"""What a skilled SciPy user would write: polars to read, and the layers stacked so that an iteration is one product.

It reads rows of `layer node node weight` numbered from 1, and prints JSON with the top ten and its timings.
"""

import argparse
import json
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import polars as pl
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

Vector = npt.NDArray[np.float64]
Stack = sparse.csr_array[np.float64, tuple[int, int]]
ALPHA, BETA, DAMPING = 2.1, 2.0, 0.85
MAX_ITERATIONS = 10_000


def load(path: Path, *, block_diagonal: bool) -> tuple[Stack, int, int]:
    """The nL x n stack of the layers, or the nL x nL matrix with the layers on its diagonal."""
    schema = {"layer": pl.Int32, "source": pl.Int32, "target": pl.Int32, "weight": pl.Float64}
    table = pl.read_csv(path, separator=" ", has_header=False, schema=schema)
    return stacked({name: table[name].to_numpy() for name in schema}, block_diagonal=block_diagonal)


def stacked(table: Mapping[str, npt.NDArray[Any]], *, block_diagonal: bool) -> tuple[Stack, int, int]:
    layer, source, target = (table[name] - 1 for name in ("layer", "source", "target"))
    weight = table["weight"]
    nodes, layers = int(max(source.max(), target.max())) + 1, int(layer.max()) + 1
    first = layer * nodes
    rows = np.concatenate([first + source, first + target])
    columns = np.concatenate([first + target, first + source] if block_diagonal else [target, source])
    shape = (nodes * layers, nodes * layers if block_diagonal else nodes)
    return sparse.csr_array((np.concatenate([weight, weight]), (rows, columns)), shape=shape), nodes, layers


def by_layer(matrix: Stack, vector: Vector, layers: int) -> Vector:
    """The product, with a row for each layer."""
    return np.asarray(matrix @ vector, dtype=np.float64).reshape(layers, -1)


def change(new: Vector, old: Vector) -> float:
    return float(np.linalg.norm(new - old) / np.linalg.norm(new))


def f_eigenvector(stack: Stack, nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    x: Vector = np.full(nodes, 1 / nodes)
    for iteration in range(1, MAX_ITERATIONS):
        sums = by_layer(stack, x, layers)
        new = ((sums @ x) ** (1 / BETA) @ sums) ** (1 / ALPHA)
        new /= new.sum()
        if change(new, x) < tolerance:
            return new, iteration
        x = new
    raise RuntimeError("f did not converge")


def versatility(diagonal: Stack, nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    products = 0

    def supra(vector: Vector) -> Vector:
        nonlocal products
        products += 1
        copies = vector.reshape(layers, nodes)
        result: Vector = by_layer(diagonal, vector, layers)
        result += copies.sum(axis=0)
        result -= copies
        return result.ravel()

    operator = LinearOperator(diagonal.shape, matvec=supra, dtype=np.float64)
    _, vectors = eigsh(operator, k=1, which="LA", tol=tolerance, v0=np.ones(nodes * layers))
    return np.abs(vectors[:, 0]).reshape(layers, nodes).sum(axis=0), products


def multirank(stack: Stack, nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    """With s = a = gamma = 1, on undirected layers."""
    strengths: Vector = by_layer(stack, np.ones(nodes), layers)
    active = strengths.sum(axis=0) > 0
    jumps: Vector = active / active.sum()
    x, z = jumps, np.full(layers, 1 / layers)
    for iteration in range(1, MAX_ITERATIONS):
        flow = np.divide(x, z @ strengths, out=np.zeros(nodes), where=active)
        new: Vector = DAMPING * z @ by_layer(stack, flow, layers) + (1 - DAMPING) * jumps
        z = strengths @ new
        z /= z.sum()
        # The same rule as plexrank's: the largest relative change.
        if np.max(np.abs(new - x) / np.where(active, new, 1)) <= tolerance:
            return new, iteration
        x = new
    raise RuntimeError("MultiRank did not converge")


SOLVERS: dict[str, Callable[[Stack, int, int, float], tuple[Vector, int]]] = {
    "f": f_eigenvector,
    "eig_ver": versatility,
    "multirank": multirank,
}


def disagreement(scores: Vector, theirs: Path) -> float:
    """The largest difference from a CSV of plexrank's, over the largest score."""
    table = pl.read_csv(theirs, columns=["id", "score"], schema_overrides={"score": pl.Float64})
    other = np.zeros_like(scores)
    other[table["id"].to_numpy() - 1] = table["score"].to_numpy()
    return float(np.abs(scores - other).max() / scores.max())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=Path)
    parser.add_argument("--measure", choices=SOLVERS, required=True)
    parser.add_argument("--tol", type=float, required=True)
    parser.add_argument("--against", type=Path, help="also compare every score with this CSV")
    arguments = parser.parse_args()

    start = time.perf_counter()
    matrix, nodes, layers = load(arguments.edges, block_diagonal=arguments.measure == "eig_ver")
    loaded = time.perf_counter()
    scores, iterations = SOLVERS[arguments.measure](matrix, nodes, layers, arguments.tol)
    solved = time.perf_counter()
    best = np.argpartition(-scores, 10)[:10]
    result = {
        "top": [int(node) + 1 for node in best[np.argsort(-scores[best])]],
        "iterations": iterations,
        "load_seconds": loaded - start,
        "solve_seconds": solved - loaded,
        "disagreement": disagreement(scores, arguments.against) if arguments.against else None,
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
