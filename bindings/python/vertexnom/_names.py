"""Gives Python's objects the names by which runexp knows them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd


def text(value: Any) -> str:
    """Spell a value as a file would have it. A missing value is empty."""
    if isinstance(value, str):
        return str.__str__(value)  # the value of an enum, and not its name
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, tuple):
        return f"({', '.join(map(text, value))})"
    if pd.isna(value) is True:
        return ""
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return str(int(value))  # pandas makes floats of the integers in a column with gaps
    return str(value)


class _Numbers(Mapping[str, int]):
    """The vertices of a matrix by their names, which would take long to put in a dict."""

    def __init__(self, order: int) -> None:
        self._order = order

    def __getitem__(self, name: str) -> int:
        if name.isdecimal() and int(name) < self._order and str(int(name)) == name:
            return int(name)
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return map(str, range(self._order))

    def __len__(self) -> int:
        return self._order


class Names:
    """A distinct name for each of the caller's vertices, and the way back."""

    def __init__(self) -> None:
        self.objects: Mapping[str, Any] = {}
        self._unusual: dict[Any, str] = {}  # the names that text() may not give
        self._added: dict[str, Any] = {}
        # The vertices are numbered but out of order, so "row i" has two meanings.
        self.shuffled = False

    def add(self, vertices: Iterable[Any]) -> dict[str, Any]:
        """Name the vertices, equal objects alike, and return them as a graph's file lists them."""
        if isinstance(vertices, range) and not self.objects:
            self.objects = _Numbers(len(vertices))
            return {"order": len(vertices)}
        self.objects = objects = dict(self.objects)
        return {"vertices": [self._add(vertex, objects) for vertex in vertices]}

    def _add(self, vertex: Any, objects: dict[str, Any]) -> str:
        if vertex in self._unusual:
            return self._unusual[vertex]
        name = plain = text(vertex)
        # The readers trim a name, and drop the apostrophe that guards a formula.
        if not name or name != name.strip() or not name.isprintable() or name[0] == "'":
            name = f'"{ascii(name)[1:-1]}"'
        while name in objects and not _same(objects[name], vertex):
            name += f" ({type(vertex).__name__})"
        objects.setdefault(name, vertex)
        if name != plain or not isinstance(vertex, (str, int, float, np.number)):
            self._unusual[vertex] = name
        return name

    def expect(self, table: pd.DataFrame) -> None:
        """Remember the objects that a table of attributes may add to the graph as vertices."""
        for column in [pd.Series(table.index.to_numpy()), *(one for _, one in table.items())]:
            if column.dtype.kind in "iuO" and any(map(self.has, column.array[:100])):
                new = {self.of(value): value for value in column if not self.has(value)}
                self._added = new | self._added

    def note_order(self, vertices: Iterable[Any]) -> None:
        """Take note of the order in which a graph lists its vertices."""
        if not isinstance(vertices, range) and all(text(v).isdecimal() for v in vertices):
            numbers = [int(text(vertex)) for vertex in vertices]
            self.shuffled |= numbers != sorted(numbers)

    def of(self, value: Any) -> str:
        """Return the name of a vertex, or the text of any other value."""
        if isinstance(value, (bool, np.bool_)):  # True equals the vertex 1
            return text(value)
        try:
            return self._unusual.get(value) or text(value)
        except TypeError:  # it cannot be hashed, so it is no vertex
            return text(value)

    def has(self, value: Any) -> bool:
        """Report whether a value names a vertex."""
        return self.of(value) in self.objects

    def may_name(self, column: pd.Series[Any]) -> bool:
        """Report whether a column has vertices. Any may, if the graph is in a file."""
        return not self.objects or any(map(self.has, column.array[:1000]))

    def restore(self, names: list[str]) -> pd.Series[Any]:
        """Return the caller's objects, or the name where a vertex came from a file."""
        objects = [self.objects.get(name, self._added.get(name, name)) for name in names]
        kinds = set(map(type, objects))
        # Among other types, pandas would turn an int into a float. Arrow cannot hold every string.
        is_plain = kinds == {int} or kinds == {str} and all(map(str.isprintable, objects))
        return pd.Series(objects, dtype=None if is_plain else object)


def _same(a: Any, b: Any) -> bool:
    return a is b or hash(a) == hash(b) and bool(a == b)
