"""A table of results, before it is laid out for a terminal, a window, a page or a sheet."""

from dataclasses import dataclass

Cell = str | int | float
Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    header: tuple[str, ...]
    rows: list[Row]
