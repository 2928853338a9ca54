"""Time xmpgraph beside its peers, check the answers, and print a Markdown table.

Each job can run alone. It generates and indexes what it needs, unless that is there.
"""

import argparse
import os
import shutil
from collections.abc import Callable
from pathlib import Path

import editing
import publishing
import reading
import searching
import sheets
from setting import Bench
from timing import row

JOBS: dict[str, Callable[[Bench], None]] = {
    "index": reading.index,
    "convert": reading.convert,
    "keyword": reading.keyword,
    "saved": reading.saved,
    "library": reading.library,
    "python": reading.python,
    "change": editing.change,
    "edit": editing.edit,
    "growth": editing.growth,
    "scale": reading.scale,
    "search": searching.search,
    "link": publishing.link,
    "update-all": editing.update_all,
    "sheet": sheets.sheet,
    "million": searching.million,
}
USUAL = [job for job in JOBS if job != "million"]
FOR_ANY_FOLDER = ["index", "convert", "keyword", "saved"]


def main() -> None:
    def path(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=path, required=True)
    parser.add_argument("--work", type=path, required=True, help="a folder for the collections and the stores")
    earlier = os.environ.get("XMPGRAPH_RELEASED") or None
    parser.add_argument("--released", type=path, default=earlier, help="an earlier build (or XMPGRAPH_RELEASED)")
    parser.add_argument("--data", type=path, help="keep the collections here, as collection-COUNT and library-COUNT")
    parser.add_argument("--keep", action="store_true", help="use the stores of the last run, and leave these")
    parser.add_argument("--count", type=int, default=20_000, help="the usual size; some jobs take 10 or 50 times that")
    parser.add_argument("--collection", type=path, help="read this folder instead; it is never changed")
    parser.add_argument("--only", nargs="*", choices=JOBS, help="the jobs to run; million runs only if it is named")
    options = parser.parse_args()
    work = options.work / "run"
    if not options.keep:
        shutil.rmtree(work, ignore_errors=True)
    bench = Bench(options.binary, options.released, work, options.data or work, options.count, options.collection)
    for folder in (bench.work, bench.data):
        folder.mkdir(parents=True, exist_ok=True)
    row("Job", "xmpgraph", "Beside", "Its time", "Ratio", "Target", "Verdict")
    row(*["---"] * 7)
    for job in options.only or (FOR_ANY_FOLDER if options.collection else USUAL):
        JOBS[job](bench)
    if not options.keep:
        shutil.rmtree(work)


if __name__ == "__main__":
    main()
