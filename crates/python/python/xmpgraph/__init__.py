"""Search, edit, validate and convert the XMP, Exif and IPTC metadata of whole collections.

`read`, `convert` and `validate` work on files alone. A `Store` indexes folders, and answers and edits them.
"""

from . import _native
from ._errors import (
    Error,
    FailureWarning,
    LossWarning,
    MetadataWarning,
    QueryError,
    ReadError,
    RefusedError,
    StoreError,
    StoreHeldError,
)
from ._files import convert, read, validate
from ._store import Store
from ._types import IRI, Change, Finding, IndexSummary, WriteSummary

__version__: str = _native.VERSION

__all__ = [
    "IRI",
    "Change",
    "Error",
    "FailureWarning",
    "Finding",
    "IndexSummary",
    "LossWarning",
    "MetadataWarning",
    "QueryError",
    "ReadError",
    "RefusedError",
    "Store",
    "StoreError",
    "StoreHeldError",
    "WriteSummary",
    "convert",
    "read",
    "validate",
]

# Tracebacks, `help` and pickles then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
