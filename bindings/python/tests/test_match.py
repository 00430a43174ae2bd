import networkx as nx
import pandas as pd
import pytest

import vertexnom

GRAPH = nx.gnp_random_graph(60, 0.2, seed=1)
TRUTH = {v: ("copy", 7 * v % 60) for v in GRAPH}
COPY = nx.relabel_nodes(GRAPH, TRUTH)
KNOWN = list(TRUTH.items())[:5]


@pytest.mark.parametrize("pairs", [KNOWN, dict(KNOWN), pd.DataFrame(KNOWN)])
def test_a_copy_is_matched_with_the_callers_objects(pairs):
    found = vertexnom.match(GRAPH, COPY, pairs)
    assert list(zip(found["vertex"], found["match"], strict=True)) == list(TRUTH.items())[5:]
    assert found["probability"].mean() > 0.9


def test_a_vertex_without_a_counterpart_has_none():
    found = vertexnom.match(GRAPH, nx.restricted_view(COPY, [TRUTH[59]], []), KNOWN)
    assert found["match"].iloc[-1] is None
    assert list(found["probability"].isna()) == [False] * 54 + [True]


def test_sides_and_top():
    both = nx.union(GRAPH, COPY)
    sides = {v: "left" if v in GRAPH else "right" for v in both}
    found = vertexnom.match(both, sides=sides, pairs=KNOWN, top=2)
    assert list(found["rank"]) == [1, 2] * 55
    assert list(found["match"][::2]) == list(TRUTH.values())[5:]


def test_bad_pairs_are_refused():
    with pytest.raises(vertexnom.VertexnomError, match="must hold pairs"):
        vertexnom.match(GRAPH, COPY, [1, 2])
    with pytest.raises(vertexnom.VertexnomError, match="absent"):
        vertexnom.match(GRAPH, COPY, {0: "absent"})
