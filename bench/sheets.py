"""Time the import of a sheet that changes every row, at two sizes: sheets.py BINARY SMALL LARGE

SMALL and LARGE are folders of media files, such as generate.py writes. The time must grow at most 1.2 times as fast as
the rows do, and memory must stay under 1 GB.
"""

import argparse
import csv
import subprocess
import tempfile
from pathlib import Path

from timing import Timing, check, measure, row


def import_every_row(binary: Path, folder: Path, work: Path, runs: int) -> tuple[int, Timing]:
    """Indexes a folder, gives each row of its sheet a new title, and times the import."""
    store, exported, edited = work / "store", work / "exported.csv", work / "edited.csv"

    def run(*arguments: str | Path) -> str:
        command = [binary, *arguments, "--quiet", "--store", store]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    run("index", folder)
    run("export", "--to", "sheet", "-o", exported)
    with exported.open(encoding="utf-8-sig", newline="") as old, edited.open("w", encoding="utf-8", newline="") as new:
        reader = csv.DictReader(old)
        writer = csv.DictWriter(new, reader.fieldnames or [])
        writer.writeheader()
        rows = 0
        for rows, cells in enumerate(reader, start=1):
            writer.writerow(cells | {"title": f"Recatalogued {rows}"})
    timing = measure([binary, "import", edited, "--store", store], runs=runs, before=lambda: run("revert"))
    check("the changed assets", int(run("find", "recatalogued", "--count")), rows)
    return rows, timing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("binary", "small", "large"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--work", type=Path, help="where the stores are made")
    flags = parser.parse_args()
    results = []
    for folder in (flags.small, flags.large):
        with tempfile.TemporaryDirectory(dir=flags.work) as work:
            results.append(import_every_row(flags.binary, folder, Path(work), flags.runs))
        rows, timing = results[-1]
        row(f"import of {rows:,} changed rows", f"{timing.seconds:.2f} s", f"{timing.megabytes:.0f} MB")
    (few, small), (many, large) = results
    growth, allowed = large.seconds / small.seconds, 1.2 * many / few
    verdict = "met" if growth <= allowed and large.megabytes < 1000 else "missed"
    row("growth", f"{growth:.1f}× the time", f"at most {allowed:g}×, under 1 GB", verdict)


if __name__ == "__main__":
    main()
