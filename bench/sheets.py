"""The import of a sheet that changes every row, at two sizes."""

import csv

from setting import Bench
from timing import Timing, check, measure, under_a_gigabyte, within


def import_every_row(bench: Bench, times: int) -> Timing:
    """Gives each row of a collection's sheet a new title. The edit is never written, and is taken back."""
    store = bench.collection(times=times).store.indexed()
    exported, edited = bench.work / "exported.csv", bench.work / "edited.csv"
    store.output("export", "--to", "sheet", "-o", exported)
    with exported.open(encoding="utf-8-sig", newline="") as old, edited.open("w", encoding="utf-8", newline="") as new:
        reader = csv.DictReader(old)
        writer = csv.DictWriter(new, reader.fieldnames or [])
        writer.writeheader()
        writer.writerows(cells | {"title": f"Recatalogued {number}"} for number, cells in enumerate(reader))
    timing = measure(store.command("import", edited), runs=1)
    check("the import", int(store.output("find", "recatalogued", "--count")), bench.count * times)
    store.output("revert")
    return timing


def sheet(bench: Bench) -> None:
    small, large = import_every_row(bench, 1), import_every_row(bench, 10)
    job = f"`import` of {bench.count * 10:,} changed rows"
    within(job, large, f"{bench.count:,} rows", small, 12)
    under_a_gigabyte(job, large.megabytes)
