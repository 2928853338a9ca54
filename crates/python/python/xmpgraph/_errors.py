"""The exceptions and warnings. The native module finds them by their names."""

import inspect
import warnings


class Error(Exception):
    """The base of xmpgraph's exceptions. A fault of the file system is an `OSError` instead."""


class ReadError(Error):
    """A file's metadata cannot be read."""


class QueryError(Error, ValueError):
    """A query or an update is not SPARQL. The message shows the place."""


class RefusedError(Error, ValueError):
    """The request cannot be met as it stands, and nothing was changed."""


class StoreError(Error):
    """The store is missing, damaged or closed."""


class StoreHeldError(StoreError):
    """Another program has the store open."""


class MetadataWarning(UserWarning):
    """Something was odd or was mended, and the result is whole. It is also the base of the other warnings."""

    def __init__(self, message: str, source: str = "", kind: str = "") -> None:
        super().__init__(message)
        self.source = source
        """The file that it is about, or an empty string."""
        self.kind = kind
        """A stable name such as `duplicate-property`, or an empty string."""


class LossWarning(MetadataWarning):
    """Something could not be carried into the result."""


class FailureWarning(MetadataWarning):
    """One file failed, and the call went on with the rest."""


def warn(warning: MetadataWarning) -> None:
    """Issues a warning at the line that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
