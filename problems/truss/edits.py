"""Changes to a whole truss document. They leave alone whatever they cannot read."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from paretodesk.core.errors import InputError
from paretodesk.problems import units
from paretodesk.problems.document import Document
from paretodesk.problems.schema import name, number
from paretodesk.problems.truss.reading import coincident_nodes
from paretodesk.problems.truss.schema import read_truss_file, section_row, units_of

_ANY = ...
_Pattern = tuple[Any, ...]

_MEASURED: dict[units.Dimension, list[_Pattern]] = {
    units.LENGTH: [
        *(("nodes", _ANY, axis) for axis in (1, 2, 3)),
        ("catalogues", _ANY, _ANY, 2),
        ("groups", _ANY, "radius"),
        ("limits", "displacement", _ANY, "max"),
    ],
    units.AREA: [("catalogues", _ANY, _ANY, 1), *(("groups", _ANY, key) for key in ("area", "min", "max"))],
    units.FORCE: [("load_cases", _ANY, _ANY, axis) for axis in (1, 2, 3)],
    units.STRESS: [
        *(("materials", _ANY, key) for key in ("modulus", "yield_strength")),
        *(("groups", _ANY, key) for key in ("tension", "compression")),
        *(("limits", key) for key in ("stress", "tension", "compression")),
    ],
    units.UNIT_WEIGHT: [("materials", _ANY, "unit_weight")],
}

_NODE_REFERENCES: list[_Pattern] = [
    ("members", _ANY, 1),
    ("members", _ANY, 2),
    ("supports", _ANY, 0),
    ("load_cases", _ANY, _ANY, 0),
    ("limits", "displacement", _ANY, "nodes", _ANY),
    ("objectives", _ANY, "nodes", _ANY),
]


def in_units(document: Document, new: units.Units) -> Document:
    """The same structure. A value with a unit of its own stays, as all do when a unit is first given."""
    table = {key: unit for key, unit in (("length", new.length), ("force", new.force)) if unit}
    converted: Document = {**document, "units": table}
    units_of(converted)
    try:
        old = units_of(document)
    except InputError:
        return converted
    converted = _changed(converted, ("catalogues", _ANY, _ANY), _named_area)
    for dimension, patterns in _MEASURED.items():
        if (factor := new.factor_from(old, dimension)) != 1:
            for pattern in patterns:
                converted = _changed(converted, pattern, partial(_times, factor))
    return converted


def nodes_to_merge(document: Document) -> dict[str, str]:
    """For each node at the place of an earlier one, that node's id."""
    try:
        rows = read_truss_file(
            {key: document[key] for key in ("kind", "units", "nodes") if key in document}
        ).nodes
    except InputError:
        return {}
    coordinates = np.array([(x, y, z or 0.0) for _, x, y, z in rows])
    if len({row[0] for row in rows}) != len(rows) or not rows or np.abs(coordinates).max() > 1e100:
        return {}
    return {rows[node][0]: rows[first][0] for node, first in coincident_nodes(coordinates).items()}


def merged(document: Document) -> Document:
    """With one node at each place, which has the members, supports and loads of all that were there."""
    if not (targets := nodes_to_merge(document)):
        return document
    spelt = {name(row[0]): row[0] for row in document["nodes"]}

    def target(given: Any) -> Any:
        return spelt[targets[_id(given)]] if _id(given) in targets else given

    def collapsed(row: Any) -> bool:
        return isinstance(row, list) and len(row) > 2 and _id(row[1]) == _id(row[2]) in targets.values()

    document = {**document, "nodes": [row for row in document["nodes"] if name(row[0]) not in targets]}
    for pattern in _NODE_REFERENCES:
        document = _changed(document, pattern, target)
    if isinstance(members := document.get("members"), list):
        document = {**document, "members": [row for row in members if not collapsed(row)]}
    return document


def _changed(document: Document, pattern: _Pattern, change: Callable[[Any], Any]) -> Document:
    changed: Document = _walk(document, pattern, change)
    return changed


def _walk(given: Any, pattern: _Pattern, change: Callable[[Any], Any]) -> Any:
    if not pattern:
        return change(given)
    if not isinstance(given, dict | list):
        return given
    step, rest = pattern[0], pattern[1:]
    entries = given.items() if isinstance(given, dict) else enumerate(given)
    changed = {key: _walk(value, rest, change) if step in (_ANY, key) else value for key, value in entries}
    return changed if isinstance(given, dict) else list(changed.values())


def _named_area(row: Any) -> Any:
    """A listed area keeps its name when its number changes."""
    return section_row(row) if isinstance(row, int | float) else row


def _times(factor: float, given: Any) -> Any:
    if not isinstance(given, str | int | float):
        return given
    try:
        return units.scaled(number(given), factor)
    except ValueError:
        return given


def _id(given: Any) -> str:
    try:
        return name(given) if isinstance(given, str | int | float) else ""
    except ValueError:
        return ""
