"""Columns that several of a truss's pages use."""

from typing import Any

from paretodesk.gui.editor.cells import NUMBER, Column
from paretodesk.problems import units
from paretodesk.problems.document import Document
from paretodesk.problems.truss.editing import is_spatial, written_units


def measure(
    document: Document, key: str | int, title: str, dimension: units.Dimension, **more: Any
) -> Column:
    return Column(key, title, NUMBER, unit=written_units(document).label(dimension), **more)


def vector_columns(document: Document, prefix: str, dimension: units.Dimension) -> list[Column]:
    plane = not is_spatial(document)
    return [
        measure(document, key, prefix + axis, dimension, hidden=axis == "z" and plane)
        for key, axis in enumerate("xyz", 1)
    ]


def zero_vector(document: Document) -> dict[int, int]:
    return dict.fromkeys((1, 2, 3) if is_spatial(document) else (1, 2), 0)
