"""The calls that need no store."""

import json
from pathlib import Path
from typing import Any, overload

from . import _native
from ._arguments import Paths, StrPath, Target, paths
from ._types import Finding


def read(path: StrPath) -> dict[str, Any]:
    """Reads a file's XMP, Exif and IPTC, with its sidecars, as a dict such as `{"xmp:Rating": 4}`.

    An array is a list, a structure is a dict, and a text in several languages is a dict that always has the key
    `x-default`. Numbers, booleans and dates have Python's types. A year or a month alone stays a string, and so does a
    value that does not fit its type. The dict ends with the derived facts, such as `xg:created` and `wgs:lat`.
    """
    return _native.read(path)


@overload
def convert(inputs: Paths, to: str, *, base: str | None = None, crosswalk: StrPath | None = None) -> str: ...
@overload
def convert(
    inputs: Paths, to: str, output: StrPath, *, base: str | None = None, crosswalk: StrPath | None = None
) -> None: ...
def convert(
    inputs: Paths, to: str, output: StrPath | None = None, *, base: str | None = None, crosswalk: StrPath | None = None
) -> str | None:
    """Converts files or folders to a format such as `turtle`, `oai_dc` or `xmp`, as `xmpgraph convert` does.

    It gives the text, or writes it to `output`, which is a file or a folder.
    """
    return _native.convert(paths(inputs), Target(to, output, base, crosswalk))


def validate(inputs: Paths, *, schemas: Paths = ()) -> list[Finding]:
    """Checks files or folders against ISO 16684-1 and any RELAX NG schemas. Valid files give an empty list."""
    findings = []
    for file in json.loads(_native.validate(paths(inputs), paths(schemas)))["files"]:
        path = Path(file["file"])
        if file["error"]:
            findings.append(Finding(path, "unreadable", file["error"]))
        for it in file["findings"]:
            findings.append(Finding(path, it["kind"], it["message"], it["path"], it["line"], it["clause"]))
    return findings
