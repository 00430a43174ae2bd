"""Seeds, tables and keywords reach the command, and its messages come back."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from vertexnom import Network, VertexnomError, VertexnomWarning, evaluate, nominate, run

FILES = "--graph g.graphml --seeds seeds.csv --target in"


@pytest.fixture
def graph(draw):
    g = draw()
    for v in g:
        g.nodes[v].update(age=v // 10 + v % 3 / 2, town="xyz"[v % 3], club="ab"[v < 20])
    nx.write_graphml(g, "g.graphml")
    return g


@pytest.mark.parametrize(("inside", "outside"), [("in", "out"), (True, False), (0, 1), (1.0, 2.0)])
def test_forms_of_seeds(inside, outside, graph, seeds, command, same):
    labels = {v: inside if label == "in" else outside for v, label in seeds.items()}
    series, expected = pd.Series(labels), command(FILES)
    table = series.rename_axis("vertex").reset_index(name="label")
    for form in (labels, series, table, table.set_index("vertex"), labels | {50: None}):
        same(nominate(graph, form, target=inside), expected)


def test_list_of_seeds(graph, command, same):
    Path("seeds.txt").write_text("0\n1\n2\n")
    expected = command("--graph g.graphml --seeds seeds.txt")
    for form in ([0, 1, 2], {0, 1, 2}, np.arange(3), iter(range(3)), Path("seeds.txt")):
        same(nominate(graph, form), expected)
    table = pd.DataFrame({"who": range(3)}, index=[40, 45, 47])
    for form in (table, table["who"]):
        same(nominate(graph, form), expected)
    named = nx.relabel_nodes(graph, "v{}".format)
    listed = nominate(named, pd.Series(["v0", "v1", "v2"]))
    assert listed["score"].tolist() == expected["score"].tolist()


def test_attributes(graph, seeds, command, same):
    table = pd.DataFrame([data for _, data in graph.nodes(data=True)])[["age", "town"]]
    table.loc[99] = [1.5, "x"]
    table.to_csv("a.csv", index_label="vertex")
    expected = command(f"{FILES} --attributes a.csv")
    coded = table.assign(town=table["town"].map(ord).astype("category"))
    for form in (table, table.rename_axis("id").reset_index(), coded, table.to_dict("index")):
        listed = nominate(graph, seeds, target="in", attributes=form)
        same(listed, expected)
        assert 99 in listed["vertex"].tolist()
    assert coded["town"].tolist()[0] == ord("x")
    listed = nominate(graph, seeds, target="in", attribute_columns=["age", "town"])
    same(listed, command(f"{FILES} --attribute-columns age,town"))


def test_attributes_by_position(graph, seeds, command, same):
    array = np.random.default_rng(1).random((61, 3))
    np.save("a.npy", array)
    expected = command(f"{FILES} --attributes a.npy")
    for form in (array, scipy.sparse.csr_matrix(array)):
        same(nominate(graph, seeds, target="in", attributes=form), expected)
    with pytest.raises(VertexnomError, match="indexed by vertex"):
        nominate(nx.Graph(list(graph.edges)), seeds, target="in", attributes=array)


def test_network_gives_the_lists_of_the_command(graph, seeds, command, same):
    Path("checked.csv").write_text("7,yes\n45,no\n")
    Path("candidates.txt").write_text("".join(f"{v}\n" for v in range(5, 50)))
    Path("names.csv").write_text("vertex,name\n" + "".join(f"{v},n{v}\n" for v in graph))
    marked = pd.DataFrame({"vertex": [7, 45], "label": [True, False]}, index=[9, 12])
    with Network(graph, target="in", names={v: f"n{v}" for v in graph}) as network:
        for options, flags in [
            ({"checked": {}}, ""),
            ({"checked": {7: True, 45: False}}, "--checked checked.csv"),
            ({"checked": marked}, "--checked checked.csv"),
            ({"candidates": range(5, 50)}, "--candidates candidates.txt"),
            ({"set": {"ignore_weights": True}}, "--set ignore_weights=true"),
            ({"seed": np.int64(2), "top": 5}, "--seed 2 --top 5"),
            ({"scheme": "spectral", "set": "dim=2"}, "--scheme spectral --set dim=2"),
            ({"all_targets": False, "top": None}, ""),
        ]:
            same(network.nominate(seeds, **options), command(f"{FILES} --names names.csv {flags}"))


def test_all_targets(graph, seeds, command, same):
    labels = {v: 2 + (label == "out") for v, label in seeds.items()}
    pd.Series(labels).to_csv("seeds.csv", header=False)
    listed = nominate(graph, labels, all_targets=True, top=5, out="found")
    same(listed, command("--graph g.graphml --seeds seeds.csv --all-targets --top 5"))
    same(listed, pd.read_csv("found/nominations.csv", float_precision="round_trip"))
    assert set(listed.attrs["held_out"]) == {2, 3}


def test_messages(graph, scratch):
    with pytest.warns(VertexnomWarning, match="`names`") as caught:
        listed = nominate(graph, [*range(8), "--top"])
    assert caught[0].filename == __file__
    assert listed.attrs["warnings"] == [str(warning.message) for warning in caught]
    assert '"--top"' in listed.attrs["warnings"][0]
    assert len(listed.attrs["held_out"]["ranks"]) == 8
    assert listed.attrs["notes"]
    assert str(scratch) not in str(listed.attrs)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targetsize": 3}, 'unknown option `targetsize`; did you mean "target_size"'),
        ({"weight": "w"}, 'did you mean "weight_column"'),
        ({"top": 0}, "`top` cannot be .* at least 1"),
        ({"top": [1, 2]}, "give one value"),
        ({"explain": "please"}, "true or false"),
        ({"set": {"dimm": 1}}, "^`set` dimm=1"),
        ({"all_targets": True}, "all_targets"),
        ({"threshold": 2}, "`threshold` says how to read the graph"),
        ({"candidates": [True, False]}, "booleans"),
        ({"checked": {0: False}}, "contradicts the seeds"),
    ],
)
def test_bad_option_leaves_the_network_usable(options, message, graph, seeds):
    with Network(graph, target="in") as network:
        with pytest.raises(VertexnomError, match=message):
            network.nominate(seeds, **options)
        assert len(network.nominate(seeds, top=3)) == 3


def test_evaluate(graph, command):
    flags = "--target b --seed-fraction 0.3 --nmc 2 --schemes pagerank,auto"
    Path("g.graphml").rename("graph.graphml")  # the random draws depend on the name
    command(f"--graph graph.graphml --label-column club {flags} --out theirs", "evaluate")
    expected = pd.read_csv("theirs/summary.csv")[["scheme", "map"]]
    options = {"target": "b", "seed_fraction": 0.3, "nmc": 2, "schemes": ["pagerank", "auto"]}
    clubs = nx.get_node_attributes(graph, "club")
    for labels in ({"label_column": "club"}, {"labels": clubs}, {"labels": list(clubs.values())}):
        pd.testing.assert_frame_equal(
            evaluate(graph, **labels, **options)[["scheme", "map"]], expected
        )
    assert not Path("results").exists()
    with pytest.raises(VertexnomError, match="seed_fraction"):
        evaluate(graph, clubs)
    table = pd.DataFrame({"club": clubs, "age": nx.get_node_attributes(graph, "age")})
    with pytest.raises(VertexnomError, match="give the answer away"):
        evaluate(graph, table, attributes=table, label_column="club", **options)


def test_run():
    summary = run("table3", nmc=2, out="kept")
    assert summary["map"].tolist() == pd.read_csv("kept/summary.csv")["map"].tolist()
    assert "replicates" in run("table3", dry_run=True).attrs["printed"]
    with pytest.raises(VertexnomError, match="table3"):
        run("tabel3")


def test_a_warning_for_every_target_comes_once(graph):
    with pytest.warns(VertexnomWarning, match="2 of 2 targets .* too few seeds") as caught:
        nominate(graph, {0: "a", 1: "a", 30: "b", 31: "b"}, all_targets=True)
    assert len(caught) == 1


def test_seeds_from_an_attribute(graph):
    table = pd.DataFrame.from_dict(dict(graph.nodes(data=True)), orient="index")
    known = table.iloc[10:30]
    with pytest.raises(VertexnomError, match=r'"club".*`attribute_columns`'):
        nominate(graph, known[["club"]], target="b", attributes=table)
    with pytest.warns(VertexnomWarning, match=r'give the answer away.*"club"'):
        nominate(graph, list(range(12)), attribute_columns=["club", "town"])


def seeds_of(graph, seeds, **options):
    return set(graph) - set(nominate(graph, seeds, **options)["vertex"])


@pytest.mark.filterwarnings("ignore::vertexnom.VertexnomWarning")
@pytest.mark.parametrize(
    ("seeds", "options", "expected"),
    [
        (pd.Series([33]), {}, {33}),
        (pd.Series([1, 0]), {}, {0, 1}),
        (pd.Series([33, 32, 33]), {}, {32, 33}),
        (pd.Series([1], index=[7], name="who"), {}, {1}),
        (pd.Series({7: 1}), {}, {7}),
        (pd.Series({7: 3, 8: 3}), {}, {7, 8}),
        (pd.Series([int(v in (4, 9)) for v in range(34)]), {}, {4, 9}),
        (pd.DataFrame({"node": [33, 32, 0, 33], "label": [*"aaba"]}), {"target": "a"}, {33, 32, 0}),
        (pd.DataFrame({"kind": [*"aaba"], "who": [33, 32, 0, 33]}), {"target": "a"}, {33, 32, 0}),
        (pd.DataFrame({"label": [1, 2]}, index=[8, 9]), {"target": 1}, {8, 9}),
        ({0: 0.5, 1: 0.3}, {}, {0, 1}),
        ({"term": [4, 5], "other": {5, 6}}, {"target": "term"}, {4, 5}),
        ({"term": [4]}, {}, {4}),
        ({4: ["a", "b"], 5: ["b"]}, {"target": "b"}, {4, 5}),
    ],
)
def test_objects_mean_what_their_shape_says(seeds, options, expected):
    assert seeds_of(nx.karate_club_graph(), seeds, **options) == expected


def test_marks_are_never_taken_for_vertices(graph):
    with pytest.raises(VertexnomError, match="repeats a few values"):
        nominate(graph, (np.arange(61) < 9).astype(int))
    marks = {v: v > 20 for v in graph}
    for form in (marks, pd.Series(marks), pd.Series(marks).astype(int)):
        assert set(nominate(graph, range(9), candidates=form)["vertex"]) == set(range(21, 61))


def test_none_undoes_a_default(graph):
    with Network(graph, top=3, candidates=range(30)) as network:
        assert len(network.nominate(range(9))) == 3
        assert len(network.nominate(range(9), top=None)) == 21
        assert len(network.nominate(range(9), top=None, candidates=None)) == 52


def test_out_may_start_with_a_tilde(graph, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    nominate(graph, range(9), out="~/found")
    assert (tmp_path / "home" / "found" / "nominations.csv").exists()


def test_assign(graph, seeds, command, same):
    labels = {v: 2 + (label == "out") for v, label in seeds.items()}
    pd.Series(labels).to_csv("seeds.csv", header=False)
    listed = nominate(graph, pd.Series(labels), all_targets=True, assign=True)
    same(listed, command("--graph g.graphml --seeds seeds.csv --all-targets --assign"))


def test_overlapping_sets_with_sizes(graph, command, same):
    table = pd.DataFrame({"gene": [*range(8), *range(5, 12)], "term": [*"a" * 8, *"b" * 7]})
    table.to_csv("terms.csv", index=False)
    Path("sizes.csv").write_text("a,20\nb,30\n")
    options = {"all_targets": True, "overlapping": True, "explain": True}
    listed = nominate(graph, table, target_size={"a": 20, "b": 30}, **options)
    flags = "--all-targets --overlapping --explain --target-size sizes.csv"
    same(listed, command(f"--graph g.graphml --seeds terms.csv {flags}"))
    assert listed.groupby("target")["probability"].sum().round().tolist() == [12, 23]


def test_a_log_keeps_its_rows(draw, seeds, command, same):
    edges = nx.to_pandas_edgelist(draw(nx.MultiDiGraph), "sender", "receiver").drop(columns="kind")
    edges["weight"] += 0.25
    edges.to_csv("log.csv", index=False)
    listed = nominate(edges, seeds, target="in", edge_columns=["sender", "receiver"])
    same(listed, command("--graph log.csv --seeds seeds.csv --target in"))
    assert "the repeats are counted" in listed.attrs["notes"][0]
