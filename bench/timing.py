"""Timing whole processes, and printing the comparisons."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass
class Timing:
    seconds: float
    megabytes: float
    output: str


def once(commands: Sequence[Command], keep: bool, must_succeed: bool) -> Timing:
    """Runs the commands side by side, and times the whole."""
    with tempfile.TemporaryFile("ab+") as out, tempfile.TemporaryFile("ab+") as errors:
        start = time.perf_counter()
        children = [subprocess.Popen(it, stdout=out if keep else subprocess.DEVNULL, stderr=errors) for it in commands]
        ends = [os.wait4(child.pid, 0) for child in children]
        seconds = time.perf_counter() - start
        for child, (_, status, _) in zip(children, ends, strict=True):
            child.returncode = os.waitstatus_to_exitcode(status)
            if must_succeed and child.returncode not in (0, 1):
                errors.seek(0)
                raise SystemExit(f"{commands[0][:3]} failed: {errors.read(2000).decode(errors='replace')}")
        out.seek(0)
        return Timing(seconds, max(usage.ru_maxrss for _, _, usage in ends) / 1024, out.read().decode(errors="replace"))


def measure(
    *commands: Command,
    runs: int = 3,
    keep: bool = False,
    before: Callable[[], object] = lambda: None,
    must_succeed: bool = True,
) -> Timing:
    """The median time, the highest memory and, if it is kept, the last output. `before` is not timed."""
    timings = []
    for _ in range(runs):
        before()
        timings.append(once(commands, keep, must_succeed))
    seconds = statistics.median(timing.seconds for timing in timings)
    return Timing(seconds, max(timing.megabytes for timing in timings), timings[-1].output)


def check(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"wrong answer for {what}: {str(found)[:300]}, not {str(wanted)[:300]}")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |" + " |" * (7 - len(cells)), flush=True)


def verdict(times: float | None, is_met: Callable[[float], bool]) -> list[str]:
    return [] if times is None else [f"{times:g}×", "met" if is_met(times) else "missed"]


def faster(job: str, ours: Timing, peer: str, theirs: Timing | None, times: float | None = None) -> None:
    """A row whose target, if it has one, is to be `times` as fast as the peer."""
    if theirs is None:
        return row(job, f"{ours.seconds:.3f} s")
    ratio = theirs.seconds / ours.seconds
    cells = f"{ours.seconds:.3f} s", peer, f"{theirs.seconds:.3f} s", f"{ratio:.1f}× as fast"
    row(job, *cells, *verdict(times, lambda least: ratio >= least))


def within(job: str, ours: Timing, peer: str, theirs: Timing, times: float | None = None) -> None:
    """A row whose target, if it has one, is to take at most `times` the peer's time."""
    ratio = ours.seconds / theirs.seconds
    cells = f"{ours.seconds:.3f} s", peer, f"{theirs.seconds:.3f} s", f"{ratio:.2f}× the time"
    row(job, *cells, *verdict(times, lambda most: ratio <= most))


def under_a_gigabyte(job: str, megabytes: float) -> None:
    row(job, f"{megabytes:.0f} MB", "", "", "", "1 GB", "met" if megabytes < 1000 else "missed")
