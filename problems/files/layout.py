"""Takes out of a table's body what is not data: a row of units, units in the cells, and rows of totals."""

import math
import re

from paretodesk.core.errors import InputError
from paretodesk.problems.files.numbers import NumberStyle, looks_numeric

_HEADING = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))", re.DOTALL)
_SIGNS = "$€£¥₹%"
_WITH_UNIT = re.compile(
    rf"(?P<sign>[{_SIGNS}])?\s?(?P<number>[-+−]?[0-9][0-9.,'’\s]{{0,30}}?)"
    rf"(?(sign)|(?:\s|(?=[{_SIGNS}]))(?P<unit>(?:[^\W\d]|[{_SIGNS}°])\S{{0,11}}))"
)
_UNIT = re.compile(rf"[\[(]?(?!n/?a\b|nan\b|inf\b|tbd\b)(?:[^\W\d]|[{_SIGNS}°])\S{{0,11}}", re.IGNORECASE)
_NO_UNIT = ("", "-", "–", "[-]", "(-)", "unit", "units")
_SUMMARY = re.compile(r"(grand )?totals?|sum|summe|gesamt|average|mean|avg", re.IGNORECASE)


def name_and_unit(header: str) -> tuple[str, str]:
    """("weight", "kN") for "weight [kN]" or "weight (kN)"."""
    match = _HEADING.fullmatch(header) if len(header) < 1000 else None
    return (match[1], (match[2] or match[3] or "").strip()) if match and match[1] else (header, "")


def header_with_unit(header: str, unit: str) -> str:
    """For a unit that stands below the header."""
    (name, own), unit = name_and_unit(header), unit.strip("[]() ")
    if own and own.lower() != unit.lower() and unit not in _SIGNS:
        raise InputError(f"the column '{header[:40]}' has another unit below its header: {unit}")
    return header if own else f"{name} [{unit}]"


def is_quantity(cell: str) -> bool:
    """A number, be it with a unit or a currency sign."""
    return looks_numeric(cell) or _WITH_UNIT.fullmatch(cell) is not None


def tidy(headers: list[str], body: list[list[str]]) -> None:
    """In place. Every row has a cell for each header."""
    if len(body) > 1 and _is_unit_row(*body[:2]):
        for column, unit in enumerate(body.pop(0)):
            if unit.lower() not in _NO_UNIT:
                headers[column] = header_with_unit(headers[column], unit)
    for column in range(len(headers)):
        _lift_unit(headers, body, column)
    named = sum(1 for _ in filter(_is_named_summary, body[-2:]))
    data, last = body[: len(body) - named], body[len(body) - named :]
    if len(data) > 1 and named and all(_is_named_summary(row) and _sums_up(row, data) for row in last):
        del body[-named:]


def _is_unit_row(row: list[str], below: list[str]) -> bool:
    units = [(cell, under) for cell, under in zip(row, below, strict=True) if cell.lower() not in _NO_UNIT]
    return bool(units) and all(_UNIT.fullmatch(cell) and looks_numeric(under) for cell, under in units)


def _lift_unit(headers: list[str], body: list[list[str]], column: int) -> None:
    """Only a unit that all cells share. With several, the cells stay as they are and are refused later."""
    matches = []
    for row in body:
        if row[column]:
            if not (match := _WITH_UNIT.fullmatch(row[column])):
                return
            matches.append((row, match))
    units = {match["sign"] or match["unit"] for _, match in matches}
    own = name_and_unit(headers[column])[1]
    if len(units) == 1 and ((unit := units.pop()) in _SIGNS or own in ("", unit)) and (column or own):
        headers[column] = header_with_unit(headers[column], unit)
        for row, match in matches:
            row[column] = match["number"]


def _is_named_summary(row: list[str]) -> bool:
    return _SUMMARY.fullmatch(next(filter(None, row), "").rstrip(": ")) is not None


def _sums_up(row: list[str], data: list[list[str]]) -> bool:
    """Each number is the sum or the mean of its column, so an alternative called Total stays."""
    style = NumberStyle(cell for line in (row, *data) for cell in line)
    columns = [column for column, cell in enumerate(row) if looks_numeric(cell)]
    try:
        sums = [(style.read(row[c]) or 0, sum(style.read(line[c]) or 0 for line in data)) for c in columns]
    except ValueError:
        return False
    return all(
        any(math.isclose(given, total / n, rel_tol=0.01) for n in (1, len(data))) for given, total in sums
    )
