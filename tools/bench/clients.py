"""Times the Python package: a second list from a Network, and handing over a large matrix.

Usage: clients.py lists GRAPH SETS.gmt
       clients.py reading

It needs SciPy and the installed package. It prints medians, and the load of the machine.
"""

import os
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse

import vertexnom

VERTICES, EDGES = 1_000_000, 10_000_000
LISTS, READS = 20, 3


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_lists(graph: str, sets: str) -> None:
    rows = Path(sets).read_text().splitlines()
    seeds = [row.split("\t")[2:] for row in rows[:: max(1, len(rows) // LISTS)]][: LISTS + 1]
    with vertexnom.Network(graph) as network:
        first, *later = (seconds(partial(network.nominate, one)) for one in seeds)
    print(
        f"the first list {first:.2f} s; {len(later)} later ones {statistics.median(later):.2f} s "
        f"(from {min(later):.2f} to {max(later):.2f})"
    )


def time_reading(title: str, matrix: Any, edges: pd.DataFrame) -> None:
    def read(graph: Any) -> float:
        start = time.perf_counter()
        with vertexnom.Network(graph):
            return time.perf_counter() - start

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        edges.to_csv(path, index=False)
        times = [(read(matrix), read(path)) for _ in range(READS)]
    ours, theirs = map(statistics.median, zip(*times, strict=True))
    print(f"{title}: from SciPy {ours:.2f} s, from CSV with a row for each edge {theirs:.2f} s")


def time_matrices() -> None:
    rng = np.random.default_rng(1)
    ends = np.sort(rng.integers(VERTICES, size=(2, EDGES)), axis=0)
    upper = scipy.sparse.csr_matrix((rng.random(EDGES).round(3) + 1, ends), (VERTICES, VERTICES))
    entries = upper.tocoo()
    edges = pd.DataFrame({"source": entries.row, "target": entries.col, "weight": entries.data})
    symmetric = upper + upper.T
    time_reading("10 million edges", symmetric.sign(), edges[["source", "target"]])
    time_reading("with weights", symmetric, edges)


if __name__ == "__main__":
    warnings.simplefilter("ignore", vertexnom.VertexnomWarning)
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f} at the start")
    match sys.argv[1:]:
        case ["lists", graph, sets]:
            time_lists(graph, sets)
        case ["reading"]:
            time_matrices()
        case _:
            sys.exit(__doc__)
