"""The jobs that change things. Those that change files generate a collection of their own."""

import os
import re
from pathlib import Path

from generate import COMMON, Facts, generate
from setting import Bench, Collection, remover
from timing import Timing, check, faster, measure, row, under_a_gigabyte, within


def scratch(bench: Bench) -> tuple[Collection, Facts, Timing]:
    """New files, what they hold, and the time of their first `index`."""
    files = Collection(bench, "scratch", bench.work / "scratch")
    remover(files.folder)()
    facts = generate(files.folder, bench.count)
    os.sync()
    return files, facts, files.store.index_anew(runs=1)


def reissue(files: list[Path], letter: str) -> None:
    """Gives JPEGs and sidecars new instance IDs, as saving them in an editor would."""
    for path in files:
        path.write_bytes(re.sub(rb"iid:.", b"iid:" + letter.encode(), path.read_bytes()))
    os.sync()


def change(bench: Bench) -> None:
    (files, _, full), letters = scratch(bench), iter("xyz")
    command = files.store.command("index", files.folder)
    changed = measure(command, before=lambda: reissue(files.files[::100], next(letters)))
    within("`index`, 1 % changed", changed, "a full `index`", full, 0.1)


def edit(bench: Bench) -> None:
    files, facts, _ = scratch(bench)
    store, pattern = files.store, f'?a dc:subject "{COMMON}"'
    paths = list(map(Path, store.output("query", f"SELECT ?a {{ {pattern} }}", "--to", "paths").splitlines()))
    text = f'DELETE {{ {pattern} }} INSERT {{ ?a dc:subject "New York" }} WHERE {{ {pattern} }}'
    update, write = measure(store.command("update", text), runs=1), measure(store.command("write", "--embed"), runs=1)
    store.output("index", files.folder, "--force")
    check("the edit", store.count('?a dc:subject "New York"'), facts.common)
    renaming = "-Subject-=New York", f"-Subject+={COMMON}"
    theirs = files.peer("exiftool", "-overwrite_original", "-q", "-m", *renaming, files=paths)
    check("ExifTool's edit", store.indexed().count(pattern), facts.common)
    job = f"`update` ({update.seconds:.2f} s) and `write --embed`, {len(paths):,} files"
    faster(job, Timing(update.seconds + write.seconds, 0, ""), "`exiftool`, which does not sync", theirs, 3)
    store.output("update", text)
    unsynced = measure(["eatmydata", *store.command("write", "--embed")], runs=1)
    row("`write --embed` alone", f"{write.seconds:.3f} s", "the same, not syncing", f"{unsynced.seconds:.3f} s")


def update_all(bench: Bench) -> None:
    """The edit is never written, and is taken back."""
    store, assets = bench.collection(times=10).store.indexed(), bench.count * 10
    update = measure(store.command("update", 'INSERT { ?a dc:subject "seen" } WHERE { ?a a xg:Asset }'), runs=1)
    check("the update", store.count('?a dc:subject "seen"'), assets)
    revert = measure(store.command("revert"), runs=1)
    check("the revert", store.count('?a dc:subject "seen"'), 0)
    for name, timing in (("update", update), ("revert", revert)):
        under_a_gigabyte(f"`{name}` of all {assets:,} assets ({timing.seconds:.1f} s)", timing.megabytes)


def growth(bench: Bench) -> None:
    files, _, _ = scratch(bench)
    sizes = [files.store.megabytes()]
    for letter in "pqr":
        reissue([path for path in files.files if path.suffix != ".png"], letter)
        sizes.append(files.store.indexed().megabytes())
    seconds = measure(files.store.command("compact"), runs=1).seconds
    row("size, then after each of 3 changes to most files", ", ".join(f"{size:.0f} MB" for size in sizes))
    row(f"size after `compact` ({seconds:.1f} s)", f"{files.store.megabytes():.0f} MB")
