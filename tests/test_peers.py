"""Other programs write seeded networks, and plexrank must read the same network.

The same network has the same counts, and the same scores of f to the last digits, as its plain edge table.
"""

import json
import random

import igraph
import infomap
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import uunet.multinet as ml
import xlwt

NODES = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Zoë"]
LAYERS = ["kin", "work"]


@pytest.fixture(params=[(1, False), (2, True), (3, False)], ids=["undirected", "directed", "another"])
def graphs(request):
    """One graph for each layer. Each has every node, in an order of its own."""
    seed, directed = request.param
    draw = random.Random(seed)
    graphs = {}
    for layer in LAYERS:
        order = draw.sample(NODES, len(NODES))
        graph = graphs[layer] = nx.DiGraph() if directed else nx.Graph()
        for source, target in [*nx.utils.pairwise(order), *(draw.sample(NODES, 2) for _ in range(15))]:
            graph.add_edge(source, target, weight=draw.randint(1, 40) / 4)
    return graphs


def table(graphs):
    return pd.concat([nx.to_pandas_edgelist(graph).assign(layer=layer) for layer, graph in graphs.items()])


def is_directed(graphs):
    return graphs["kin"].is_directed()


@pytest.fixture
def same(shell, tmp_path, graphs):
    def facts(arguments, name=str):
        counts = json.loads(shell(f"plexrank inspect {arguments} --format json"))
        ranked = json.loads(shell(f"plexrank rank {arguments} --format json"))
        assert not ranked["warnings"]
        roles = [role for role in ["nodes", "hubs", "authorities"] if role in ranked]
        scores = {(role, name(node["label"])): node["score"] for role in roles for node in ranked[role]}
        layers = sorted(layer["score"] for layer in ranked["layers"])
        return [counts[key] for key in ["nodes", "layers", "edges", "directed"]], scores, layers

    def check(arguments, *, states_direction=True, weighted=True, name=str):
        table(graphs).to_csv(tmp_path / "reference.csv", index=False)
        direction = "--directed" if is_directed(graphs) else ""
        counts, scores, layers = facts(f"reference.csv {direction} {'' if weighted else '--unweighted'}")
        found = facts(f"{arguments} {'' if states_direction else direction}", name)
        assert found == (counts, pytest.approx(scores, rel=1e-8), pytest.approx(layers, rel=1e-8))

    return check


@pytest.fixture
def each(tmp_path, graphs):
    """Writes a file for each layer, and returns their names."""

    def write(ending, writer):
        for layer, graph in graphs.items():
            writer(graph, str(tmp_path / f"{layer}.{ending}"))
        return " ".join(f"{layer}.{ending}" for layer in graphs)

    return write


def by_number(label):
    return NODES[int(label) - 1]


def test_networkx(same, each, graphs, tmp_path):
    same(each("graphml", nx.write_graphml))
    same(each("net", nx.write_pajek))
    same(each("txt", nx.write_edgelist), states_direction=False)
    same(each("txt", nx.write_weighted_edgelist), states_direction=False)
    same(each("txt", nx.write_adjlist), states_direction=False, weighted=False)
    same(each("csv", lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path)))

    kind = nx.MultiDiGraph if is_directed(graphs) else nx.MultiGraph
    whole = nx.from_pandas_edgelist(table(graphs), edge_attr=True, create_using=kind)
    for writer in [nx.write_graphml, nx.write_pajek, nx.write_edgelist]:
        writer(whole, tmp_path / "whole")
        same("whole", states_direction=writer is not nx.write_edgelist)


def test_igraph(same, each):
    def writer(kind):
        def write(graph, path):
            rows = graph.edges(data="weight")
            own = igraph.Graph.TupleList(rows, directed=graph.is_directed(), weights=True)
            own.vs["id"] = own.vs["name"] if kind == "pajek" else None
            if kind == "ncol":  # It holds ASCII alone.
                own.vs["name"] = [name.replace("ë", "e") for name in own.vs["name"]]
            own.write(path, format=kind)

        return write

    same(each("graphml", writer("graphml")))
    same(each("graphml.gz", writer("graphmlz")))
    same(each("net", writer("pajek")))
    same(each("ncol", writer("ncol")), states_direction=False, name=lambda label: label.replace("Zoe", "Zoë"))


def test_scipy_and_numpy(same, each):
    def matrix(graph):
        return nx.to_scipy_sparse_array(graph, nodelist=NODES)

    for symmetry in ["general", "AUTO"]:
        files = each("mtx", lambda graph, path, own=symmetry: scipy.io.mmwrite(path, matrix(graph), symmetry=own))
        same(files, name=by_number)
    same(each("mtx", lambda graph, path: scipy.io.mmwrite(path, matrix(graph).toarray())), name=by_number)
    same(each("txt", lambda graph, path: np.savetxt(path, matrix(graph).toarray())), name=by_number)


def test_workbooks(same, graphs, tmp_path):
    for ending in ["xlsx", "ods"]:
        table(graphs).to_excel(tmp_path / f"edges.{ending}", index=False)
        same(f"edges.{ending}", states_direction=False)
        with pd.ExcelWriter(tmp_path / f"matrices.{ending}") as book:
            for layer, graph in graphs.items():
                nx.to_pandas_adjacency(graph).to_excel(book, sheet_name=layer)
        same(f"matrices.{ending} --sheet all")

    book = xlwt.Workbook()
    for layer, graph in [*graphs.items(), ("draft", graphs["kin"])]:
        sheet = book.add_sheet(layer)
        sheet.visibility = int(layer == "draft")
        for row, values in enumerate([("from", "to", "weight"), *graph.edges(data="weight")]):
            for column, value in enumerate(values):
                sheet.write(row, column, value)
    book.save(tmp_path / "old.xls")
    same("old.xls --sheet all", states_direction=False)


def test_uunet(same, graphs, tmp_path):
    network = ml.empty()
    ml.add_layers(network, LAYERS, [is_directed(graphs)] * len(LAYERS))
    for layer, graph in graphs.items():
        sources, targets, weights = map(list, zip(*graph.edges(data="weight"), strict=True))
        layers = [layer] * len(weights)
        edges = {"from_actor": sources, "from_layer": layers, "to_actor": targets, "to_layer": layers}
        ml.add_edges(network, edges)
        for name, values in [("year", [2000.0] * len(weights)), ("weight", weights)]:
            ml.add_attributes(network, [name], type="numeric", target="edge", layer=layer)
            ml.set_values(network, name, edges=edges, values=values)
    ml.write(network, str(tmp_path / "net.mpx"))
    same("net.mpx")
    ml.write(network, str(tmp_path / "net.graphml"), format="graphml")
    same("net.graphml", states_direction=False)


def test_infomap(same, graphs, tmp_path):
    """Infomap writes no multilayer file, so it must find the same links in ours."""
    names = "".join(f'{number} "{name}"\n' for number, name in enumerate(NODES, 1))
    links = {
        (LAYERS.index(layer) + 1, NODES.index(source) + 1, NODES.index(target) + 1): weight
        for source, target, weight, layer in table(graphs).itertuples(index=False)
    }
    rows = "".join(f"{own} {a} {own} {b} {'' if w == 1 else w} # link\n" for (own, a, b), w in links.items())
    (tmp_path / "links.net").write_text(f"*Vertices {len(NODES)}\n{names}*Multilayer\n{rows}")
    theirs = infomap.Infomap(silent=True, directed=True)
    theirs.read_file(str(tmp_path / "links.net"))
    result = theirs.run()
    state = {node.state_id: (node.layer_id, node.node_id) for node in result.nodes(states=True)}
    assert {(*state[a], state[b][1]): weight for a, b, weight in result.links()} == links
    same("links.net", states_direction=False)

    for number, layer in enumerate(LAYERS, 1):
        one = infomap.Infomap(silent=True, directed=is_directed(graphs))
        one.set_names(dict(enumerate(NODES, 1)))
        one.add_links([(a, b, weight) for (own, a, b), weight in links.items() if own == number])
        one.write_pajek(str(tmp_path / f"{layer}.net"))
    same("kin.net work.net", states_direction=False)
