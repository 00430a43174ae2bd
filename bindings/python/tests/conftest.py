"""The tests compare the package with the command, on the same graph saved as a file."""

import io
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from vertexnom._server import find_binary


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Run each test in a folder of its own, and require that no temporary file is left."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    for variable in ("TMPDIR", "TMP"):
        monkeypatch.setenv(variable, str(temporary))
    monkeypatch.chdir(tmp_path)
    yield temporary
    assert list(temporary.iterdir()) == []


@pytest.fixture
def command():
    def run(line, subcommand="nominate"):
        done = subprocess.run([find_binary(), subcommand, *line.split()], capture_output=True)
        assert done.returncode == 0, done.stderr
        if subcommand == "nominate":
            return pd.read_csv(io.BytesIO(done.stdout), float_precision="round_trip")

    return run


@pytest.fixture
def same():
    def check(listed, expected):
        assert len(expected) > 0
        assert list(listed.columns) == list(expected.columns)
        assert list(map(str, listed["vertex"])) == list(map(str, expected["vertex"]))
        others = [table.drop(columns="vertex") for table in (listed, expected)]
        pd.testing.assert_frame_equal(*others, check_dtype=False, check_exact=True)

    return check


@pytest.fixture
def draw():
    """Draw a weighted graph whose target is 0 to 19, and in which 60 is isolated."""

    def graph(kind=nx.Graph, seed=1):
        rng, g = np.random.default_rng(seed), kind()
        g.add_nodes_from(range(61))
        for u, v in rng.integers(60, size=(700, 2)).tolist():
            if rng.random() < (0.9 if (u < 20) == (v < 20) else 0.2):
                g.add_edge(u, v, weight=int(rng.integers(1, 9)), kind="ab"[rng.integers(2)])
        return g

    return graph


@pytest.fixture
def seeds():
    labels = dict.fromkeys(range(6), "in") | dict.fromkeys(range(30, 40), "out")
    pd.Series(labels).rename_axis("vertex").rename("label").to_csv("seeds.csv")
    return labels
