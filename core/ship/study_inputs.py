"""A study's inputs, kept in the ship file as JSON under the study's name.

Inputs are a frozen dataclass of plain values and of tables, which are tuples of named tuples.
Fields may be added later, with defaults, and old files still open; none may be renamed.
"""

import json
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any, ClassVar, Protocol, TypeVar, get_args, get_type_hints

from core.ship.records import Ship, StudyInputs


class Inputs(Protocol):
    study: ClassVar[str]
    __dataclass_fields__: ClassVar[dict[str, Any]]


Some = TypeVar("Some", bound=Inputs)


def row_type(kind: type[Inputs], table: str) -> Any:
    return get_args(get_type_hints(kind)[table])[0]


@lru_cache(maxsize=32)
def _parsed(kind: Any, text: str) -> Any:
    values = json.loads(text)
    for name, value in values.items():
        if isinstance(value, list):
            row = row_type(kind, name)
            values[name] = tuple(row(*line) for line in value)
    return kind(**values)


def inputs_of(ship: Ship, kind: type[Some]) -> Some:
    return _parsed(kind, dict(ship.studies).get(kind.study, "{}"))


def with_inputs(ship: Ship, inputs: Inputs) -> Ship:
    text = json.dumps({field.name: getattr(inputs, field.name) for field in fields(inputs)})
    studies = {**dict(ship.studies), inputs.study: text}
    return replace(ship, studies=tuple(StudyInputs(*each) for each in studies.items()))
