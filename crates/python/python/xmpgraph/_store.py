"""The catalog of a collection."""

import time
import weakref
from collections.abc import Generator, Iterable, Mapping
from pathlib import Path
from typing import Any, final, overload

from . import _native
from ._arguments import Paths, Scalar, Scalars, StrPath, Target, Values, parameter, paths, requests, text, texts
from ._errors import RefusedError, StoreHeldError
from ._types import Change, IndexSummary, WriteSummary


@final
class Store:
    """A catalog of a collection, in the same folder and format that the command uses.

    With no path it is in memory. A folder with no store gets one, unless it is opened `read_only`. A store has many
    readers or one writer, so opening waits up to `wait` seconds for other programs, and closing lets them in.

    Wherever a call takes `assets`, they are files, folders or assets' IRIs.
    """

    def __init__(self, path: StrPath | None = None, *, read_only: bool = False, wait: float = 60) -> None:
        self._queries: weakref.WeakSet[_native.Rows] = weakref.WeakSet()
        deadline = time.monotonic() + wait
        while True:
            try:
                self._native = _native.Store(path, read_only)
                return
            except StoreHeldError:
                if time.monotonic() >= deadline:
                    raise
                time.sleep(0.1)

    def close(self) -> None:
        """Ends any unfinished `stream`, and frees the store's lock. Pending edits stay in the store."""
        for query in list(self._queries):
            query.close()
        self._native.close()

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def index(self, *inputs: StrPath, exclude: str | Iterable[str] = ()) -> IndexSummary:
        """Reads the new and changed files of some folders, or of those indexed before. `exclude` takes globs."""
        return IndexSummary(*self._native.index(list(inputs), texts(exclude)))

    def query(self, sparql: str, /, **parameters: Scalar) -> list[dict[str, Any]]:
        """Runs a SPARQL query, and gives each row as a dict in which an unbound variable is `None`.

        Each keyword argument gives a variable its value. The rows of CONSTRUCT and DESCRIBE have the keys `subject`,
        `predicate` and `object`. ASK gives one empty row for yes and none for no, so its result works in an `if`.
        """
        return list(self.stream(sparql, **parameters))

    def stream(self, sparql: str, /, **parameters: Scalar) -> Generator[dict[str, Any], None, None]:
        """The same as `query`, but the rows are worked out as they are read, so they need not fit in memory."""
        rows = self._native.query(sparql, [parameter(*it) for it in parameters.items()])
        self._queries.add(rows)
        try:
            while (batch := rows.next_batch()) is not None:
                yield from ([{}] * batch if isinstance(batch, bool) else batch)
        finally:
            rows.close()

    def find(
        self,
        *words: str,
        keyword: Scalars = (),
        concept: Scalars = (),
        creator: Scalars = (),
        person: Scalars = (),
        place: Scalars = (),
        camera: Scalars = (),
        lens: Scalars = (),
        type: Scalars = (),
        rating: Scalars = (),
        date: Scalars = (),
        near: tuple[float, float, float] | None = None,
        folder: Scalars = (),
        has: Scalars = (),
        missing: Scalars = (),
        where: Mapping[str, Scalar] | None = None,
    ) -> list[Path]:
        """The files that pass all the filters, which are those of `xmpgraph find`: `find("fog", rating="4..")`.

        A list of values must all hold. `near` is a latitude, a longitude and kilometres.
        """
        filters = {
            "word": words,
            "keyword": keyword,
            "concept": concept,
            "creator": creator,
            "person": person,
            "place": place,
            "camera": camera,
            "lens": lens,
            "type": type,
            "rating": rating,
            "date": date,
            "near": ",".join(texts(near)) if near else (),
            "in": folder,
            "has": has,
            "missing": missing,
            "where": [f"{name}={text(value)}" for name, value in (where or {}).items()],
        }
        return self._native.find([(name, value) for name, values in filters.items() for value in texts(values)])

    def edit(
        self, assets: Paths, *, set: Values | None = None, add: Values | None = None, remove: Values | None = None
    ) -> int:
        """Stages pending edits, touches no file, and gives the number of assets that changed.

        Each dict maps properties to a value or a list of values. In `set` and `remove`, `None` takes the whole property
        out. Values are removed, then set, then added. If one asset cannot take the edit, none does.
        """
        changes = [*requests("remove", remove), *requests("set", set), *requests("add", add)]
        if set is add is remove is None:
            raise RefusedError("say what to change, with set, add or remove")
        return self._native.edit(paths(assets), changes)

    def update(self, sparql: str, /) -> int:
        """Stages the edits of a SPARQL update, wholly or not at all, and gives the number of assets that changed."""
        return self._native.update(sparql)

    def diff(self, assets: Paths | None = None) -> list[Change]:
        """The pending edits of some assets, or of all."""
        chosen = _chosen(assets)
        return [] if chosen is None else [Change(*it) for it in self._native.diff(chosen)]

    def revert(self, assets: Paths | None = None) -> int:
        """Drops the pending edits of some assets, or of all, and gives their number."""
        chosen = _chosen(assets)
        return 0 if chosen is None else self._native.revert(chosen)

    def write(self, assets: Paths | None = None, *, embed: bool = False, dry_run: bool = False) -> WriteSummary:
        """Writes the pending edits of some assets, or of all, to sidecars. With `embed` they go into the files."""
        chosen = _chosen(assets)
        if chosen is None:
            return WriteSummary([], 0)
        return WriteSummary(*self._native.write(chosen, embed, dry_run, undo=False))

    def undo(self) -> WriteSummary:
        """Restores the metadata that the last write replaced."""
        return WriteSummary(*self._native.write([], embed=False, dry_run=False, undo=True))

    @overload
    def export(
        self,
        to: str,
        *,
        assets: Paths | None = None,
        base: str | None = None,
        crosswalk: StrPath | None = None,
        omit: str | Iterable[str] = (),
    ) -> str: ...
    @overload
    def export(
        self,
        to: str,
        output: StrPath,
        *,
        assets: Paths | None = None,
        base: str | None = None,
        crosswalk: StrPath | None = None,
        omit: str | Iterable[str] = (),
    ) -> None: ...
    def export(
        self,
        to: str,
        output: StrPath | None = None,
        *,
        assets: Paths | None = None,
        base: str | None = None,
        crosswalk: StrPath | None = None,
        omit: str | Iterable[str] = (),
    ) -> str | None:
        """Writes some assets, or all, in a format of `xmpgraph export`, such as `turtle`, `oai_dc` or `sheet`.

        It gives the text, or writes it to `output`, which is a file or a folder.
        """
        only = None if assets is None else paths(assets)
        return self._native.export(Target(to, output, base, crosswalk), only, texts(omit))


def _chosen(assets: Paths | None) -> list[StrPath] | None:
    """The native module takes an empty list for all assets, so a search that found none must not reach it."""
    return [] if assets is None else paths(assets) or None
