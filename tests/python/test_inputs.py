"""Every kind of input gives the command's own bits, and its ids back."""

import copy
import json
import pickle
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.io
from scipy import sparse

import plexrank


def matrices(edges, *, directed=False):
    found = []
    for _, rows in edges.groupby("layer"):
        upper = sparse.coo_array((rows.weight, (rows.source, rows.target)), shape=(40, 40))
        found.append(upper if directed else upper + sparse.triu(upper, 1).T)
    return found


def graphs(edges, kind):
    layers = edges.groupby("layer")
    return {layer: nx.from_pandas_edgelist(rows, edge_attr="weight", create_using=kind) for layer, rows in layers}


def by_way_of_matlab(layers):
    cells = np.empty((1, len(layers)), dtype=object)
    cells[0, :] = [sparse.csc_array(layer) for layer in layers]
    scipy.io.savemat("net.mat", {"A": cells})
    return scipy.io.loadmat("net.mat", spmatrix=False)


def every_input(edges, directed):
    """Each with whether it needs to be told the direction."""
    own, each = matrices(edges, directed=directed), graphs(edges, nx.DiGraph if directed else nx.Graph)
    whole = nx.from_pandas_edgelist(edges, edge_attr=True, create_using=nx.MultiDiGraph if directed else nx.MultiGraph)
    tables = [
        edges,
        edges.astype({"source": "int32", "target": "Int64", "layer": "category"}).iloc[::-1],
        edges.astype({"source": "float32", "target": "uint8"}),
        edges.convert_dtypes(dtype_backend="pyarrow"),
        pl.from_pandas(edges),
        pa.Table.from_batches(pa.Table.from_pandas(edges).to_batches(50)),
        {layer: rows.drop(columns="layer") for layer, rows in edges.groupby("layer")},
    ]
    others = [
        own,
        dict(enumerate(layer.toarray() for layer in own)),
        np.dstack([layer.toarray() for layer in own]),
        by_way_of_matlab(own),
        by_way_of_matlab(own)["A"],
        each,
        whole,
        [nx.to_pandas_adjacency(graph) for graph in each.values()],
        [igraph.Graph.Weighted_Adjacency(layer.toarray(), "directed" if directed else "upper") for layer in own],
    ]
    return [(table, directed) for table in tables] + [(other, False) for other in others]


@pytest.mark.parametrize("directed", [False, True])
def test_the_same_rows_give_the_bits_of_the_command(edges, shell, directed):
    edges.to_csv("edges.csv", index=False)
    printed = json.loads(shell(f"plexrank rank edges.csv --format json {'--directed' * directed}"))
    for number, (source, say_so) in enumerate([("edges.csv", directed), *every_input(edges, directed)]):
        result = plexrank.rank(source, directed=say_so)
        for key in ["hubs", "authorities", "layers"] if directed else ["nodes", "layers"]:
            assert list(getattr(result, key)) == [(int(own["id"]), own["score"]) for own in printed[key]], number
        assert (result.error_bound, result.iterations) == (printed["error_bound"], printed["iterations"])


def test_ids_come_back_as_they_went_in():
    texts = pd.DataFrame({"from": ["1", "007"], "to": ["2", "1"], "layer": [2.5, 1.0]})
    for table in [texts, pl.from_pandas(texts), pl.from_pandas(texts).cast({"from": pl.Categorical})]:
        network = plexrank.read(table)
        assert (set(network.nodes), set(network.layers)) == ({"1", "2", "007"}, {1.0, 2.5})
        assert {type(layer) for layer in network.layers} == {float}
    huge = pd.DataFrame({"from": [-3, 2**62 + 1], "to": np.array([2**64 - 1, 7], dtype="uint64")})
    assert plexrank.read(huge).nodes == (-3, 7, 2**62 + 1, 2**64 - 1)

    token = frozenset({"a"})
    graph = nx.Graph([(1, "1"), ("1", (0, 1)), ((0, 1), token), (token, "1.0"), ("1.0", " ")])
    graph.add_node("alone")
    result = plexrank.rank({("a", 1): graph}, explain=(0, 1), layer_weights={("a", 1): 2})
    assert (set(result.nodes.ids), result.layers.ids) == (set(graph), [("a", 1)])
    assert any(node is token for node in result.nodes.ids)
    assert (result.explain[0]["id"], result.explain[0]["layers"][0]["id"]) == ((0, 1), ("a", 1))
    assert result.nodes.to_polars()["id"].to_list() == result.nodes.to_pandas()["id"].tolist() == result.nodes.ids


def test_every_reading_flag_is_a_keyword():
    days = pd.to_datetime(["2020-01-31", "2020-02-01", "2020-04-02"])
    contacts = pd.DataFrame({"who": list("abc"), "whom": list("bcd"), "when": days, "tags": [[1], [2], []]})
    columns = {"source": "who", "target": "whom", "time": "when"}
    for table in [contacts, pl.from_pandas(contacts), contacts.assign(when=days.tz_localize("UTC"))]:
        network = plexrank.read(table, columns=columns, window="1mo", drop_layers=[3])
        assert (network.layer_labels, network.edge_count) == (("2020-01", "2020-02", "2020-04"), 3)
        assert any('"tags"' in note for note in network.notes)
    wide = pd.DataFrame({"u": [1, 2], "v": [2, 3], "kin": [True, False], "work": [np.nan, 2]})
    found = plexrank.read(wide, layer_columns="rest").to_pandas()
    assert found.to_numpy().tolist() == [[1, 2, "kin", 1], [2, 3, "work", 2]]


def test_an_edge_without_its_attribute_weighs_one_with_a_note():
    network = plexrank.read([nx.Graph([(1, 2, {"weight": 3, "type": "x"}), (2, 3)])])
    assert network.to_pandas().to_numpy().tolist() == [[1, 2, 0, 3], [2, 3, 0, 1]]
    assert any("1 edge without the weight" in note for note in network.notes)


def test_a_network_goes_out_and_comes_back(edges):
    network = plexrank.read({"one": nx.DiGraph([(1, (2, 2))]), "two": nx.Graph([(1, 3), (3, 3)])})
    for original in [network, plexrank.read(edges), plexrank.read("florentine")]:
        copies = [pickle.loads(pickle.dumps(original)), copy.deepcopy(original)]
        copies.append(plexrank.read(original.to_pandas(), directed=original.directed))
        side = "hubs" if original.directed else "nodes"
        expected = getattr(plexrank.rank(original), side).to_dict()
        assert [getattr(plexrank.rank(own), side).to_dict() for own in copies[:2]] == [expected] * 2
        assert getattr(plexrank.rank(copies[2]), side).to_dict() == pytest.approx(expected, rel=1e-8)
    assert all(
        (a != b).nnz == 0 for a, b in zip(plexrank.read(edges).to_scipy().values(), matrices(edges), strict=True)
    )
    with pytest.raises(AttributeError):
        network.nodes = ()


def test_pandas_needs_no_pyarrow(shell):
    script = "import sys; sys.modules['pyarrow'] = None; import pandas, plexrank; "
    script += "print(plexrank.read(pandas.DataFrame({'from': ['a'], 'to': ['b']})).nodes)"
    assert shell(f'{sys.executable} -c "{script}"') == "('a', 'b')\n"


def table(**changes):
    return pd.DataFrame({"source": [1, 2], "target": [2, 3], **changes})


@pytest.mark.parametrize(
    ("source", "keywords", "words"),
    [
        (table(source=[1, np.nan]), {}, "row 1: the source is empty or missing"),
        (table(target=["a", None]), {}, "row 1: the target is empty or missing"),
        (pl.DataFrame({"source": [1, None], "target": [2, 3]}), {}, "row 1: the source"),
        (pl.DataFrame({"source": [[1]], "target": [2]}), {}, "no number, text or date"),
        (table(weight=[1, -2]), {}, "row 1: .* is negative"),
        (table(weight=[np.inf, 1]), {}, "not a finite number"),
        (table(weight=[1, np.nan]), {}, 'use missing_weight="drop" to'),
        (table(target=[2, 1], weight=[1, 2]), {}, "row 0: .* but row 1 has .* use directed=True"),
        (table(kind=["x", "x"]).rename(columns={"source": "p", "target": "q"}), {}, 'columns="source=p,target=q'),
        (table(), {"columns": {"layer": "kind"}}, '`columns`: the header has no "kind"'),
        (table(), {"directd": True}, "unknown key `directd`"),
        (table(), {"directed": "perhaps"}, "must be true or false"),
        (table(), {"alpha": 1.5}, "allow_non_unique=True"),
        (table(), {"alpha": float("nan")}, "NaN"),
        (table(), {"measure": "eigver"}, "did you mean `eig_ver`"),
        (table(), {"threads": 0}, "threads"),
        (table().iloc[:0], {}, "no edge"),
        (table()[["source"]], {}, "two columns"),
        ([np.eye(2), np.eye(3)], {}, "different sizes"),
        ([np.eye(2), nx.Graph()], {}, "of one kind"),
        (np.ones((5, 2)), {}, "square"),
        (np.ones((2, 3, 3)), {}, "layers last"),
        ([np.array([[0, -1], [1, 0]])], {}, "the edge from 0 to 1 in layer 0: .* negative"),
        ([np.array([[0, 1j], [1, 0]])], {}, "real numbers"),
        (nx.Graph([(1, float("nan"))]), {}, "NaN"),
        (nx.Graph([(1, 2, {"weight": float("nan")})]), {}, "missing_weight"),
        ([], {}, "none"),
        (3, {}, "cannot read"),
    ],
)
def test_bad_input_names_its_cause_in_keywords(source, keywords, words):
    with pytest.raises(plexrank.InputError, match=words) as raised:
        plexrank.rank(source, **keywords)
    assert "--" not in str(raised.value)


def test_faults_in_files_have_their_own_exceptions(tmp_path):
    (tmp_path / "cut.csv").write_text("from,to\na,b\nc\n")
    with pytest.raises(ValueError, match="cut off") as raised:
        plexrank.read("cut.csv")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line) == ("cut.csv", 3)
    for name in ["gone.csv", "florentin", "euair"]:
        with pytest.raises(FileNotFoundError):
            plexrank.read(name)
    with pytest.raises(plexrank.ConvergenceError, match="Raise `max_iterations`") as raised:
        plexrank.rank("florentine", max_iterations=2)
    assert not raised.value.result.converged


def test_doubts_are_warnings_at_the_callers_line():
    with pytest.warns(plexrank.DoubtWarning, match="not unique") as caught:
        result = plexrank.rank([nx.Graph([(0, 1), ("<b>", 3)])], "agg_eig")
    assert caught[0].filename == __file__
    assert "not unique" in result._repr_html_() and "&lt;b&gt;" in result._repr_html_()
    with pytest.warns(plexrank.DoubtWarning, match='columns="source,target,weight"'):
        plexrank.read(pd.DataFrame([[1, 2, 1], [2, 3, 1]]))
