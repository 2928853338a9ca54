"""What the jobs share: the builds that are compared, and the collections with their stores."""

import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from generate import generate
from library import generate_library
from timing import Command, Timing, measure

CORES = os.cpu_count() or 1
GENERATORS: dict[str, Callable[[Path, int], object]] = {"collection": generate, "library": generate_library}


def remover(folder: Path) -> Callable[[], None]:
    return lambda: shutil.rmtree(folder, ignore_errors=True)


@dataclass
class Store:
    """One build's store of one folder."""

    binary: Path
    path: Path
    folder: Path

    def command(self, *arguments: str | Path) -> Command:
        return [self.binary, *arguments, "--store", self.path, "-q"]

    def output(self, *arguments: str | Path) -> str:
        return measure(self.command(*arguments), runs=1, keep=True).output

    def count(self, pattern: str) -> int:
        return int(self.output("query", f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}", "--to", "csv").split()[1])

    def index_anew(self, runs: int) -> Timing:
        return measure(self.command("index", self.folder), runs=runs, before=remover(self.path))

    def indexed(self) -> "Store":
        """It takes no time if an earlier job or run has left the store."""
        self.output("index", self.folder)
        return self

    def megabytes(self) -> float:
        return sum(path.stat().st_size for path in self.path.rglob("*") if path.is_file()) / 1e6


class Collection:
    """A folder of files, with each build's store of it."""

    def __init__(self, bench: "Bench", name: str, folder: Path) -> None:
        self.folder, self.work = folder, bench.work
        self.store = Store(bench.binary, bench.work / f"{name}.store", folder)
        self.released = Store(bench.released, bench.data / f"{name}.released", folder) if bench.released else None

    @cached_property
    def files(self) -> list[Path]:
        return sorted(path for path in self.folder.rglob("*") if path.suffix != ".json" and path.is_file())

    def peer(self, *command: str, runs: int = 1, keep: bool = False, files: list[Path] | None = None) -> Timing:
        """Times a program that has one thread, as one process for each core, each on its share of the files."""
        lists = [self.work / f"files-{core}" for core in range(CORES)]
        for core, path in enumerate(lists):
            path.write_bytes(b"\n".join(map(bytes, (files or self.files)[core::CORES])))
        commands: list[Command] = [
            [*command, "-@", path] if command[0] == "exiftool" else ["xargs", "-a", path, "-d", "\\n", *command]
            for path in lists
        ]
        return measure(*commands, runs=runs, keep=keep, must_succeed=False)


@dataclass
class Bench:
    binary: Path
    # An earlier build to compare with.
    released: Path | None
    # This run's stores, and the files that it edits.
    work: Path
    # What can serve several runs: collections that are only read, and the earlier build's stores.
    data: Path
    count: int
    # The user's own folder, which stands for the collection of `count` assets.
    own: Path | None

    def collection(self, kind: str = "collection", times: int = 1) -> Collection:
        """A collection of `times` the usual size, which is generated unless it is there."""
        if self.own and (kind, times) == ("collection", 1):
            return Collection(self, "own", self.own)
        name = f"{kind}-{self.count * times}"
        folder, draft = self.data / name, self.data / f"{name}.new"
        if not folder.exists():
            GENERATORS[kind](draft, self.count * times)
            draft.rename(folder)
            os.sync()
        return Collection(self, name, folder)
