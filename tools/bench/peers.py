"""The Python side of the benchmarks. A task reads its input from the current
folder, and prints its median seconds and then its answer."""

import math
import re
import statistics
import sys
import time


def measure(work, answer):
    seconds = []
    while len(seconds) < 3 or sum(seconds) < 2:
        result = None  # free the last one outside the timing
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *answer(result))


def adjacency():
    import numpy as np

    entries = np.fromfile("adjacency", np.uint8)
    return entries.reshape(math.isqrt(entries.size), -1).astype(float)


def model():
    import numpy as np

    sizes = np.fromfile("sizes").astype(int)
    return sizes, np.fromfile("lambda").reshape(len(sizes), -1)


def embedding():
    import numpy as np
    from scipy.sparse.linalg import eigsh

    def answer(result):
        values, vectors = result
        falling = np.argsort(-abs(values))
        return [*values[falling], *vectors[:, falling].T.ravel()]

    a = adjacency()
    measure(lambda: eigsh(a, 3, which="LM", tol=1e-8), answer)


def likelihood():
    import numpy as np
    from scipy.optimize import quadratic_assignment

    a, (sizes, rates) = adjacency(), model()
    blocks = np.repeat(range(len(sizes)), sizes)
    weights = np.log(rates / (1 - rates))[np.ix_(blocks, blocks)]
    seeds = np.flatnonzero(np.fromfile("labels") == 0)
    options = {"maximize": True, "partial_match": np.c_[seeds, range(len(seeds))]}
    measure(lambda: quadratic_assignment(a, weights, "faq", options), lambda r: blocks[r.col_ind])


def drawing():
    import numpy as np

    sizes, rates = model()
    ends = np.cumsum(sizes)
    spans = [slice(end - size, end) for end, size in zip(ends, sizes, strict=True)]
    rng = np.random.default_rng(1)

    def draw():
        # Single precision and one triangle of blocks are NumPy at its fastest.
        a = np.empty((ends[-1], ends[-1]), bool)
        for i, rows in enumerate(spans):
            for j, columns in enumerate(spans[: i + 1]):
                block = rng.random((sizes[i], sizes[j]), np.float32) < np.float32(rates[i, j])
                if i == j:
                    block = np.tril(block, -1)
                    block |= block.T
                a[rows, columns], a[columns, rows] = block, block.T
        return a

    measure(draw, lambda a: [a.sum() // 2])


def reading():
    import igraph

    def answer(g):
        # getrusage would count the memory of the process that started this one.
        with open("/proc/self/status") as status:
            peak = int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) / 1024
        return peak, g.vcount(), g.simplify().ecount()

    options = {"names": True, "weights": False, "directed": False}
    measure(lambda: igraph.Graph.Read_Ncol("edges", **options), answer)


globals()[sys.argv[1]]()
