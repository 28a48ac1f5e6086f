"""Measures in Python, and whole experiments."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import plexrank

EVERY_ANALYSIS = """
version: 1
dataset: florentine
measures: [{ kind: KIND, name: m }, f]
analyses:
  - top
  - correlation
  - scatter
  - isim
  - connectedness
  - { kind: noise, trials: 4 }
  - leave_out
  - dismantle
  - spread
  - league
"""


def strength(network, power=1):
    return sum(matrix.sum(axis=1) for matrix in network.to_scipy().values()) ** power


def test_a_function_gives_the_tables_of_the_measure_that_it_copies():
    for kind in ["agg_deg", "strength"]:
        Path(f"{kind}.yaml").write_text(EVERY_ANALYSIS.replace("KIND", kind))
    plexrank.run(".", measures={"strength": strength})
    tables = [path.name for path in Path("results/agg_deg").glob("*.csv")]
    compared = set(tables) - {"timing.csv", "measures.csv", "connectedness.csv"}
    assert len(compared) > 8
    for name in compared:
        assert Path("results/strength", name).read_text() == Path("results/agg_deg", name).read_text(), name


def test_its_settings_are_keys_that_grids_and_sweeps_vary():
    Path("mine.yaml").write_text(
        "{ version: 1, dataset: florentine, measures: [{ kind: mine, power: [1, 2] }],"
        " analyses: [{ kind: sweep, parameter: power, values: [1, 3], iterations: false }] }"
    )
    seen = []

    def mine(network, power=1):
        seen.append(power)
        return strength(network, power)

    plexrank.run("mine.yaml", measures={"mine": mine})
    best = pd.read_csv("results/mine/grid.csv").groupby("mine.power").score.max()
    assert best[2] == best[1] ** 2 and set(seen) == {1, 2, 3} and {type(power) for power in seen} == {int}
    with pytest.raises(plexrank.InputError, match="line 1: unknown key `power`; did you mean `powers`"):
        plexrank.run("mine.yaml", measures={"mine": lambda network, powers: None})


def test_its_results_are_never_up_to_date():
    Path("mine.yaml").write_text("{ version: 1, dataset: florentine, measures: [mine] }")
    Path("plain.yaml").write_text("{ version: 1, dataset: florentine, measures: [f] }")
    for level in [1, 2]:
        summary = plexrank.run(".", measures={"mine": lambda network, level=level: np.full(15, level)})
        assert set(pd.read_csv("results/mine/nodes.csv").mine) == {level}
    assert "plain  up to date" in repr(summary)


def test_compare_takes_a_network_in_memory_and_a_rival(edges):
    named = edges.assign(source=edges.source.map("n {}".format), target=edges.target.map("n {}".format))
    summary = plexrank.compare(named, "study", measures={"mine": lambda own: {node: len(node) for node in own.nodes}})
    nodes = pd.read_csv(summary.out / summary.experiments[0] / "nodes.csv")
    assert dict(zip(nodes.id, nodes.f, strict=True)) == plexrank.rank(named).nodes.to_dict()
    assert set(nodes.mine) == {3, 4} and "mine" in summary.report.read_text()
    assert plexrank.compare(edges, "study").experiments != summary.experiments
    assert plexrank.compare(edges, "study").experiments == ["network_multiplex-edges"]


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        ([1, 2], "one score for each node, and gave 2 for 15"),
        ({"Medici": 1}, "no score for 14"),
        ([np.nan] * 15, "is NaN"),
        (np.ones((15, 15)), "shape"),
        (None, "gave a NoneType"),
    ],
)
def test_a_wrong_answer_is_refused(returned, words):
    with pytest.raises(plexrank.InputError, match=words):
        plexrank.rank("florentine", lambda network: returned)
    with pytest.raises(plexrank.InputError, match=words):
        plexrank.compare("florentine", "study", measures={"mine": lambda network: returned})


def test_what_a_function_raises_comes_through():
    Path("mine.yaml").write_text(EVERY_ANALYSIS.replace("KIND", "mine"))
    calls = iter(range(3))
    with pytest.raises(StopIteration):
        plexrank.run("mine.yaml", measures={"mine": lambda network: strength(network) + next(calls)})
    with pytest.raises(ZeroDivisionError):
        plexrank.rank("florentine", lambda network: 1 / 0)


def test_a_function_may_call_plexrank():
    twice = plexrank.rank("florentine", lambda network, alpha: plexrank.rank(network, alpha=alpha).nodes, alpha=3)
    assert twice.nodes.to_dict() == plexrank.rank("florentine", alpha=3).nodes.to_dict()


def test_a_value_that_has_moved_is_a_warning():
    expect = {"source": "a guess", "table": "network", "row": "nodes", "column": "value", "value": 16}
    Path("a.yaml").write_text(
        json.dumps({"version": 1, "dataset": "florentine", "measures": ["f"], "expect": [expect]})
    )
    with pytest.warns(plexrank.DoubtWarning, match="expected 16, computed 15"):
        assert plexrank.run("a.yaml", check=True).exit_code == 1


def test_an_experiment_file_gets_advice_in_its_own_keys():
    Path("two.csv").write_text("from,to,weight\na,b,1\nb,a,2\n")
    Path("a.yaml").write_text("{ version: 1, dataset: two.csv, measures: [f] }")
    with pytest.raises(plexrank.InputError, match="use directed: true"):
        plexrank.run("a.yaml")


def test_a_function_wins_over_the_measure_whose_name_it_has():
    Path("a.yaml").write_text("{ version: 1, dataset: florentine, measures: [participation] }")
    for measures, best in [({"participation": strength}, 11), (None, 1)]:
        plexrank.run("a.yaml", measures=measures)
        assert pd.read_csv("results/a/nodes.csv").participation.max() == best
