"""Generates a random dot product graph (Young and Scheinerman 2007) with one class to find.

Each vertex has a position x in the simplex, and u and v are adjacent with probability
scale * (x_u . x_v). The positions of a class are Dirichlet, and lean towards its own corner.
"""
import json
import sys
from pathlib import Path

import numpy as np


def generate(folder: Path) -> None:
    problem = json.loads((folder / "problem.json").read_text())
    settings = problem["settings"]
    rng = np.random.default_rng(problem["seed"])
    n, dim = settings["vertices"], settings["dimension"]

    classes = rng.integers(dim, size=n)
    positions = rng.gamma(1 + settings["separation"] * np.eye(dim)[classes])
    positions /= positions.sum(axis=1, keepdims=True)
    adjacent = rng.random((n, n)) < settings["scale"] * positions @ positions.T

    edges = np.argwhere(np.triu(adjacent, 1))
    labels = np.column_stack([np.arange(n), classes + 1])  # the label 1 is the target
    np.savetxt(folder / "graph.csv", edges, "%d", ",", header="source,target", comments="")
    np.savetxt(folder / "labels.csv", labels, "%d", ",", header="vertex,label", comments="")


for line in sys.stdin:
    path = line.rstrip("\n")
    generate(Path(path))
    print(path, flush=True)
