"""Says which part of a pandas object or a mapping holds the vertices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._names import Names, text

MARKS = {"true", "false", "0", "1"}


def numbers_rows(index: pd.Index[Any]) -> bool:
    """Report whether an index may be the one that pandas gives to any table."""
    return index.name is None and index.dtype.kind in "iu"


def _is_default(index: pd.Index[Any]) -> bool:
    return numbers_rows(index) and index.equals(pd.RangeIndex(len(index)))


def lists_vertices(
    key: str, column: pd.Series[Any], names: Names, options: Mapping[str, Any]
) -> bool:
    """Report whether the values of a Series are vertices, and not the labels of its index."""
    values = set(map(text, column))
    are_marks = column.dtype.kind == "b" or values <= MARKS and not column.is_unique
    if key in ("checked", "candidates") or are_marks:
        return key == "candidates" and not are_marks
    if names.objects and not any(map(names.has, column.index)):
        return any(map(names.has, column))
    if options.get("all_targets") or options.get("assign") or options.get("target") in values:
        return False
    if not (_holds_vertices(column, names) if names.objects else numbers_rows(column.index)):
        return False
    # Somebody chose this index, unless it is that of a table from which the column was taken.
    is_keyed = not numbers_rows(column.index) or not (column.name or _is_default(column.index))
    if column.is_unique:
        return not is_keyed or len(values) > 1 and not values <= MARKS
    return key == "seeds" and not is_keyed and 2 * len(values) > len(column)


def _holds_vertices(column: pd.Series[Any], names: Names) -> bool:
    return 2 * sum(map(names.has, column)) > len(column)


def find_vertices(
    key: str, table: pd.DataFrame, names: Names, options: Mapping[str, Any]
) -> int | None:
    """Return the column of vertices, counting from 1, or 0 for the index.

    None leaves the choice to runexp, which has the graph or the option that settles it.
    """
    headers = [text(header) for header in table.columns]
    chosen = text(options.get("id_column")) if key in ("seeds", "labels") else ""
    if chosen:
        return headers.index(chosen) + 1 if chosen in headers else None
    for i, header in enumerate(headers):
        if header.lower() in ("vertex", "node") and names.may_name(table.iloc[:, i]):
            return i + 1
    labels = ("label", text(options.get("label_column")))
    rivals = [
        (i + 1, column)
        for i, (_, column) in enumerate(table.items())
        if headers[i] not in labels and column.dtype.kind in "iuO" and names.may_name(column)
    ]
    if not rivals:
        return 0
    if key == "attributes" or not numbers_rows(table.index):
        return None
    # That some of the vertices are exactly the first few would be a coincidence.
    is_partial = _is_default(table.index) and len(table) < len(names.objects) and len(headers) > 1
    number, first = rivals[0]
    if first.is_unique and number == 1 or is_partial and len(rivals) == 1:
        return number
    return None


def are_labels_of_vertices(sets: list[tuple[Any, list[Any]]], names: Names) -> bool:
    """Report whether collections are the labels of each vertex, and not the members of each set."""
    has_vertex = any(names.has(member) for _, members in sets for member in members)
    return not has_vertex and any(names.has(name) for name, _ in sets)
