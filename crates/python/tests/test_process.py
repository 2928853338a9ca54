"""Locks, threads and Ctrl+C."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import xmpgraph

COMMAND = Path(sys.executable).with_name("xmpgraph")
# Some hundred triples to the sixth power, which no machine gets to the end of.
ENDLESS = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(6))
COUNT = f"SELECT (COUNT(*) AS ?n) {{ {ENDLESS} }}"


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell starts its background jobs with SIGINT ignored, and Python then leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_closing_frees_the_lock_even_during_a_stream(store):
    rows = store.stream(f"SELECT * {{ {ENDLESS} }}")
    assert "s0" in next(rows)
    with pytest.raises(xmpgraph.StoreHeldError):
        xmpgraph.Store("catalog", wait=0)
    store.close()
    assert subprocess.check_output([COMMAND, "find", "--count", "--store", "catalog", "--wait", "0"]) == b"9\n"
    for call in (lambda: list(rows), store.find):
        with pytest.raises(xmpgraph.StoreError, match="closed"):
            call()


def test_a_store_can_be_changed_while_a_stream_is_read(store):
    for row, _ in zip(store.stream(f"SELECT * {{ ?a xmp:Rating 5 . {ENDLESS} }}"), range(2), strict=False):
        store.edit(row["a"], set={"label": "Red"})
        store.write()
        store.index()
    assert xmpgraph.read("photos/coast/saltmarsh.jpg")["xmp:Label"] == "Red"


@pytest.mark.parametrize(
    "call",
    [
        lambda store: store.query(COUNT),
        lambda store: store.update(f"INSERT {{ ?a xmp:Label ?n }} WHERE {{ {COUNT} }}"),
    ],
)
def test_ctrl_c_stops_a_long_call_which_lets_other_threads_run(store, call):
    # The timer's thread could not send the signal if the call held the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call(store)
    assert (store.diff(), len(store.find())) == ([], 9)


def test_ctrl_c_stops_an_index_and_the_next_one_finishes_it(store):
    for number in range(20_000):
        os.link("photos/coast/saltmarsh.jpg", f"photos/{number}.jpg")
    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        store.index()
        signal.pause()
    store.index()
    assert len(store.find()) == 20_009


def test_the_command_gives_its_exit_status_and_ends_on_ctrl_c(store):
    store.close()
    assert subprocess.run([COMMAND, "query", "SELECT {", "--store", "catalog"], check=False).returncode == 2
    endless = [COMMAND, "query", f"SELECT * {{ {ENDLESS} }}", "--to", "csv", "--store", "catalog"]
    with subprocess.Popen(endless, stdout=subprocess.PIPE) as running:
        running.stdout.readline()
        running.send_signal(signal.SIGINT)
        assert running.wait(timeout=60) == -signal.SIGINT
