"""Starts ``runexp serve``, and passes messages to and from it."""

from __future__ import annotations

import contextlib
import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import tempfile
import weakref
from pathlib import Path
from typing import IO, Any

from ._errors import VertexnomError

PROTOCOL = 1
# The server gives itself 1.5 seconds to stop.
STOP_SECONDS = 3
REMEDY = "install vertexnom again, or set VERTEXNOM_RUNEXP to the runexp of the same release"


def find_binary() -> str:
    """Return the binary that the user chose, else the wheel's, else that on the PATH."""
    if chosen := os.environ.get("VERTEXNOM_RUNEXP"):
        return chosen
    installed = []
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        files = importlib.metadata.files("vertexnom") or []
        installed = [str(file.locate()) for file in files if file.stem == "runexp"]
    # This is where "pip install --target" puts it.
    beside = str(Path(__file__).parents[1] / "bin" / "runexp")
    for candidate in [*installed, beside, "runexp"]:
        if found := shutil.which(candidate):
            return found
    raise VertexnomError(f"the program runexp was not found; {REMEDY}")


class Server:
    """A running server, which takes one request at a time. Any thread may close it."""

    def __init__(self) -> None:
        binary = find_binary()
        # Unlike a pipe, a file cannot fill up and block the server.
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            # In a group of its own, it does not get a Ctrl-C that is meant for other code.
            self._process = subprocess.Popen(
                [binary, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            self._stderr.close()
            raise VertexnomError(f"{binary} cannot be started ({error}); {REMEDY}") from None
        self._owner, self._closed_because = os.getpid(), ""
        folders: list[str] = []
        self._stop = weakref.finalize(
            self, _stop, self._process, self._stderr, folders, self._owner
        )
        try:
            folders.append(self._read_greeting(binary))
        except BaseException:
            self.close()
            raise
        self.folder = Path(folders[0])

    def _read_greeting(self, binary: str) -> str:
        try:
            greeting = self._receive()
        except ValueError:
            raise VertexnomError(f"{binary} did not start{self._post_mortem()}; {REMEDY}") from None
        if greeting.get("protocol") != PROTOCOL:
            raise VertexnomError(
                f"{binary} speaks protocol {greeting.get('protocol')}, "
                f"and this package speaks {PROTOCOL}; {REMEDY}"
            )
        return str(greeting["folder"])

    def close(self, because: str = "") -> None:
        """Stop the process and remove its files. Later errors give the reason."""
        if self._stop.alive:
            self._closed_because = because
        self._stop()

    def check_open(self) -> None:
        """Fail if no request can be made."""
        if not self._stop.alive:
            raise VertexnomError(f"the Network is closed{self._closed_because}; make a new one")
        if os.getpid() != self._owner:
            raise VertexnomError("the Network belongs to another process; make one in each process")

    def request(self, command: str, options: dict[str, Any]) -> dict[str, Any]:
        """Return the answer, which may hold an error. An interrupt closes the server."""
        request = {"command": command, "options": options, "directory": os.getcwd()}
        line = json.dumps(request).encode() + b"\n"
        try:
            assert self._process.stdin
            self._process.stdin.write(line)
            self._process.stdin.flush()
            return self._await_answer()
        except (OSError, ValueError):
            self.check_open()  # another thread may have closed it
            cause = self._post_mortem()
            self.close(", as runexp stopped")
            raise VertexnomError(
                f"runexp stopped unexpectedly{cause}; "
                "if the system ended it for lack of memory, use fewer `workers` or a smaller graph"
            ) from None
        except BaseException:
            self.close(", as its work was interrupted")
            raise

    def _await_answer(self) -> dict[str, Any]:
        width = 0
        try:
            while "progress" in (message := self._receive()):
                width = max(width, len(message["progress"]))
                _show(message["progress"].ljust(width))
        finally:
            if width:
                _show(" " * width + "\r")
        return message

    def _receive(self) -> dict[str, Any]:
        assert self._process.stdout
        return dict(json.loads(self._process.stdout.readline()))

    def _post_mortem(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(STOP_SECONDS)
        self._stderr.seek(0)
        said = self._stderr.read(2000).decode(errors="replace").strip()
        code = self._process.returncode or 0
        ending = f"signal {-code}" if code < 0 else f"exit code {code}"
        return f" ({ending}: {said})" if said else f" ({ending})"


def _show(progress: str) -> None:
    # A log would keep every line, so only a terminal or a notebook gets them.
    if sys.stderr and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print("\r" + progress, end="", file=sys.stderr, flush=True)


def _stop(
    process: subprocess.Popen[bytes], stderr: IO[bytes], folders: list[str], owner: int
) -> None:
    if os.getpid() != owner:  # a forked child must leave its parent's server alone
        return
    try:
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(STOP_SECONDS)
    finally:
        process.kill()
        process.wait()
        for file in filter(None, (process.stdin, process.stdout, stderr)):
            with contextlib.suppress(OSError):
                file.close()
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)
