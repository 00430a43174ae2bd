"""Embeds the graph, and scores each vertex by its nearness to the target's seeds."""
import csv
import json
import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse.linalg


def score(folder):
    problem = json.loads((folder / "problem.json").read_text())
    graph = scipy.io.mmread(str(folder / "graph.mtx")).tocsr().astype(float)
    with open(folder / "seeds.csv") as file:
        seeds = [int(row["vertex"]) - 1 for row in csv.DictReader(file) if row["label"] == "1"]

    start = np.random.default_rng(problem["seed"]).normal(size=graph.shape[0])
    values, vectors = scipy.sparse.linalg.eigsh(graph + graph.T, k=problem["settings"]["dim"], v0=start)
    points = vectors * np.sqrt(abs(values))
    return -np.linalg.norm(points - points[seeds].mean(axis=0), axis=1)


# One process serves many problems, so SciPy is imported only once.
for line in sys.stdin:
    folder = line.rstrip("\n")
    scores = score(Path(folder))
    with open(Path(folder, "scores.csv"), "w", newline="") as file:
        csv.writer(file).writerows([("vertex", "score"), *enumerate(scores.tolist(), 1)])
    print(folder, flush=True)
