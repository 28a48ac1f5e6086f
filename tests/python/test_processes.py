"""Ctrl-C, threads, forks and progress."""

import multiprocessing
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import plexrank

# Hours of work: this close to the boundary the paper's iteration hardly moves.
ENDLESS = {"iteration": "jacobi", "alpha": 2.000000001, "tol": 1e-300, "max_iterations": 10**12}


@pytest.fixture
def path():
    nodes = np.arange(100_000)
    return plexrank.read(pd.DataFrame({"source": nodes, "target": nodes + 1, "weight": 1 + nodes % 7}))


@pytest.mark.parametrize("settings", [ENDLESS, {"measure": "agg_eig", "max_iterations": 10**12}])
def test_another_thread_runs_and_its_ctrl_c_stops_the_work(path, settings):
    if "measure" in settings:
        path = plexrank.read(path.to_pandas(), unweighted=True)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        plexrank.rank(path, **settings)
    assert plexrank.rank("florentine").converged


def test_long_work_shows_its_progress(path, monkeypatch, capsys):
    monkeypatch.setattr(plexrank._call, "QUIET_SECONDS", 0)
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        plexrank.rank(path, progress=True, **ENDLESS)
    assert "iteration" in capsys.readouterr().err


def best(network):
    return plexrank.rank(network).nodes


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes_work_after_this_one_has(edges, method):
    network = plexrank.read(edges)
    expected = best(network).to_dict()
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map_async(plexrank.rank, [network, edges]).get(120)
    assert [result.nodes.to_dict() for result in results] == [expected] * 2
    assert pickle.loads(pickle.dumps(plexrank.inspect(network))).edges == len(edges)


def test_any_threads_give_the_same_bits(path):
    with ThreadPoolExecutor(3) as pool:
        scores = pool.map(lambda threads: plexrank.rank(path, threads=threads).nodes.scores.tobytes(), [1, 2, 5])
    assert len(set(scores)) == 1
