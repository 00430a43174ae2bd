"""Saves seeds, labels, attributes and the like as the files that runexp reads.

The layout of each file follows its name, as docs/formats.md describes, so that it is not guessed.
"""

from __future__ import annotations

import csv
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import VertexnomError
from ._graphs import is_path, is_sparse
from ._names import Names, text
from ._roles import MARKS, are_labels_of_vertices, find_vertices, lists_vertices, numbers_rows


def save_tables(options: Mapping[str, Any], folder: Path, names: Names) -> dict[str, Any]:
    """Return the options with a path in place of each collection of vertices."""
    saved = {key: value for key, value in options.items() if value is not None}
    tables: dict[int, str] = {}
    for key in ("attributes", "names", "seeds", "labels", "sides", "checked", "candidates"):
        value, path = saved.get(key), folder / key
        if value is None:
            continue
        if is_path(value):
            saved[key] = os.path.expanduser(value)
        elif id(value) in tables:  # in one file, labels among the attributes are detected
            saved[key] = tables[id(value)]
        elif key == "attributes" and (isinstance(value, np.ndarray) or is_sparse(value)):
            saved[key] = _save_array(key, value, path, names)
        elif isinstance(value, pd.DataFrame) or key in ("attributes", "names"):
            saved[key] = tables[id(value)] = _save_table(key, value, path, names, options)
        elif not isinstance(value, Iterable) or getattr(value, "ndim", 1) != 1:
            raise TypeError(f"`{key}` must be a list of vertices, a mapping, a table or a path")
        elif isinstance(value, pd.Series) and lists_vertices(key, value, names, options):
            saved[key] = _save_list(key, value.tolist(), path, names)
        elif isinstance(value, (Mapping, pd.Series)):
            saved[key] = _save_mapping(key, list(value.items()), path, names)
        else:
            saved[key] = _save_list(key, list(value), path, names)
        if key == "checked" and path.exists() and path.stat().st_size == 0:
            saved[key] = []
    if isinstance(sizes := saved.get("target_size"), (Mapping, pd.Series)):
        rows = ([text(target), text(size)] for target, size in sizes.items())
        saved["target_size"] = _write(folder / "target_size", rows)
    return saved


def save_pairs(pairs: Any, path: Path, names: Names, other_names: Names) -> str | None:
    """Return the path of the known pairs, or None if there are none."""
    if is_path(pairs):
        return os.path.expanduser(os.fspath(pairs))  # type: ignore[no-any-return]
    if isinstance(pairs, pd.DataFrame):
        columns = ["vertex", "match"] if {"vertex", "match"} <= set(pairs) else list(pairs)
        pairs = pairs[columns].itertuples(index=False)
    elif isinstance(pairs, (Mapping, pd.Series)):
        pairs = pairs.items()
    rows = list(pairs)
    if not all(_is_collection(row) and len(row) == 2 for row in rows):
        raise VertexnomError("`pairs` must hold pairs of a vertex and its counterpart")
    named = [[names.of(a), other_names.of(b)] for a, b in rows]
    return _write(path, [["vertex", "match"], *named], header="yes") if rows else None


def _save_list(key: str, items: list[Any], path: Path, names: Names) -> str:
    distinct = set(map(text, items))
    repeats = 2 * len(distinct) <= len(items)
    if key in ("labels", "sides") and repeats:
        if names.objects and len(items) < len(names.objects):
            raise VertexnomError(
                f"`{key}` has {len(items)} values for {len(names.objects)} vertices; "
                "give one for each, or a mapping from vertex to label"
            )
        return _save_array(key, np.array([text(item) for item in items]), path, names)
    if any(isinstance(item, (bool, np.bool_)) and not names.has(item) for item in items):
        raise VertexnomError(f"`{key}` holds booleans; give the vertices themselves")
    if repeats and (distinct == {"0", "1"} or len(items) == len(names.objects)):
        raise VertexnomError(
            f"`{key}` repeats a few values, as marks or labels do; "
            "give the vertices themselves, or a mapping from vertex to label"
        )
    return _write(path, ([names.of(item)] for item in items), header="no", vertex=1, label="none")


def _save_mapping(key: str, items: list[tuple[Any, Any]], path: Path, names: Names) -> str:
    if key == "candidates":
        are_marks = {text(value) for _, value in items} <= MARKS
        return _save_list(key, [v for v, mark in items if not are_marks or mark], path, names)
    if items and all(_is_collection(value) for _, value in items):
        sets = [(name, list(members)) for name, members in items]
        if not are_labels_of_vertices(sets, names):
            rows = ([text(name), "set", *map(names.of, members)] for name, members in sets)
            return _write(path.with_suffix(".gmt"), rows, "\t")
        items = [(vertex, label) for vertex, labels in sets for label in labels]
    pairs = ([names.of(vertex), text(label)] for vertex, label in items)
    # Fractions are scores and no labels. runexp says what it makes of them.
    if key == "seeds" and any(isinstance(x, (float, np.floating)) and x % 1 > 0 for _, x in items):
        return _write(path, pairs, header="no", vertex=1)
    return _write(path, pairs, header="no", vertex=1, label=2)


def _is_collection(value: Any) -> bool:
    return pd.api.types.is_list_like(value) and not isinstance(value, Mapping)


def _write(path: Path, rows: Iterable[Iterable[str]], delimiter: str = ",", **layout: Any) -> str:
    """Write a table, and return its path with its layout."""
    # In quotes, a name such as NA is not a missing value.
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(rows)
    layout = {"delimiter": delimiter, "skip": 0, **layout}
    return str(path) + "".join(f"#{k}={value}" for k, value in layout.items() if value is not None)


def _as_table(key: str, value: Any) -> pd.DataFrame:
    if isinstance(value, Mapping):
        index = pd.Index(list(value), dtype=object, tupleize_cols=False)
        rows = [row if isinstance(row, Mapping) else {key: row} for row in value.values()]
        return pd.DataFrame(rows, index=index)
    if isinstance(value, pd.Series):
        return value.to_frame(key if value.name is None else value.name)
    if isinstance(value, pd.DataFrame):
        return value
    raise TypeError(f"`{key}` must be a DataFrame, a Series or mapping by vertex, or a path")


def _mark_categories(table: pd.DataFrame, label_column: str) -> pd.DataFrame:
    """Put brackets around the categories that would be read as numbers."""
    table = table.copy(deep=False)
    for i, (header, column) in enumerate(list(table.items())):
        # A column without repeats may hold the vertices.
        if column.dtype == "category" and not column.is_unique and text(header) != label_column:
            levels = [text(level) for level in column.cat.categories]
            if pd.to_numeric(pd.Series(levels, dtype=object), errors="coerce").notna().any():
                table.isetitem(i, column.cat.rename_categories([f"[{x}]" for x in levels]).array)
    return table


def _save_table(key: str, value: Any, path: Path, names: Names, options: Mapping[str, Any]) -> str:
    table = _as_table(key, value)
    if key == "attributes":
        table = _mark_categories(table, text(options.get("label_column")))
        names.expect(table)
    headers = [text(table.index.name), *map(text, table.columns)]
    columns = [table.index, *(column for _, column in table.items())]
    vertex = find_vertices(key, table, names, options)
    if vertex and numbers_rows(table.index):
        headers, columns, vertex = headers[1:], columns[1:], vertex - 1
    cells = ([names.of(cell) for cell in column] for column in columns)
    rows = [headers, *zip(*cells, strict=True)]
    return _write(path, rows, header="yes", vertex=None if vertex is None else vertex + 1)


def _save_array(key: str, array: Any, path: Path, names: Names) -> str:
    if names.shuffled:
        raise VertexnomError(
            f"the rows of `{key}` could follow the graph's order or the numbers of its vertices, "
            "which differ; give a DataFrame or Series that is indexed by vertex"
        )
    with path.open("wb") as file:
        if is_sparse(array):
            sys.modules["scipy.sparse"].save_npz(file, array.tocsr(), compressed=False)
        else:
            np.save(file, array)
    return str(path)
