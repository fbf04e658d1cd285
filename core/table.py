"""A table of results, before it is laid out for a terminal, a window, a page or a sheet."""

import math
from dataclasses import dataclass
from typing import Literal

from paretodesk.core.wording import rounded

Cell = str | int | float
Row = tuple[Cell, ...]
Layout = Literal["list", "schedule", "mixed"]
"""A column shares its decimals: in a list if its numbers are of like size, and in a schedule always.
In a mixed table each row is another quantity, and each number is rounded on its own."""


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    header: tuple[str, ...]
    rows: list[Row]


def as_text(table: Table, layout: Layout = "list") -> list[tuple[str, ...]]:
    """The rows for people."""
    places = shared_decimals(table, layout)
    return [tuple(map(_text, row, places)) for row in table.rows]


def shared_decimals(table: Table, layout: Layout) -> list[int | None]:
    """For each column. None where its numbers are rounded one by one."""
    columns = zip(table.header, zip(*table.rows, strict=True), strict=False)
    return [
        None if layout == "mixed" else _decimals(name, cells, layout == "schedule") for name, cells in columns
    ]


def numeric_columns(table: Table) -> list[bool]:
    return [
        any(not isinstance(row[column], str) for row in table.rows) for column in range(len(table.header))
    ]


def _decimals(name: str, cells: Row, always: bool) -> int | None:
    """Five digits of the largest number, less the zeros that all would end in."""
    if always and name.endswith("[%]"):
        return 1
    sizes = [abs(cell) for cell in cells if isinstance(cell, float) and cell and math.isfinite(cell)]
    if not (sizes and 1e-4 <= max(sizes) < 1e7 and (always or max(sizes) < 100 * min(sizes))):
        return None
    most = max(0, 4 - math.floor(math.log10(max(sizes))))
    return max(len(f"{size:.{most}f}".partition(".")[2].rstrip("0")) for size in sizes)


def _text(cell: Cell, decimals: int | None) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return rounded(cell) if decimals is None or not math.isfinite(cell) else f"{cell:z.{decimals}f}"
