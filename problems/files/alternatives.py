"""Picks the criteria out of a table of alternatives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from paretodesk.core.arrays import Floats
from paretodesk.core.errors import InputError, listing, unknown_name
from paretodesk.core.problem import Objective
from paretodesk.problems.files.front_table import maximized_objectives
from paretodesk.problems.files.tables import TextTable, name_and_unit, plain_name

_LABEL = re.compile(
    r"|#|n|no\.?|nr\.?|n°|number|row|index|rank|name|label|design|alternative|option|item|variant|case|solution"
    r"|unnamed: \d+|(.* )?id|.* (no\.?|nr\.?|#)"
)
_SHORTEST_COUNT = 6
"""A first column that counts from 0 or 1 for this many rows is a label, whatever its header."""


@dataclass(frozen=True, eq=False)
class Alternatives:
    criteria: tuple[Objective, ...]
    values: Floats
    """(rows, criteria)"""
    labels: list[str] | None


def alternatives_of(
    table: TextTable, count: int | None = None, criteria: Sequence[str] = (), maximize: Sequence[str] = ()
) -> Alternatives:
    """The named criteria, else a front's objectives, else the first `count` (or all) numeric columns."""
    if not table.rows:
        raise InputError("has no rows below its header")
    front = maximized_objectives(table.headers) or []
    numeric = [c for c in range(len(table.headers)) if table.is_numeric(c) and not _is_named_label(table, c)]
    if numeric[:1] == [0] and len(numeric) > (count or 1) and _counts_rows(table):
        numeric = numeric[1:]
    columns = [_column(table, name) for name in criteria] or list(range(len(front))) or numeric[:count]
    if not columns:
        raise InputError(f"has no column of numbers to rank by. Its columns: {listing(table.headers)}")
    if repeated := [table.headers[column] for column in columns if columns.count(column) > 1]:
        raise InputError(f"the criterion '{repeated[0]}' is named twice")
    maximized = {column for column, flag in enumerate(front) if flag}
    for name in maximize:
        if (column := _column(table, name)) not in columns:
            chosen = listing(name_and_unit(table.headers[column])[0] for column in columns)
            raise InputError(f"'{name}' cannot be maximized, since it is not among the criteria: {chosen}")
        maximized.add(column)
    label = None if front or 0 in numeric or 0 in columns else 0
    return Alternatives(
        tuple(Objective(*name_and_unit(table.headers[column]), column in maximized) for column in columns),
        np.array([table.numbers(column) for column in columns]).T,
        None if label is None else [row[label] for row in table.rows],
    )


def _column(table: TextTable, name: str) -> int:
    names = [name_and_unit(header)[0] for header in table.headers]
    for candidates, wanted in (
        (names, name.strip()),
        (list(map(plain_name, names)), plain_name(name)),
        (list(map(plain_name, table.headers)), plain_name(name)),
    ):
        if candidates.count(wanted) == 1:
            return candidates.index(wanted)
    if plain_name(name) in map(plain_name, names):
        raise InputError(f"more than one column is called '{name}'")
    raise InputError(unknown_name("column", name, filter(None, names)))


def _is_named_label(table: TextTable, column: int) -> bool:
    header = plain_name(table.headers[column])
    return _LABEL.fullmatch(header) is not None and (column == 0 or header not in ("n", "number", "index"))


def _counts_rows(table: TextTable) -> bool:
    first = [row[0] for row in table.rows]
    if len(first) < _SHORTEST_COUNT or name_and_unit(table.headers[0])[1] or first[0] not in ("0", "1"):
        return False
    return first == [str(int(first[0]) + row) for row in range(len(first))]
