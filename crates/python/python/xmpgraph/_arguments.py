"""Python's values, as the native module takes them."""

import datetime
import decimal
import json
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ._errors import RefusedError
from ._types import IRI

StrPath: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = StrPath | Iterable[StrPath]
Scalar: TypeAlias = StrPath | float | decimal.Decimal | datetime.date
Scalars: TypeAlias = Scalar | Iterable[Scalar]
Values: TypeAlias = Mapping[str, Scalars | Mapping[str, Scalars] | None]

# A class comes before its base: a bool is an int, and a datetime is a date.
DATATYPES: list[tuple[type, str]] = [
    (bool, "boolean"),
    (numbers.Integral, "integer"),
    (numbers.Real, "decimal"),
    (decimal.Decimal, "decimal"),
    (datetime.datetime, "dateTime"),
    (datetime.date, "date"),
]


class Target(NamedTuple):
    """What `convert` and `export` write, and where."""

    to: str
    output: StrPath | None
    base: str | None
    crosswalk: StrPath | None


def paths(given: Paths) -> list[StrPath]:
    return [given] if isinstance(given, str | os.PathLike) else list(given)


def text(value: object) -> str:
    """One value as a person would type it."""
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        number = value if isinstance(value, decimal.Decimal) else decimal.Decimal(str(float(value)))
        if not number.is_finite():
            raise RefusedError(f"{value} is not a number that metadata can hold")
        return f"{number.normalize():f}"
    raise TypeError(f"give text, a number or a date, not {value!r}")


def texts(given: object) -> list[str]:
    """One value, or each of several."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return [text(it) for it in given]
    return [text(given)]


def parameter(name: str, value: Scalar) -> tuple[str, str, str]:
    """A query's parameter: its name, its plain text, and the RDF term in Turtle. Text never becomes anything else."""
    plain = text(value)
    if isinstance(value, IRI):
        return name, plain, f"<{plain}>"
    for kind, datatype in DATATYPES:
        if isinstance(value, kind):
            # The graph has every whole number as an integer.
            own = "integer" if datatype == "decimal" and "." not in plain else datatype
            lexical = plain.lower() if datatype == "boolean" else plain
            return name, plain, f'"{lexical}"^^<http://www.w3.org/2001/XMLSchema#{own}>'
    return name, plain, json.dumps(plain, ensure_ascii=False)


def requests(verb: str, values: Values | None) -> Iterator[tuple[str, str, list[str]]]:
    """The parts of an edit. A dict has languages or fields as its keys, as `read` gives it."""
    for name, value in (values or {}).items():
        if isinstance(value, Mapping):
            separators = {key: "/" if ":" in key else "@" for key in value}
            yield from requests(verb, {f"{name}{separators[key]}{key}": it for key, it in value.items()})
        elif value is None and verb != "add":
            yield "set", name, []
        else:
            yield verb, name, texts(value)
