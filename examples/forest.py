"""A random forest on the attributes and their means over one and two steps.

A graph without attributes gives its rows of the adjacency matrix in their place.
It needs NumPy, SciPy and scikit-learn.
"""

import json
import os
import sys
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # before NumPy loads

import numpy as np
import numpy.typing as npt
import scipy.io
from scipy import sparse
from sklearn.decomposition import TruncatedSVD
from sklearn.ensemble import ExtraTreesClassifier

TREES = 300
MOST_COLUMNS = 128


def features(folder: Path, seed: int) -> npt.NDArray[np.float64]:
    arcs = abs(scipy.io.mmread(str(folder / "graph.mtx")).tocsr())
    graph = ((arcs + arcs.T) > 0).astype(float)
    path = folder / "attributes.mtx"
    attributes = sparse.csr_matrix(scipy.io.mmread(str(path))) if path.exists() else graph
    attributes.data = np.nan_to_num(attributes.data)
    if attributes.shape[1] > MOST_COLUMNS:
        own = TruncatedSVD(MOST_COLUMNS, random_state=seed).fit_transform(attributes)
    else:
        own = attributes.toarray()
    mean = sparse.diags(1 / np.maximum(graph.getnnz(axis=1), 1)) @ graph
    near = mean @ own
    return np.hstack([own, near, mean @ near])


def score(folder: Path) -> npt.NDArray[np.float64]:
    seed = json.loads((folder / "problem.json").read_text())["seed"] % 2**32
    vertices, labels = np.loadtxt(folder / "seeds.csv", dtype=str, delimiter=",", skiprows=1, ndmin=2).T
    if len(set(labels)) < 2:
        sys.exit("the forest needs seeds outside the target too")
    columns = features(folder, seed)
    forest = ExtraTreesClassifier(TREES, random_state=seed).fit(columns[vertices.astype(int) - 1], labels)
    return np.asarray(forest.predict_proba(columns)[:, list(forest.classes_).index("1")])


if __name__ == "__main__":
    for line in sys.stdin:
        folder = line.rstrip("\n")
        with open(Path(folder, "scores.csv"), "w") as file:
            print("vertex,score", file=file)
            for vertex, value in enumerate(score(Path(folder)), 1):
                print(vertex, value, sep=",", file=file)
        print(folder, flush=True)
