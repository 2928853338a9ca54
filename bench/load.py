"""Put `xmpgraph serve --watch` under load while files change, and check every answer.

Clients mix SPARQL, Linked Data, OAI-PMH and pages. The exit status is 1 if an answer is wrong or has an error status,
if a change is never taken in, or if SIGTERM does not end the server cleanly.
"""

import argparse
import http.client
import itertools
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from generate import COMMON, NAMESPACES, RARE, Facts, container, generate

BASE = "https://photos.example/id/"
# How many files are rewritten all the time. Each holds its edition twice, so a reader can tell a half-made change.
CHANGING = 20
EDITIONS = "SELECT ?label ?nickname { ?a xmp:Label ?label OPTIONAL { ?a xmp:Nickname ?nickname } }"
# The search index has each of them too, with the edition as its creator and its camera.
INDEXED_EDITIONS = """SELECT ?creator ?model (COUNT(*) AS ?n) { ?a xg:matches "changing" ; dc:creator ?creator ;
                      tiff:Model ?model } GROUP BY ?creator ?model"""


@dataclass
class Probe:
    kind: str
    target: str
    is_right: Callable[[str], bool]


@dataclass
class Outcome:
    kind: str
    seconds: float
    status: int
    is_right: bool


def sparql(query: str) -> str:
    return "/sparql?" + urlencode({"query": query, "to": "csv"})


def editions(csv: str) -> list[list[str]]:
    return [line.split(",") for line in csv.splitlines()[1:]]


def is_whole(csv: str) -> bool:
    rows = editions(csv)
    return len(rows) == CHANGING and all(row[0] == row[1] for row in rows)


def probes(facts: Facts, serial: int) -> list[Probe]:
    """One request of each kind, some of them about the asset with this number."""
    name = "/".join(facts.files[serial].parts[-2:])
    title = f"Frame {serial}"

    def count(pattern: str, number: int) -> Probe:
        query = f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}"
        return Probe("SPARQL, count", sparql(query), lambda text: text.split() == ["n", str(number)])

    lookup = sparql(f"SELECT ?title {{ <{BASE}{name}> dc:title ?title }}")
    search = sparql(f"SELECT ?a {{ ?a xg:matches 'FRAME-{serial:07}' }}")
    record = "/oai?" + urlencode({"verb": "GetRecord", "metadataPrefix": "oai_dc", "identifier": BASE + name})
    return [
        count(f"?a dc:subject '{COMMON}'", facts.common),
        count("?a xmp:Rating ?stars FILTER(?stars >= 4)", facts.well_rated),
        Probe("SPARQL, one asset", lookup, lambda text: text.splitlines() == ["title", title]),
        Probe("SPARQL, changing assets", sparql(EDITIONS), is_whole),
        Probe("Search, changing assets", sparql(INDEXED_EDITIONS), is_whole),
        Probe("Search, one asset", search, lambda text: BASE + name in text.split()),
        Probe("Browse page, changing assets", "/?q=changing", lambda text: f"<h1>{CHANGING} assets" in text),
        Probe("Linked Data", f"/id/{name}?to=turtle", lambda text: f'dc:title "{title}"' in text),
        Probe("OAI-PMH record", record, lambda text: f"<dc:title>{title}<" in text),
        Probe("Asset page", f"/id/{name}", lambda text: f">{title}</h1>" in text),
        Probe("Browse page", f"/?keyword={RARE}", lambda text: f"<h1>{facts.rare:,} asset" in text),
    ]


def get(connection: http.client.HTTPConnection, target: str) -> tuple[int, str]:
    """The status is 0 if the connection failed."""
    try:
        connection.request("GET", target)
        response = connection.getresponse()
        return response.status, response.read().decode()
    except (OSError, http.client.HTTPException) as error:
        connection.close()
        return 0, str(error)


def client(host: str, facts: Facts, seed: int, end: float) -> list[Outcome]:
    dice, connection, outcomes = random.Random(seed), http.client.HTTPConnection(host, timeout=120), []
    while time.monotonic() < end:
        probe = dice.choice(probes(facts, dice.randrange(len(facts.files))))
        start = time.monotonic()
        status, text = get(connection, probe.target)
        outcomes.append(Outcome(probe.kind, time.monotonic() - start, status, status == 200 and probe.is_right(text)))
        if not outcomes[-1].is_right:
            print(f"{status} {probe.target}: {text[:300]!r}", file=sys.stderr)
    return outcomes


def rewrite(folder: Path, number: int, edition: int) -> None:
    draft = folder.parents[1] / "draft"
    draft.write_text(
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""'
        + "".join(f' xmlns:{prefix}="{NAMESPACES[prefix]}"' for prefix in ("dc", "tiff", "xmp"))
        + "".join(f' {name}="{edition}"' for name in ("xmp:Label", "xmp:Nickname", "tiff:Model"))
        + f">{container('dc:creator', 'Seq', [str(edition)])}</rdf:Description></rdf:RDF>"
    )
    draft.replace(folder / f"changing-{number}.xmp")


def change(folder: Path, end: float) -> int:
    """Rewrites ten files a second, and gives the last edition."""
    for edition in itertools.count(CHANGING):
        rewrite(folder, edition % CHANGING, edition)
        if time.monotonic() >= end:
            break
        time.sleep(0.1)
    return edition


def catch_up(host: str, last: int) -> float | None:
    """How long the server takes to show the last edition of every file."""
    start, connection = time.monotonic(), http.client.HTTPConnection(host, timeout=120)
    expected = {str(edition) for edition in range(last - CHANGING + 1, last + 1)}
    while time.monotonic() < start + 60:
        answers = [editions(get(connection, sparql(query))[1]) for query in (EDITIONS, INDEXED_EDITIONS)]
        if all({row[0] for row in rows} == expected for rows in answers):
            return time.monotonic() - start
        time.sleep(0.05)
    return None


def report(outcomes: list[Outcome], seconds: float) -> None:
    kinds = defaultdict(list)
    for outcome in outcomes:
        kinds[outcome.kind].append(outcome.seconds * 1000)
    print("| Request | Answers | Median, ms | 99th percentile, ms |\n|---|--:|--:|--:|")
    for kind, times in sorted(kinds.items()):
        slow = sorted(times)[len(times) * 99 // 100]
        print(f"| {kind} | {len(times):,} | {statistics.median(times):,.0f} | {slow:,.0f} |")
    errors = sum(outcome.status != 200 for outcome in outcomes)
    wrong = sum(not outcome.is_right for outcome in outcomes) - errors
    print(f"\n{len(outcomes):,} answers, {len(outcomes) / seconds:,.0f} a second: {wrong} wrong, {errors} errors")


def run(binary: Path, work: Path, assets: int, clients: int, seconds: float) -> bool:
    facts, changing = generate(work / "photos", assets), work / "photos" / "changing"
    changing.mkdir()
    for number in range(CHANGING):
        rewrite(changing, number, number)
    store = ["--quiet", "--store", str(work / "store")]
    subprocess.run([binary, "index", work / "photos", "--base", BASE, *store], check=True)
    command = [str(binary), "serve", "--watch", "--bind", "127.0.0.1:0", *store]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            host, end = urlsplit(server.stdout.readline()).netloc, time.monotonic() + seconds
            with ThreadPoolExecutor(clients) as pool:
                running = [pool.submit(client, host, facts, seed, end) for seed in range(clients)]
                last = change(changing, end)
                lag = catch_up(host, last)
            outcomes = [outcome for future in running for outcome in future.result()]
        finally:
            server.terminate()
    print(f"{clients} clients for {seconds:g} s on {assets:,} assets\n")
    report(outcomes, seconds)
    taken = "not all taken in" if lag is None else f"all taken in {lag:.1f} s after the last"
    print(f"{last - CHANGING + 1} changes to files, {taken}; exit status {server.returncode} on SIGTERM")
    return all(outcome.is_right for outcome in outcomes) and lag is not None and server.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/xmpgraph"))
    parser.add_argument("--assets", type=int, default=20_000)
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--seconds", type=float, default=30)
    flags = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        passed = run(flags.binary.resolve(), Path(work), flags.assets, flags.clients, flags.seconds)
    sys.exit(not passed)


if __name__ == "__main__":
    main()
