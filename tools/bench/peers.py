"""The Python side of the benchmarks. A task reads its input from the current
folder, and prints its median seconds and then its answer."""

import math
import re
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any


def measure(work: Callable[[], Any], answer: Callable[[Any], Any]) -> None:
    seconds: list[float] = []
    while len(seconds) < 3 or sum(seconds) < 2:
        result = None  # free the last one outside the timing
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *answer(result))


def adjacency() -> Any:
    import numpy as np

    entries = np.fromfile("adjacency", np.uint8)
    return entries.reshape(math.isqrt(entries.size), -1).astype(float)


def model() -> tuple[Any, Any]:
    import numpy as np

    sizes = np.fromfile("sizes").astype(int)
    return sizes, np.fromfile("lambda").reshape(len(sizes), -1)


def embedding() -> None:
    import numpy as np
    from scipy.sparse.linalg import eigsh

    def answer(result: Any) -> list[float]:
        values, vectors = result
        falling = np.argsort(-abs(values))
        return [*values[falling], *vectors[:, falling].T.ravel()]

    a = adjacency()
    measure(lambda: eigsh(a, 3, which="LM", tol=1e-8), answer)


def likelihood() -> None:
    import numpy as np
    from scipy.optimize import quadratic_assignment

    a, (sizes, rates) = adjacency(), model()
    blocks = np.repeat(range(len(sizes)), sizes)
    weights = np.log(rates / (1 - rates))[np.ix_(blocks, blocks)]
    seeds = np.flatnonzero(np.fromfile("labels") == 0)
    options = {"maximize": True, "partial_match": np.c_[seeds, range(len(seeds))]}
    measure(lambda: quadratic_assignment(a, weights, "faq", options), lambda r: blocks[r.col_ind])


def drawing() -> None:
    import numpy as np

    sizes, rates = model()
    ends = np.cumsum(sizes)
    spans = [slice(end - size, end) for end, size in zip(ends, sizes, strict=True)]
    rng = np.random.default_rng(1)

    def draw() -> Any:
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


def propagation_input() -> tuple[Any, ...]:
    """Returns the tail, the head and the reverse of each arc, in order of tails, and the seeds."""
    import numpy as np

    tails, heads = np.fromfile("arcs", np.int32).reshape(-1, 2).T.astype(np.intp, order="C")
    return tails, heads, np.lexsort((tails, heads)), np.flatnonzero(np.fromfile("labels") == 0)


def measure_sweep(sweep: Callable[[], Any]) -> None:
    """Times a sweep of belief propagation, which returns the target's marginals, at the end."""
    for _ in range(50):
        sweep()
    measure(sweep, lambda marginals: marginals)


def propagation() -> None:
    """Has no loop over vertices or edges, and follows the equations."""
    import numpy as np

    (tails, heads, reverse, seeds), (sizes, rates) = propagation_input(), model()
    n = sizes.sum()
    marginals = np.tile(sizes / n, (n, 1))
    cavities = marginals[tails]

    def softmax(logs: Any, out: Any) -> None:
        np.exp(logs - logs.max(axis=1, keepdims=True), out=out)
        out /= out.sum(axis=1, keepdims=True)

    def sweep() -> Any:
        logs = np.log(cavities @ (n * rates))
        field = np.column_stack([np.bincount(heads, column, n) for column in logs.T])
        field += np.log(sizes / n) - rates @ marginals.sum(axis=0)
        field[seeds, 1:] = -np.inf
        softmax(field[tails] - logs[reverse], cavities)
        softmax(field, marginals)
        return marginals[:, 0]

    measure_sweep(sweep)


def tuned_propagation() -> None:
    import numpy as np

    (tails, _, reverse, seeds), (sizes, rates) = propagation_input(), model()
    n = sizes.sum()
    linked, starts, degrees = np.unique(tails, return_index=True, return_counts=True)
    # Single precision, a row for each block, and reduceat are NumPy at its fastest.
    factors = np.float32(n * rates)
    prior = np.log(sizes / n, dtype=np.float32)[:, None]
    marginals = np.exp(prior).repeat(n, axis=1)
    messages = np.ones((len(sizes), len(tails)), np.float32)  # from each head to its tail

    def sweep() -> Any:
        cavities = np.repeat(marginals[:, linked], degrees, axis=1) / messages
        cavities /= cavities.sum(axis=0)
        np.take(factors @ cavities, reverse, axis=1, out=messages, mode="clip")
        field = (prior - factors @ marginals.mean(axis=1, keepdims=True)).repeat(n, axis=1)
        field[:, linked] += np.add.reduceat(np.log(messages), starts, axis=1)
        field[1:, seeds] = -np.inf
        np.exp(field - field.max(axis=0), out=marginals)
        np.divide(marginals, marginals.sum(axis=0), out=marginals)
        return marginals[0]

    measure_sweep(sweep)


def two_graphs() -> Any:
    import numpy as np

    entries = np.fromfile("graphs")
    n = math.isqrt(entries.size // 2)
    return entries.reshape(2, n, n)


def faq() -> None:
    from scipy.optimize import quadratic_assignment

    a, b = two_graphs()
    measure(lambda: quadratic_assignment(a, b, options={"maximize": True}), lambda r: r.col_ind)


def graspologic_faq() -> None:
    from graspologic.match import graph_match

    a, b = two_graphs()
    measure(lambda: graph_match(a, b, tol=0.03, rng=1), lambda r: r.indices_B)


def reading() -> None:
    import igraph

    def answer(g: Any) -> tuple[float, int, int]:
        # getrusage would count the memory of the process that started this one.
        with open("/proc/self/status") as status:
            peak = int(re.findall(r"VmHWM:\s*(\d+)", status.read())[0]) / 1024
        return peak, g.vcount(), g.simplify().ecount()

    options = {"names": True, "weights": False, "directed": False}
    measure(lambda: igraph.Graph.Read_Ncol("edges", **options), answer)


globals()[sys.argv[1]]()
