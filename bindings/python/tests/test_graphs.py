"""Each kind of graph gives the command's list."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from vertexnom import Network, VertexnomError, nominate

SEEDS = "--seeds seeds.csv --target in"


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(kind, draw, seeds, command, same):
    graph = kind()
    graph.add_nodes_from(reversed(range(61)))
    graph.add_edges_from(draw(kind).edges(data=True))
    graph.add_edge(7, 50)
    graph.add_edge(8, 8, weight=3)
    nx.write_graphml(graph, "g.graphml")
    listed = nominate(graph, seeds, target="in", explain=True, target_size=20)
    same(listed, command(f"--graph g.graphml {SEEDS} --explain --target-size 20"))
    assert 60 in listed["vertex"].tolist()


@pytest.mark.parametrize("named", [False, True])
def test_igraph(named, draw, seeds, command, same):
    graph = igraph.Graph.from_networkx(draw(nx.DiGraph))
    graph.vs["name"] = [str(v) for v in range(61)]
    graph.write_graphml("g.graphml")
    if not named:
        del graph.vs["name"]
    listed = nominate(graph, seeds, target="in")
    same(listed, command(f"--graph g.graphml {SEEDS}"))
    assert isinstance(listed["vertex"].tolist()[0], str if named else int)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(
    "convert", [np.array, pd.DataFrame, scipy.sparse.csc_array, scipy.sparse.coo_matrix]
)
def test_matrix(kind, convert, draw, seeds, command, same):
    matrix = nx.to_numpy_array(draw(kind)) / 3
    matrix[9, 55] = matrix[55, 9] = np.nan
    np.save("g.npy", matrix)
    same(nominate(convert(matrix), seeds, target="in"), command(f"--graph g.npy {SEEDS}"))


@pytest.mark.parametrize("back", [1, -1, 2, 0])
@pytest.mark.parametrize("options", [{}, {"directed": True}, {"repeats": "sum"}])
def test_one_entry_makes_a_sparse_matrix_asymmetric(back, options, draw, seeds, same):
    matrix = nx.to_numpy_array(draw(), weight=None)
    matrix[9, 55], matrix[55, 9] = 1, back
    listed = nominate(scipy.sparse.csr_matrix(matrix), seeds, target="in", **options)
    same(listed, nominate(matrix, seeds, target="in", **options))
    assert ("; directed" in listed.attrs["notes"][0]) == (back != 1 or "directed" in options)


def test_triangular_matrix_is_directed(draw, seeds, command, same):
    matrix = np.triu(nx.to_numpy_array(draw())) > 0
    np.save("g.npy", matrix)
    same(nominate(matrix, seeds, target="in"), command(f"--graph g.npy {SEEDS} --directed"))


def test_edge_table(draw, seeds, command, same):
    edges = nx.to_pandas_edgelist(draw()).sample(frac=1, random_state=1).astype({"weight": "Int64"})
    edges.iloc[3, edges.columns.get_loc("weight")] = pd.NA
    edges["target"] = edges["target"].where(np.arange(len(edges)) != 5)
    edges.to_csv("g.csv", index=False)
    expected = command(f"--graph g.csv {SEEDS}")
    same(nominate(edges, seeds, target="in"), expected)
    same(nominate("g.csv", "seeds.csv", target="in"), expected)


def test_array_of_edges(draw, seeds, command, same):
    edges = np.array(draw().edges)
    np.save("g.npy", edges)
    for array in (edges, edges.T):
        same(nominate(array, seeds, target="in"), command(f"--graph g.npy {SEEDS}"))


def test_nothing_is_guessed_of_a_table(draw, seeds, command, same):
    edges = nx.to_pandas_edgelist(draw(nx.DiGraph), "one", "other")
    edges = edges.rename(columns={"weight": "amount"})
    edges.to_csv("g.csv", index=False)
    options = {"target": "in", "edge_columns": ("one", "other")}
    with pytest.raises(VertexnomError, match="give `edge_columns`"):
        nominate(edges, seeds, target="in")
    with pytest.raises(VertexnomError, match="give `directed` or `undirected`"):
        nominate(edges, seeds, **options)
    with pytest.raises(VertexnomError, match='did you mean "amount"'):
        nominate(edges, seeds, directed=True, weight_column="amont", **options)
    listed = nominate(edges, seeds, directed=False, **options)
    same(listed, command(f"--graph g.csv {SEEDS} --undirected --weight-column none"))
    for weights, flag in ((None, "none"), ("amount", "amount")):
        listed = nominate(edges, seeds, directed=True, weight_column=weights, **options)
        same(listed, command(f"--graph g.csv {SEEDS} --directed --weight-column {flag}"))


def test_layers(draw, seeds, command, same):
    first, second = draw(), draw(nx.DiGraph, seed=2)
    nx.write_graphml(first, "a.graphml")
    nx.write_graphml(second, "b.graphml")
    listed = nominate({"calls/day": first, "mail": "b.graphml"}, seeds, target="in")
    same(listed, command(f"--graph a.graphml --graph b.graphml {SEEDS}"))
    assert any('"mail"' in note for note in listed.attrs["notes"])
    same(nominate(["a.graphml", "b.graphml"], seeds, target="in"), listed)
    listed = nominate(first, seeds, target="in", layer_column="kind")
    same(listed, command(f"--graph a.graphml {SEEDS} --layer-column kind"))


def test_weight_columns(draw, seeds, command, same):
    graph = draw()
    for u, v, data in graph.edges(data=True):
        data[data.pop("kind")] = u + v + 0.5
    nx.write_graphml(graph, "g.graphml")
    listed = nominate(graph, seeds, target="in", weight_column=["a", "b"])
    same(listed, command(f"--graph g.graphml {SEEDS} --weight-column a --weight-column b"))


ODD = [
    1,
    "1",
    (1, 2),
    "(1, 2)",
    "NA",
    "",
    " a",
    "a",
    "é",
    "e\u0301",
    "東京",
    "x\ny",
    "a # b",
    "#go",
]
ODD += ['say "hi"', "=1+1", "'=1+1", 2.5, "1.0", "vertex", "label", "\ud800", frozenset([1]), b"a"]
ODD += ["a,b", "a;b", "%", "007", 7, 2**70, ("a", (1, None)), "\u200bz", "-", "--top"]


@pytest.mark.parametrize("start", range(0, len(ODD), 6))
def test_vertices_come_back_as_they_were(start, draw):
    graph, objects = draw(), ODD + list(range(100, 161 - len(ODD)))
    chosen = list(range(start, start + 6))
    expected = nominate(graph, chosen)
    renamed = nx.relabel_nodes(graph, dict(enumerate(objects)))
    own = [objects[v] for v in chosen]
    for seeds in (own, dict.fromkeys(own, "x")):
        listed = nominate(renamed, seeds)
        assert [(type(v), v) for v in listed["vertex"]] == [
            (type(objects[v]), objects[v]) for v in expected["vertex"]
        ]


def test_each_odd_vertex_can_be_the_only_seed():
    with Network(nx.cycle_graph(ODD), scheme="pagerank") as network:
        for vertex in ODD:
            for seeds in ([vertex], {vertex: 1}):
                assert set(ODD) - set(network.nominate(seeds)["vertex"]) == {vertex}
            for options in ({"checked": {vertex: True}}, {"candidates": [vertex]}):
                seed = ODD[ODD.index(vertex) - 1]
                left = set(network.nominate([seed], **options)["vertex"])
                assert left == (set(ODD) - {seed, vertex} if "checked" in options else {vertex})


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (np.ones((5, 4)), "square matrix"),
        (np.ones((4, 4), complex), "real numbers"),
        (nx.Graph(), "no vertices"),
        ({}, "graph"),
        (nx.Graph([(0, 1, {"weight": "heavy"})]), '"heavy" is not a number'),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), "the name of another"),
        ("-", "standard input"),
        ("absent.csv", "absent.csv"),
    ],
)
def test_bad_graph(graph, message):
    with pytest.raises(VertexnomError, match=message):
        nominate(graph, [0])


def test_unknown_type():
    with pytest.raises(TypeError, match="NetworkX or igraph"):
        nominate([(0, 1)], [0])


def test_igraph_from_networkx_keeps_its_names(draw, seeds, same):
    graph = nx.Graph(sorted(draw().edges(data=True), reverse=True))
    converted = igraph.Graph.from_networkx(graph)
    same(nominate(converted, seeds, target="in"), nominate(graph, seeds, target="in"))


def test_other_forms_of_a_matrix(draw, seeds, same):
    matrix = nx.to_numpy_array(draw(nx.DiGraph))
    expected = nominate(matrix, seeds, target="in")
    nullable = pd.DataFrame(matrix).astype("Int64").replace(0, pd.NA)
    for form in (scipy.sparse.dok_matrix(matrix), nullable, nullable.rename(columns=str)):
        same(nominate(form, seeds, target="in"), expected)


def test_crosstab(draw, seeds, command, same):
    edges = nx.to_pandas_edgelist(draw(nx.DiGraph)).query("target > 3")
    crossed = pd.crosstab(edges["source"], edges["target"])
    crossed.rename_axis(index=None, columns=None).to_csv("g.csv")
    expected = command(f"--graph g.csv --format matrix --directed {SEEDS}")
    same(nominate(crossed, seeds, target="in"), expected)
    with pytest.raises(VertexnomError, match="margins"):
        nominate(pd.crosstab(edges["source"], edges["target"], margins=True), [0])
