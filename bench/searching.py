"""The jobs that touch every asset: the browse page, searches, counts and the status."""

import json
import re
import statistics
import subprocess
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from relational import Relational, rows_of
from setting import Bench, Collection, Store
from timing import Timing, check, faster, measure, under_a_gigabyte, within

SORTS = ["oldest", "rating", "size", "name"]


def visit(store: Store, *targets: str) -> Timing:
    """Starts a server and times these pages on it. The memory is the server's peak, and the output the last page."""
    command = store.command("serve", "--bind", "127.0.0.1:0", "--timeout", "600")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            connection, start = HTTPConnection(urlsplit(server.stdout.readline()).netloc), time.perf_counter()
            for target in targets:
                connection.request("GET", target)
                response = connection.getresponse()
                page = response.read().decode()
                check(target, response.status, 200)
            seconds = time.perf_counter() - start
            peak = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())
            connection.close()
            return Timing(seconds, int(peak[0]) / 1024, page)
        finally:
            server.terminate()


def first_page(store: Store, target: str, assets: int, runs: int) -> Timing:
    """Each run has a new server, so that nothing is in its caches."""
    visits = [visit(store, target) for _ in range(runs)]
    check(target, re.findall(r"<h1>([\d,]+) asset", visits[0].output), [f"{assets:,}"])
    return Timing(statistics.median(it.seconds for it in visits), visits[0].megabytes, "")


def run(bench: Bench, files: Collection, released: Store | None, is_shown: bool) -> dict[str, Timing]:
    """Times each job and checks its answer. If `is_shown`, it prints them beside the peers'."""
    store, timings = files.store.indexed(), {}
    peer = Relational(store, bench.work / "peer.sqlite")
    common, rare = peer.common_and_rare_words()
    pages = {"first browse page": ("/", int(peer.answer("status")[1][0][0]))}
    for kind, word in (("common", common), ("rare", rare)):
        pages[f"browse page, a {kind} word"] = "/?" + urlencode({"q": word}), len(peer.answer("search", word)[1])
    for job, (target, assets) in pages.items():
        timings[job] = first_page(store, target, assets, runs=7)
        if is_shown:
            theirs = first_page(released, target, assets, runs=1) if released else None
            faster(f"{job} ({assets:,} assets)", timings[job], "the earlier build", theirs, 50)

    commands = {
        "`--saved search`, a common word": ("search", [common]),
        "`--saved search`, a rare word": ("search", [rare]),
        "`--saved cameras`": ("cameras", []),
        "`--saved media-types`": ("media-types", []),
        "`status`": ("status", []),
    }
    for job, (name, words) in commands.items():
        arguments = ["query", "--saved", name, "--to", "csv", *(f"--param=text={word}" for word in words)]
        arguments = ["status", "--json"] if name == "status" else arguments
        sqlite, wanted = peer.answer(name, *words)
        for build, runs in ((store, 9), (released, 3)):
            if build:
                timing = measure(build.command(*arguments), runs=runs, keep=True)
                rows = [[str(json.loads(timing.output)["assets"])]] if name == "status" else rows_of(timing.output)
                check(job, list(rows), wanted)
                if build is store:
                    timings[job] = timing
                else:
                    faster(job, timings[job], "the earlier build", timing, 20)
        if is_shown:
            within(job, timings[job], "SQLite, in process", sqlite)

    targets = [target for target, _ in pages.values()] + [f"/?sort={sort}&page=2" for sort in SORTS]
    timings["the server"] = visit(store, *targets, "/?near=50,10,500", "/?missing=rights", "/?all=keyword")
    return timings


def search(bench: Bench) -> None:
    files = bench.collection(times=10)
    timings = run(bench, files, files.released and files.released.indexed(), is_shown=True)
    under_a_gigabyte(f"the server, {bench.count * 10:,} assets", timings["the server"].megabytes)


def million(bench: Bench) -> None:
    small, large = (run(bench, bench.collection("library", times), None, is_shown=False) for times in (10, 50))
    under_a_gigabyte(f"the server, {bench.count * 50:,} assets", large.pop("the server").megabytes)
    for job, timing in large.items():
        within(f"{job}, {bench.count * 50:,} assets", timing, f"{bench.count * 10:,} assets", small[job], 5)
