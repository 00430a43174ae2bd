"""A two-layer graph neural network: a GCN, or GraphSAGE with mean aggregation.

The setting `layer` is "gcn" or "sage". Nothing is tuned, and no seed is held out.
It needs NumPy, SciPy and PyTorch.
"""

import csv
import json
import os
import sys
from pathlib import Path
from typing import Any

# runexp starts a copy for each core. This must be set before the libraries load.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np
import scipy.io
import torch
from scipy import sparse

HIDDEN = 64
DROPOUT = 0.5
STEPS = 200
LEARNING_RATE = 0.01
WEIGHT_DECAY = 5e-4


class SparseProduct(torch.autograd.Function):
    """A fixed sparse matrix times a dense one. SciPy's product is the faster on one core."""

    @staticmethod
    def forward(ctx: Any, matrix: sparse.csr_matrix, dense: torch.Tensor) -> torch.Tensor:
        ctx.matrix = matrix
        return torch.from_numpy(matrix @ dense.detach().numpy())

    @staticmethod
    def backward(ctx: Any, *gradients: torch.Tensor) -> tuple[None, torch.Tensor]:
        return None, torch.from_numpy(ctx.matrix.T @ gradients[0].numpy())


def times(matrix: sparse.csr_matrix, dense: torch.Tensor) -> torch.Tensor:
    product: torch.Tensor = SparseProduct.apply(matrix, dense)
    return product


class Network(torch.nn.Module):
    """Each layer adds up, over the operators M, the term M X W with its own weights W."""

    def __init__(self, operators: list[sparse.csr_matrix], features: sparse.csr_matrix, classes: int) -> None:
        super().__init__()
        self.operators = operators
        self.features = features
        width = features.shape[1]
        # Narrow features are aggregated once, and wide ones after each projection.
        self.aggregated = [m @ features for m in operators] if width <= HIDDEN else None
        self.first = torch.nn.ParameterList(glorot(width, HIDDEN) for _ in operators)
        self.second = torch.nn.ParameterList(glorot(HIDDEN, classes) for _ in operators)
        self.first_bias = torch.nn.Parameter(torch.zeros(HIDDEN))
        self.second_bias = torch.nn.Parameter(torch.zeros(classes))

    def forward(self) -> torch.Tensor:
        if self.aggregated is None:
            terms = [times(m, times(self.features, w)) for m, w in zip(self.operators, self.first, strict=True)]
        else:
            terms = [times(x, w) for x, w in zip(self.aggregated, self.first, strict=True)]
        hidden = torch.relu(sum(terms, self.first_bias))
        if self.training:
            hidden = hidden * torch.rand(hidden.shape).ge_(DROPOUT).div_(1 - DROPOUT)
        return sum((times(m, hidden @ w) for m, w in zip(self.operators, self.second, strict=True)), self.second_bias)


def glorot(rows: int, columns: int) -> torch.nn.Parameter:
    return torch.nn.Parameter(torch.nn.init.xavier_uniform_(torch.empty(rows, columns)))


def read_operators(folder: Path, layer: str) -> list[sparse.csr_matrix]:
    """Returns the matrices that aggregate over the simple undirected graph."""
    arcs = abs(scipy.io.mmread(str(folder / "graph.mtx")).tocsr())
    graph = ((arcs + arcs.T) > 0).astype(np.float32)
    identity = sparse.identity(graph.shape[0], dtype=np.float32, format="csr")
    degrees = graph.getnnz(axis=1).astype(np.float32)
    if layer == "gcn":
        scale = sparse.diags((degrees + 1) ** -0.5)
        return [(scale @ (graph + identity) @ scale).tocsr()]
    if layer == "sage":
        return [identity, (sparse.diags(1 / np.maximum(degrees, 1)) @ graph).tocsr()]
    sys.exit(f'layer = "{layer}": choose "gcn" or "sage"')


def read_features(folder: Path, order: int) -> sparse.csr_matrix:
    """Returns the attributes, or an indicator of each vertex if there are none."""
    path = folder / "attributes.mtx"
    features = sparse.csr_matrix(scipy.io.mmread(str(path)) if path.exists() else sparse.identity(order), dtype=np.float32)
    features.data[np.isnan(features.data)] = 0
    if features.shape[1] > HIDDEN:  # such as counts of words, whose rows get unit length
        lengths = np.sqrt(features.power(2) @ np.ones(features.shape[1], dtype=np.float32))
        return (sparse.diags(1 / np.maximum(lengths, 1e-12)) @ features).tocsr()
    return features


def score(folder: Path) -> list[float]:
    problem = json.loads((folder / "problem.json").read_text())
    torch.manual_seed(problem["seed"])
    with open(folder / "seeds.csv") as file:
        seeds = list(csv.DictReader(file))
    classes = sorted({seed["label"] for seed in seeds})
    if len(classes) < 2:
        sys.exit("the network needs seeds outside the target too")
    vertices = torch.tensor([int(seed["vertex"]) - 1 for seed in seeds])
    labels = torch.tensor([classes.index(seed["label"]) for seed in seeds])

    operators = read_operators(folder, problem["settings"]["layer"])
    network = Network(operators, read_features(folder, operators[0].shape[0]), len(classes))
    optimizer = torch.optim.Adam(network.parameters(), lr=LEARNING_RATE, weight_decay=WEIGHT_DECAY)
    for _ in range(STEPS):
        optimizer.zero_grad()
        torch.nn.functional.cross_entropy(network()[vertices], labels).backward()
        optimizer.step()
    network.eval()
    scores: list[float] = torch.log_softmax(network().double(), dim=1)[:, classes.index("1")].tolist()
    return scores


def main() -> None:
    torch.set_flush_denormal(True)  # decayed weights would otherwise slow every product
    for line in sys.stdin:
        folder = line.rstrip("\n")
        rows = [f"{vertex},{value}\n" for vertex, value in enumerate(score(Path(folder)), 1)]
        Path(folder, "scores.csv").write_text("vertex,score\n" + "".join(rows))
        print(folder, flush=True)


if __name__ == "__main__":
    main()
