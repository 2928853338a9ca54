"""What the calls give back."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any


class IRI(str):
    """A string that is an IRI in the graph, and not text. As a query's parameter it stays one."""

    __slots__ = ()


@dataclass(frozen=True)
class IndexSummary:
    """How many assets an index added, updated, left and removed, and how many files it skipped or failed."""

    added: int
    updated: int
    unchanged: int
    removed: int
    skipped: int
    failed: int


@dataclass(frozen=True)
class WriteSummary:
    """The files that a write changed, and how many assets failed and so keep their pending edits."""

    files: list[Path]
    failed: int


@dataclass(frozen=True)
class Change:
    """One property of a pending edit. The values are as `read` gives them, and `None` where there is none."""

    path: Path
    property: str
    old: Any
    new: Any
    conflict: bool
    """Whether the file has since got a third value, so that this change will not be written."""


@dataclass(frozen=True)
class Finding:
    """One way in which a file breaks ISO 16684-1 or a schema. The kind `unreadable` stands for a whole file."""

    path: Path
    kind: str
    message: str
    property: str | None = None
    line: int | None = None
    clause: str | None = None
