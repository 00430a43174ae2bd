"""However a Network ends, it leaves no process, and the fixture scratch finds no file."""

import gc
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import vertexnom._server
from vertexnom import Network, VertexnomError, run

unix = pytest.mark.skipif(sys.platform == "win32", reason="uses signals or a shell")
ENDLESS = {"scheme": "canonical-sampling", "set": {"steps": 10**12}, "target": "in"}


def process_of(network):
    return network._session._server._process


def press_ctrl_c(_):
    # A process that a script starts in the background inherits an ignored SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)


def test_use_after_close(draw):
    with Network(draw()) as network:
        pass
    network.close()
    assert process_of(network).poll() is not None
    with pytest.raises(VertexnomError, match="closed"):
        network.nominate([0])


def test_garbage_collection(draw):
    process = process_of(Network(draw()))
    gc.collect()
    assert process.poll() is not None


def test_threads(draw, same):
    lists = [[v, v + 1] for v in range(8)]
    with Network(draw()) as network, ThreadPoolExecutor(4) as pool:
        for seeds, listed in zip(lists, list(pool.map(network.nominate, lists)), strict=True):
            same(listed, network.nominate(seeds))


def test_killed_while_idle(draw):
    network = Network(draw())
    process_of(network).kill()
    with pytest.raises(VertexnomError, match="stopped unexpectedly"):
        network.nominate([0])


@unix
@pytest.mark.parametrize(
    ("act", "error", "later"),
    [
        (lambda network: process_of(network).kill(), VertexnomError, "closed, as runexp stopped"),
        (press_ctrl_c, KeyboardInterrupt, "interrupted"),
        (Network.close, VertexnomError, "closed;"),
    ],
)
def test_ended_at_work(act, error, later, draw, seeds, monkeypatch):
    network, shown = Network(draw()), []

    def on_progress(line):
        shown.append(line)
        if len(shown) == 1:
            act(network)

    monkeypatch.setattr(vertexnom._server, "_show", on_progress)
    with pytest.raises(error):
        network.nominate(seeds, **ENDLESS)
    assert shown[0].startswith("nominate: working")
    assert process_of(network).poll() is not None
    with pytest.raises(VertexnomError, match=later):
        network.nominate(seeds)


@unix
def test_forked_child_leaves_the_server_alone(draw):
    with Network(draw()) as network:
        if (child := os.fork()) == 0:
            try:
                network.nominate([0])
            except VertexnomError:
                network.close()
                os._exit(0)
            finally:
                os._exit(1)
        assert os.waitpid(child, 0)[1] == 0
        assert len(network.nominate([0], top=3)) == 3


def test_paths_follow_the_working_directory(draw, monkeypatch):
    with Network(draw()) as network:
        Path("elsewhere").mkdir()
        monkeypatch.chdir("elsewhere")
        Path("seeds.txt").write_text("0\n")
        assert len(network.nominate("seeds.txt")) == 60


@unix
@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("""echo '{"protocol": 99}'; exec cat""", "speaks protocol 99"),
        ("echo unknown command serve >&2; exit 2", "did not start .exit code 2: unknown command"),
        ("""yes | head -c 1000000 >&2; echo '{"protocol": 0}'""", "speaks protocol 0"),
    ],
)
def test_other_binary(script, message, monkeypatch):
    fake = Path("fake").absolute()
    fake.write_text(f"#!/bin/sh\n{script}\n")
    fake.chmod(0o755)
    monkeypatch.setenv("VERTEXNOM_RUNEXP", str(fake))
    with pytest.raises(VertexnomError, match=message):
        run("table3")


def test_missing_binary(monkeypatch):
    monkeypatch.setenv("VERTEXNOM_RUNEXP", "absent")
    with pytest.raises(VertexnomError, match="cannot be started"):
        run("table3")
