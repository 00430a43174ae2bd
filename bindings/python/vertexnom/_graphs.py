"""Saves graph objects in the format ``arrays`` of docs/protocol.md."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import VertexnomError
from ._names import Names, text

# Each gives the values of an attribute. That of an edge takes the value for edges that lack it.
EdgeValues = Callable[[Any], Any]
VertexValues = Callable[[], Iterable[Any]]


@dataclass
class _Graph:
    vertices: Iterable[Any]
    sources: Any
    targets: Any
    directed: bool | None  # None for a table, which does not say
    edge_attributes: dict[Any, EdgeValues]
    vertex_attributes: dict[Any, VertexValues] = field(default_factory=dict)
    source_header: str = ""


def is_path(value: Any) -> bool:
    """Report whether a value names a file."""
    return isinstance(value, (str, os.PathLike))


def is_instance(value: Any, module: str, *kinds: str) -> bool:
    """Do as isinstance does, without importing a library that the caller does not use."""
    found = (getattr(sys.modules.get(module), kind, None) for kind in kinds)
    return isinstance(value, tuple(filter(None, found)))


def is_sparse(value: Any) -> bool:
    """Report whether a value is a SciPy sparse matrix or array."""
    return is_instance(value, "scipy.sparse", "spmatrix", "sparray")


def save_layers(graph: Any, folder: Path, names: Names, options: Mapping[str, Any]) -> list[str]:
    """Return the path of the graph, or of each of its layers."""
    if is_path(graph):
        return [os.path.expanduser(graph)]
    if isinstance(graph, (list, tuple)) and all(map(is_path, graph)):
        return [os.path.expanduser(path) for path in graph]
    layers = graph if isinstance(graph, Mapping) and not is_sparse(graph) else {None: graph}
    paths = []
    for number, (key, layer) in enumerate(layers.items()):
        # A layer is named after its file, without the last extension.
        stem = re.sub(r"[^\w .+-]", "_", text(key))[:60]
        path = folder / str(number) / (f"{stem}.layer" if stem else "graph")
        path.parent.mkdir()
        if not is_path(layer):
            _save(_convert(layer, options), path, names, options)
        elif os.path.isfile(layer := os.path.expanduser(layer)):
            _link(layer, path)
        else:  # a sheet of a workbook or a folder, which keeps its own name
            path = layer
        paths.append(str(path))
    return paths


def _link(file: str, path: Path) -> None:
    try:
        path.symlink_to(os.path.abspath(file))
    except OSError:  # Windows allows links only to some users
        shutil.copyfile(file, path)


def _convert(graph: Any, options: Mapping[str, Any]) -> _Graph:
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if isinstance(graph, pd.DataFrame):
        is_crossed = graph.index.name is not None and graph.columns.name is not None
        if is_crossed or _names_both_alike(graph):
            return _from_adjacency(graph, options)
        return _from_table(graph, options)
    if isinstance(graph, np.ndarray) and graph.ndim == 2:
        rows, columns = graph.shape
        if rows > columns and columns in (2, 3):
            return _from_table(pd.DataFrame(graph, columns=_TABLE[:columns]), options)
        if rows == 2 and columns > 3:
            return _from_table(pd.DataFrame(graph.T, columns=_TABLE[:2]), options)
    if isinstance(graph, np.ndarray) or is_sparse(graph):
        return _from_matrix(graph, range(graph.shape[0] if graph.ndim else 0), options)
    raise TypeError(
        f"`graph` cannot be of type {type(graph).__name__}; give a NetworkX or igraph graph, "
        "a SciPy or NumPy matrix, a DataFrame of edges, a path, or a dict of those as layers"
    )


def _from_networkx(graph: Any) -> _Graph:
    position = {vertex: i for i, vertex in enumerate(graph)}
    edges, nodes = list(graph.edges(data=True)), [data for _, data in graph.nodes(data=True)]

    def of_edges(key: Any) -> EdgeValues:
        return lambda absent: [data.get(key, absent) for _, _, data in edges]

    def of_vertices(key: Any) -> VertexValues:
        return lambda: [data.get(key) for data in nodes]

    return _Graph(
        position,
        [position[edge[0]] for edge in edges],
        [position[edge[1]] for edge in edges],
        graph.is_directed(),
        {key: of_edges(key) for key in {key for _, _, data in edges for key in data}},
        {key: of_vertices(key) for key in {key for data in nodes for key in data}},
    )


def _from_igraph(graph: Any) -> _Graph:
    ends = np.array(graph.get_edgelist()).reshape(-1, 2)

    def of_edges(key: str) -> EdgeValues:
        return lambda absent: [absent if value is None else value for value in graph.es[key]]

    def of_vertices(key: str) -> VertexValues:
        return lambda: graph.vs[key]

    # Graph.from_networkx keeps the vertices under the second of these.
    keys = [key for key in ("name", "_nx_name") if key in graph.vs.attributes()]
    return _Graph(
        graph.vs[keys[0]] if keys else range(graph.vcount()),
        ends[:, 0],
        ends[:, 1],
        graph.is_directed(),
        {key: of_edges(key) for key in graph.es.attributes()},
        {key: of_vertices(key) for key in graph.vs.attributes()},
    )


def _names_both_alike(table: pd.DataFrame) -> bool:
    """Compare the rows' names with the columns' as text, as read_csv leaves the latter."""
    is_square = len(table) == table.shape[1]
    return is_square and set(map(text, table.index)) == set(map(text, table.columns))


def _from_adjacency(table: pd.DataFrame, options: Mapping[str, Any]) -> _Graph:
    """Convert a matrix whose rows and columns are named. They need not have the same names."""
    if not all(dtype.kind in "biuf" for dtype in table.dtypes):
        raise VertexnomError("`graph` is a matrix with cells that are not numbers; give numbers")
    if not (table.index.is_unique and table.columns.is_unique):
        raise VertexnomError("`graph` has two rows or two columns of one name; give each its own")
    matrix = table.to_numpy(dtype=float, na_value=0)
    if len(table) > 2 and table.index[-1] == table.columns[-1] == "All":
        raise VertexnomError('`graph` ends in the sums "All"; make it without `margins`')
    vertices, targets = table.index.tolist(), []
    position = {text(v): i for i, v in enumerate(vertices)} | {v: i for i, v in enumerate(vertices)}
    for vertex in table.columns:
        targets.append(position.get(vertex, position.get(text(vertex), len(vertices))))
        if targets[-1] == len(vertices):
            vertices.append(vertex)
    rows, columns = np.nonzero(matrix)
    # Where the rows are of one kind and the columns of another, the edges have no direction.
    directed = len(vertices) < sum(table.shape)
    weights = _as_weights(matrix[rows, columns], options)
    return _Graph(vertices, rows, np.array(targets)[columns], directed, weights)


def _from_matrix(matrix: Any, vertices: Iterable[Any], options: Mapping[str, Any]) -> _Graph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise VertexnomError(
            f"`graph` has the shape {matrix.shape} and the type {matrix.dtype}; "
            "give a square matrix of real numbers, or a DataFrame of edges"
        )
    # runexp takes a directed graph as undirected if all its arcs match their reversals.
    directed = True
    if is_sparse(matrix):
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.tocoo().tocsr()  # adds up repeated entries, as SciPy does
        # Half of a symmetric matrix is enough, unless an option tells the halves apart.
        directed = bool(options.get("directed") or options.get("repeats")) or not _is_symmetric(
            matrix
        )
        entries = matrix.tocoo(copy=False)
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        matrix = np.asarray(np.ma.filled(matrix, 0))
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    kept = (values != 0) & ~np.isnan(values) & (directed or rows <= columns)
    return _Graph(vertices, rows[kept], columns[kept], directed, _as_weights(values[kept], options))


def _as_weights(values: Any, options: Mapping[str, Any]) -> dict[Any, EdgeValues]:
    is_needed = options.get("threshold") or options.get("weight_column")
    return {"weight": lambda _: values} if is_needed or (values != 1).any() else {}


def _is_symmetric(matrix: Any) -> bool:
    """Apply Freivalds' test to the bits of a CSR matrix, which is far faster than transposing it.

    The arithmetic is modulo 2**64, and so exact. The chance of a wrong answer is below 2**-32.
    """
    bits = matrix.data.astype(np.float64).view(np.uint64)
    bits ^= bits >> np.uint64(32)  # or a difference in the high bits alone could overflow
    exact = type(matrix)((bits, matrix.indices, matrix.indptr), shape=matrix.shape)
    probe = np.random.default_rng(0).integers(2**64, size=matrix.shape[0], dtype=np.uint64)
    return np.array_equal(exact @ probe, exact.T @ probe)


_TABLE = ["source", "target", "weight"]


def _from_table(table: pd.DataFrame, options: Mapping[str, Any]) -> _Graph:
    headers = [text(header) for header in table.columns]
    source, target = _find_ends(headers, options)
    ends = [table.iloc[:, source].to_numpy(), table.iloc[:, target].to_numpy()]
    if ends[0].dtype != ends[1].dtype or ends[0].dtype.kind not in "iuf":
        ends = [table.iloc[:, i].to_numpy(dtype=object) for i in (source, target)]
    # As in a file, the vertices are in the order of their first mention.
    codes, found = pd.factorize(np.column_stack(ends).ravel())
    vertices = found.tolist()
    if {table.dtypes.iloc[i].kind for i in (source, target)} == {"i", "f"}:
        vertices = [int(v) if v % 1 == 0 else v for v in vertices]  # gaps made floats of a column

    def of_edges(i: int) -> EdgeValues:
        return lambda _: table.iloc[:, i]

    others = {name: of_edges(i) for i, name in enumerate(headers) if i not in (source, target)}
    return _Graph(vertices, codes[::2], codes[1::2], None, others, {}, headers[source])


def _find_ends(headers: list[str], options: Mapping[str, Any]) -> list[int]:
    if given := _listed(options.get("edge_columns")):
        given = given[0].split(",") if len(given) == 1 else given
        if len(set(given)) == len(given) == 2 and set(given) <= set(headers):
            return [headers.index(name) for name in given]
        raise VertexnomError(f"`edge_columns` must name two of the columns {headers}")
    folded, used = [header.lower() for header in headers], _used_attributes(options)
    for pair in (["source", "target"], ["from", "to"], ["pre", "post"]):
        if set(pair) <= set(folded):
            return [folded.index(name) for name in pair]
    free = [i for i, name in enumerate(folded) if name not in used | {"weight"}]
    if len(free) != 2:
        raise VertexnomError(f"give `edge_columns`, the two of {headers} that hold the vertices")
    return free


def _listed(value: Any) -> list[str]:
    values = value if pd.api.types.is_list_like(value) else [value]
    return [text(one) for one in values if one is not None]


def _used_attributes(options: Mapping[str, Any]) -> set[str]:
    weights = _listed(options.get("weight_column")) or ["weight"]
    return {name.lower() for name in weights + _listed(options.get("layer_column"))}


def _save(graph: _Graph, path: Path, names: Names, options: Mapping[str, Any]) -> None:
    def save(name: str, values: Any) -> str:
        np.save(path.with_name(name), values)
        return name

    edge_attributes: dict[str, Any] = {text(key): None for key in graph.edge_attributes}
    layer, used = text(options.get("layer_column")).lower(), _used_attributes(options)
    for i, (key, values_of) in enumerate(graph.edge_attributes.items()):
        if (name := text(key)).lower() in used:
            # An edge without a weight has weight 1, unless each column of weights is a layer.
            is_weight = name.lower() != layer and len(used - {layer}) == 1
            values, levels = _encode(values_of(1 if is_weight else None), name.lower() == layer)
            edge_attributes[name] = {"file": save(f"{i}.npy", values), "levels": levels}
    # The attributes of the vertices can be large, and only some options read them.
    wanted = ("attribute_columns", "name_attribute", "label_column")
    reads = any(options.get(key) is not None for key in wanted) or options.get("labels", 0) is None
    description = {
        "vertexnom_arrays": 1,
        **names.add(graph.vertices),
        "source": save("source.npy", np.asarray(graph.sources, dtype=np.int32)),
        "target": save("target.npy", np.asarray(graph.targets, dtype=np.int32)),
        "directed": graph.directed,
        "source_header": graph.source_header,
        "edge_attributes": edge_attributes,
        "vertex_attributes": {
            text(key): list(map(text, values_of()))
            for key, values_of in graph.vertex_attributes.items()
            if reads
        },
    }
    path.write_text(json.dumps(description), encoding="ascii")
    if graph.directed is not None:
        names.note_order(graph.vertices)


def _encode(values: Any, as_text: bool) -> tuple[Any, list[str] | None]:
    """Return numbers, or else codes and the texts that they stand for."""
    if isinstance(values, np.ndarray) and not as_text:  # the entries of a matrix
        return values, None
    column = pd.Series(values).infer_objects()
    if column.dtype.kind in "biuf" and not as_text:
        is_plain = isinstance(column.dtype, np.dtype)
        return column.to_numpy() if is_plain else column.astype(float).to_numpy(), None
    codes, levels = pd.factorize(column)
    return codes, [text(level) for level in levels]
