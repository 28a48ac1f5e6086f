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
from scipy.sparse.linalg import LinearOperator, cg, eigsh

Vector = npt.NDArray[np.float64]
Stack = sparse.csr_array[np.float64, tuple[int, int]]
ALPHA, BETA, DAMPING, ATTENUATION = 2.1, 2.0, 0.85, 0.85
SEED, RESTART, DELTA = 1, 0.7, 0.5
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


class Supra:
    """Products with the supra matrix, whose coupling is never written out."""

    def __init__(self, diagonal: Stack, layers: int, coupling: float = 1) -> None:
        self.diagonal, self.layers, self.coupling, self.products = diagonal, layers, coupling, 0
        self.ones: Vector = np.ones(diagonal.shape[0])

    def __call__(self, vector: Vector) -> Vector:
        self.products += 1
        copies = vector.reshape(self.layers, -1)
        if self.coupling != 1:
            copies = self.coupling * copies
        result: Vector = by_layer(self.diagonal, vector, self.layers)
        result += copies.sum(axis=0)
        result -= copies
        return result.ravel()

    def operator(self, product: Callable[[Vector], Vector]) -> "LinearOperator[np.float64]":
        return LinearOperator(self.diagonal.shape, matvec=product, dtype=np.float64)

    def leading_pair(self, tolerance: float) -> tuple[float, Vector]:
        values, vectors = eigsh(self.operator(self), k=1, which="LA", tol=tolerance, v0=self.ones)
        return float(values[0]), np.abs(vectors[:, 0])

    def solve(self, product: Callable[[Vector], Vector], right: Vector, tolerance: float) -> Vector:
        solution, failed = cg(self.operator(product), right, rtol=tolerance, maxiter=MAX_ITERATIONS)
        if failed:
            raise RuntimeError("conjugate gradients did not converge")
        return np.asarray(solution, dtype=np.float64)

    def by_node(self, states: Vector) -> Vector:
        scores: Vector = states.reshape(self.layers, -1).sum(axis=0)
        return scores

    def with_sum_one(self, states: Vector) -> Vector:
        """An id that is on no edge is no node."""
        scores = self.by_node(states)
        scores *= np.diff(self.diagonal.indptr).reshape(self.layers, -1).any(axis=0)
        scores /= scores.sum()
        return scores


def versatility(diagonal: Stack, _nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    supra = Supra(diagonal, layers)
    return supra.by_node(supra.leading_pair(tolerance)[1]), supra.products


def pagerank(diagonal: Stack, _nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    """By conjugate gradients on the symmetric form, which need far fewer products than the power method."""
    supra = Supra(diagonal, layers)
    scale: Vector = 1 / np.sqrt(supra(supra.ones))
    damped = DAMPING * scale
    states = supra.solve(lambda y: y - damped * supra(scale * y), scale, tolerance) / scale
    return supra.with_sum_one(states), supra.products


def katz(diagonal: Stack, _nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    supra = Supra(diagonal, layers)
    # An eigenvalue's error is the square of its residual.
    step = ATTENUATION / supra.leading_pair(tolerance**0.5)[0]
    states = supra.solve(lambda x: x - step * supra(x), supra.ones, tolerance)
    return supra.with_sum_one(states), supra.products


def random_walk(diagonal: Stack, nodes: int, layers: int, tolerance: float) -> tuple[Vector, int]:
    """By plain steps, until the small states have settled too, as their geometric mean needs."""
    supra = Supra(diagonal, layers, DELTA / (layers - 1) / (1 - DELTA))
    onward = (1 - RESTART) / supra(supra.ones)
    states: Vector = np.zeros(nodes * layers)
    while supra.products < MAX_ITERATIONS:
        new = supra(onward * states)
        new[SEED - 1 :: nodes] += RESTART / layers
        if np.all(new - states <= tolerance * new):
            with np.errstate(divide="ignore"):
                scores: Vector = np.exp(supra.by_node(np.log(new)) / layers)
            return scores / scores.sum(), supra.products
        states = new
    raise RuntimeError("the walk did not converge")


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
    "pagerank_ver": pagerank,
    "katz_ver": katz,
    "rwr": random_walk,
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
    matrix, nodes, layers = load(arguments.edges, block_diagonal=arguments.measure not in ("f", "multirank"))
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
