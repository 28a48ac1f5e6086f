"""The measures against networkx on the supra graph, and against MultiXrank."""

import itertools
import random
from pathlib import Path

import multixrank
import networkx as nx
import numpy as np
import pytest
import yaml

import plexrank

NODES, LAYERS = 30, 3


@pytest.fixture(params=[False, True], ids=["undirected", "directed"])
def graphs(request):
    draw = random.Random(5)
    graphs = [nx.gnm_random_graph(NODES, 45, seed=layer, directed=request.param) for layer in range(LAYERS)]
    for graph in graphs:
        nx.set_edge_attributes(graph, {edge: draw.randint(1, 9) / 2 for edge in graph.edges}, "weight")
    return graphs


def supra(graphs, pattern):
    whole = nx.DiGraph()
    for layer, graph in enumerate(graphs):
        whole.update(nx.relabel_nodes(graph.to_directed(), {node: (node, layer) for node in graph}))
    for node, (a, b) in itertools.product(range(NODES), itertools.permutations(range(LAYERS), 2)):
        if {"categorical": True, "ordinal": abs(a - b) == 1, "temporal": b == a + 1}[pattern]:
            whole.add_edge((node, a), (node, b), weight=1)
    return whole


def folded(states, *, to_one=True):
    scores = {node: sum(states[node, layer] for layer in range(LAYERS)) for node in range(NODES)}
    total = sum(scores.values()) if to_one else 1
    return pytest.approx({node: score / total for node, score in scores.items()}, rel=1e-7, abs=1e-10)


def incoming(result):
    return getattr(result, "authorities", None) or result.nodes


@pytest.mark.parametrize("pattern", ["categorical", "ordinal", "temporal"])
def test_networkx(graphs, pattern):
    whole = supra(graphs, pattern)

    def ours(measure, **settings):
        return plexrank.rank(graphs, measure, coupling_pattern=pattern, **settings)

    assert ours("pagerank_ver").nodes.to_dict() == folded(nx.pagerank(whole, tol=1e-15, max_iter=1000))
    radius = max(abs(np.linalg.eigvals(nx.to_numpy_array(whole))))
    for attenuation in [0.85, 0.9999]:
        theirs = nx.katz_centrality_numpy(whole, alpha=attenuation / radius, weight="weight")
        found = incoming(ours("katz_ver", attenuation=attenuation, tol=1e-8)).to_dict()
        assert found == pytest.approx(folded(theirs).expected, rel=1e-9 / (1 - attenuation) * 10)
    hubs, authorities = nx.hits(whole, tol=1e-14)
    assert ours("hits_ver").hubs.to_dict() == folded(hubs)
    assert ours("hits_ver").authorities.to_dict() == folded(authorities)
    theirs = nx.eigenvector_centrality(whole, weight="weight", tol=1e-15, max_iter=100_000)
    assert incoming(ours("eig_ver")).to_dict() == folded(theirs, to_one=False)


def test_coreness_of_one_layer_is_the_core_number():
    graph = nx.barabasi_albert_graph(200, 2, seed=1)
    graph.add_edges_from(nx.gnm_random_graph(60, 400, seed=1).edges)
    assert plexrank.rank(graph, "coreness").nodes.to_dict() == nx.core_number(graph)


def test_multixrank(graphs):
    directed = graphs[0].is_directed()
    for layer, graph in enumerate(graphs):
        # It walks directed edges backwards.
        nx.write_weighted_edgelist(graph.reverse() if directed else graph, f"{layer}.tsv", delimiter="\t")
    Path("seeds.txt").write_text("3\n17\n")
    layers = {
        "layers": [f"{layer}.tsv" for layer in range(LAYERS)],
        "delta": 0.3,
        "graph_type": ["11" if directed else "01"] * LAYERS,
        "tau": [0.5, 0.25, 0.25],
    }
    Path("config.yml").write_text(yaml.safe_dump({"seed": "seeds.txt", "r": 0.6, "multiplex": {"one": layers}}))
    states = multixrank.Multixrank(config="config.yml", wdir=".").random_walk_rank()
    means = states.groupby(states.node.astype(int)).score.agg(lambda own: own.prod() ** (1 / LAYERS))
    ours = plexrank.rank(graphs, "rwr", seeds=[3, 17], restart=0.6, delta=0.3, layer_weights={0: 2})
    assert ours.nodes.to_dict() == pytest.approx((means / means.sum()).to_dict(), rel=1e-5)
