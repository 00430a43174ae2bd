"""Scores each vertex by the share of its neighbours that are seeds of the target."""
import sys
import numpy as np, scipy.io
for line in sys.stdin:
    folder = line.rstrip("\n")
    graph = scipy.io.mmread(f"{folder}/graph.mtx").tocsr()
    seeds = [int(row.split(",")[0]) - 1 for row in open(f"{folder}/seeds.csv") if row.endswith(",1\n")]
    scores = np.ravel(graph[:, seeds].sum(axis=1) / (graph.sum(axis=1) + 1))
    np.savetxt(f"{folder}/scores.csv", list(enumerate(scores, 1)), ["%d", "%g"], ",", header="vertex,score", comments="")
    print(folder, flush=True)
