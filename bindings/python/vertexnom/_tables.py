"""Saves seeds, labels, attributes and the like as the files that runexp reads."""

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


def save_tables(options: Mapping[str, Any], folder: Path, names: Names) -> dict[str, Any]:
    """Return the options with a path in place of each collection of vertices."""
    saved = {key: value for key, value in options.items() if value is not None}
    tables: dict[int, str] = {}
    for key in ("attributes", "names", "seeds", "labels", "checked", "candidates"):
        value, path = saved.get(key), folder / key
        if value is None:
            continue
        saved[key] = str(path)
        if is_path(value):
            saved[key] = os.path.expanduser(value)
        elif id(value) in tables:  # in one file, labels among the attributes are detected
            saved[key] = tables[id(value)]
        elif key == "attributes" and (isinstance(value, np.ndarray) or is_sparse(value)):
            _save_array(key, value, path, names)
        elif isinstance(value, pd.DataFrame) or key in ("attributes", "names"):
            table = _as_table(key, value)
            if key == "attributes":
                table = _mark_categories(table, text(options.get("label_column")))
                names.expect(table)
            _save_table(table, path, names, _numbers_rows(key, table, names))
            tables[id(value)] = str(path)
        elif not isinstance(value, Iterable) or getattr(value, "ndim", 1) != 1:
            raise TypeError(f"`{key}` must be a list of vertices, a mapping, a table or a path")
        else:
            if isinstance(value, pd.Series) and _lists_vertices(value, names, options):
                value = value.tolist()
            columns = _save_collection(key, value, path, names)
            if key in ("seeds", "labels"):
                saved.update(columns)
            elif key == "checked" and path.stat().st_size == 0:
                del saved[key]
    return saved


def _save_collection(key: str, value: Any, path: Path, names: Names) -> dict[str, str]:
    """Save a mapping or a list, and return the options that say which it is."""
    if isinstance(value, pd.Series) and key == "candidates":
        value = value.index[value] if value.dtype.kind == "b" else value.tolist()
    if isinstance(value, (Mapping, pd.Series)) and key != "candidates":
        _write(path, ([names.of(vertex), text(label)] for vertex, label in value.items()))
        return {"id_column": "1", "label_column": "2"}
    items = list(value)
    if key == "labels" and 2 * len(set(map(text, items))) <= len(items):
        if names.objects and len(items) < len(names.objects):
            raise VertexnomError(
                f"`labels` has {len(items)} values for {len(names.objects)} vertices; "
                "give one for each, or a mapping from vertex to label"
            )
        _save_array(key, np.array([text(item) for item in items]), path, names)
        return {}
    if any(isinstance(item, (bool, np.bool_)) and not names.has(item) for item in items):
        raise VertexnomError(f"`{key}` holds booleans; give the vertices themselves")
    _write(path, ([names.of(item)] for item in items))
    return {"label_column": "none"}


def _lists_vertices(column: pd.Series[Any], names: Names, options: Mapping[str, Any]) -> bool:
    """Report whether a Series is a column of vertices, which could not be read as labels."""
    if not any(map(names.has, column.index)):
        return any(map(names.has, column))
    is_sought = options.get("all_targets") or options.get("target") in list(map(text, column))
    return not is_sought and len(column) > 2 and column.is_unique and all(map(names.has, column))


def _write(path: Path, rows: Iterable[Iterable[str]]) -> None:
    # In quotes, a name such as NA is not a missing value.
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)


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


def _numbers_rows(key: str, table: pd.DataFrame, names: Names) -> bool:
    """Report whether an index only numbers the rows, though its numbers may be vertices too."""
    if table.index.name is not None or table.index.dtype.kind not in "iu" or table.shape[1] == 0:
        return False
    header, first = next(iter(table.items()))
    if key == "attributes" or header == "label" or "vertex" in table:
        return "vertex" in table
    is_known = any(map(names.has, first)) or not names.objects
    return first.is_unique and first.dtype.kind in "iu" and is_known


def _save_table(table: pd.DataFrame, path: Path, names: Names, drop_index: bool) -> None:
    """Save a table as pandas would. runexp finds the column of vertices."""
    headers = [text(table.index.name), *map(text, table.columns)][drop_index:]
    columns = [table.index, *(column for _, column in table.items())][drop_index:]
    if len(headers) == 1:  # a header of the user's could be taken for a vertex
        headers = ["vertex"]
    cells = ([names.of(cell) for cell in column] for column in columns)
    _write(path, [headers, *zip(*cells, strict=True)])


def _save_array(key: str, array: Any, path: Path, names: Names) -> None:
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
