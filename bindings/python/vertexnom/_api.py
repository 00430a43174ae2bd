"""The functions that users call."""

from __future__ import annotations

import io
import itertools
import os
import shutil
import threading
import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import VertexnomError, VertexnomWarning
from ._graphs import is_path, save_layers
from ._names import Names, text
from ._server import Server
from ._tables import save_pairs, save_tables


def nominate(graph: Any, seeds: Any, **options: Any) -> pd.DataFrame:
    """Rank the vertices that are not seeds, those most likely in the target first.

    Args:
        graph: A NetworkX or igraph graph, a SciPy or NumPy matrix, a DataFrame of edges or
            a path, or a dict of those as layers.
        seeds: A list of the target's vertices, a mapping or Series from vertex to label, a
            mapping from the name of a set to its members, a table or a path.
        **options: The flags of ``runexp nominate`` with ``_`` for ``-``, such as ``target``,
            ``top``, ``explain``, ``attributes``, ``candidates`` and ``checked``.

    Returns:
        The columns ``rank``, ``vertex`` and ``score``, and with ``explain`` also
        ``probability`` and ``reason``; or with ``assign``, ``vertex``, ``label`` and
        ``probability``. Its ``attrs`` has ``notes``, ``warnings`` and ``held_out``.

    Raises:
        VertexnomError: The input was refused, or runexp stopped.
    """
    with closing(_Session()) as session:
        answer = session.ask("nominate", {**options, "graph": graph, "seeds": seeds})
    return _as_list(answer, session.names, seeds)


class Network:
    """A graph that is read once, and ranked many times.

    It takes the graph and the options of `nominate`. The options that do not say how to read
    the graph are defaults for each list, which None undoes. Later changes to the graph object
    are not seen. Threads may share a Network, and take turns. An interrupt of its work closes it.
    """

    def __init__(self, graph: Any, **options: Any) -> None:
        self._session = _Session()
        self._defaults = {key for key, value in options.items() if value is not None}
        try:
            self._opened = self._session.ask("open", {**options, "graph": graph})
        except BaseException:
            self.close()
            raise

    def nominate(self, seeds: Any, **options: Any) -> pd.DataFrame:
        """Return the list that `vertexnom.nominate` gives for this graph."""
        if "graph" in options:
            raise TypeError("a Network keeps its graph; make a new one for another `graph`")
        undone = [key for key in self._defaults if key in options and options[key] is None]
        answer = self._session.ask("nominate", {**options, "seeds": seeds}, undone)
        for kind in ("notes", "warnings"):
            answer[kind] = self._opened[kind] + answer[kind]
        return _as_list(answer, self._session.names, seeds)

    def close(self) -> None:
        """Stop runexp and remove its files. Garbage collection and exit do the same."""
        self._session.close()

    def __enter__(self) -> Network:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def match(graph: Any, other: Any = None, pairs: Any = None, **options: Any) -> pd.DataFrame:
    """Find each vertex's counterpart in another graph, or on the other side of the same one.

    Args:
        graph: As for `nominate`.
        other: The second graph, or None with ``sides``, a mapping from vertex to side.
        pairs: Those that are known, as a mapping from vertex to counterpart, a list of pairs,
            a table of two columns or a path.
        **options: The flags of ``runexp match``, such as ``top``, ``attributes`` and
            ``other_attributes``.

    Returns:
        The columns ``vertex``, ``rank``, ``match`` and ``probability``. The last two are
        missing where a vertex has no counterpart. Its ``attrs`` has ``notes`` and ``warnings``.
    """
    with closing(_Session()) as session:
        answer = session.ask("match", {**options, "graph": graph, "other": other, "pairs": pairs})
    columns = answer["result"]["columns"]
    columns["vertex"] = session.names.restore(columns["vertex"])
    columns["match"] = session.other_names.restore(columns["match"])
    columns["probability"] = pd.Series(columns["probability"], dtype=float)
    matched = pd.DataFrame(columns)
    matched.attrs.update(notes=answer["notes"], warnings=answer["warnings"])
    return matched


def evaluate(graph: Any = None, labels: Any = None, **options: Any) -> pd.DataFrame:
    """Measure the schemes on a graph whose labels are known.

    Args:
        graph: As for `nominate`, or None with ``dataset``.
        labels: As the seeds of `nominate`, or a label for each vertex in order. The default
            is an attribute of the vertices, which ``label_column`` can name.
        **options: The flags of ``runexp evaluate``, of which ``seed_fraction`` is required.
            The report is kept only if ``out`` names a folder.

    Returns:
        The rows of summary.csv. Its ``attrs`` has ``notes``, ``warnings`` and ``printed``.
    """
    with closing(_Session()) as session:
        return _as_summary(session.ask("evaluate", {**options, "graph": graph, "labels": labels}))


def run(config: str | os.PathLike[str], **options: Any) -> pd.DataFrame:
    """Run a built-in experiment or a TOML file, and return its summary as `evaluate` does.

    The options are the flags of ``runexp run``. With ``out``, a second call resumes the first.
    """
    with closing(_Session()) as session:
        return _as_summary(session.ask("run", {**options, "config": config}))


class _Session:
    """A server, with the names under which it knows the caller's vertices."""

    def __init__(self) -> None:
        self.names = self.other_names = Names()
        self._lock, self._numbers = threading.Lock(), itertools.count()
        self._server = Server()

    def close(self) -> None:
        self._server.close()

    def ask(
        self, command: str, options: dict[str, Any], undone: Iterable[str] = ()
    ) -> dict[str, Any]:
        self._server.check_open()  # after a fork, the lock may be held for good
        with self._lock:
            folder = self._server.folder / str(next(self._numbers))
            try:
                folder.mkdir()
                plain = _plain(self._save(options, folder)) | {key: [] for key in undone}
                answer = self._server.request(command, plain)
            except OSError:
                self._server.check_open()  # another thread may have removed the folder
                raise
            finally:
                if command != "open":  # whose files may be defaults for later requests
                    shutil.rmtree(folder, ignore_errors=True)
        for warning in answer["warnings"]:
            warnings.warn(warning, VertexnomWarning, stacklevel=3)
        if "error" in answer:
            raise VertexnomError(answer["error"])
        return answer

    def _save(self, options: dict[str, Any], folder: Path) -> dict[str, Any]:
        if (graph := options.get("graph")) is not None:
            options = {**options, "graph": save_layers(graph, folder, self.names, options)}
        if options.get("other") is not None:
            options = options | self._save_other(options, folder / "other")
        if options.get("pairs") is not None:
            path = save_pairs(options["pairs"], folder / "pairs", self.names, self.other_names)
            options = {**options, "pairs": path}
        if options.get("target") is not None:
            options = {**options, "target": text(options["target"])}
        for key in ("out", "config", "target_size"):
            if is_path(options.get(key)):
                options = {**options, key: os.path.expanduser(options[key])}
        return save_tables(options, folder, self.names)

    def _save_other(self, options: dict[str, Any], folder: Path) -> dict[str, Any]:
        folder.mkdir()
        self.other_names = names = Names()
        layers = save_layers(options["other"], folder, names, options)
        tables = save_tables({"attributes": options.get("other_attributes")}, folder, names)
        return {"other": layers, "other_attributes": tables.get("attributes")}


def _plain(value: Any) -> Any:
    """Return an option as JSON has it."""
    if is_path(value):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {text(key): _plain(one) for key, one in value.items()}
    if isinstance(value, Iterable):
        return [_plain(one) for one in value]
    return text(value)


def _as_list(answer: dict[str, Any], names: Names, seeds: Any) -> pd.DataFrame:
    columns, held_out = answer["result"]["columns"], answer["result"]["held_out"]
    columns["vertex"] = names.restore(columns["vertex"])
    for name in columns.keys() & {"score", "probability"}:
        columns[name] = pd.Series(columns[name], dtype=float)
    given = dict(seeds.items()) if isinstance(seeds, (Mapping, pd.Series)) else {}
    labels = {text(name): name for name, one in given.items() if pd.api.types.is_list_like(one)}
    labels = labels or {text(label): label for label in given.values()}
    for name in columns.keys() & {"target", "label"}:
        columns[name] = [labels.get(label, label) for label in columns[name]]
    if "rank" in columns and "target" not in columns:
        held_out = next(iter(held_out.values()))
    else:
        held_out = {labels.get(target, target): one for target, one in held_out.items()}
    listed = pd.DataFrame(columns)
    listed.attrs.update(notes=answer["notes"], warnings=answer["warnings"], held_out=held_out)
    return listed


def _as_summary(answer: dict[str, Any]) -> pd.DataFrame:
    result, summary = answer["result"], pd.DataFrame()
    if "summary" in result:  # a dry run has none
        summary = pd.read_csv(
            io.StringIO(result["summary"]),
            dtype={"scenario": str, "scheme": str},
            keep_default_na=False,
            na_values=[""],
        )
    summary.attrs.update(
        notes=answer["notes"], warnings=answer["warnings"], printed=result["printed"]
    )
    return summary
