"""What a report is made of. Sizes are in pixels of 1/96 inch, and all text is plain."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontDatabase, QPainter
from PySide6.QtWidgets import QApplication

from paretodesk.core.errors import InputError
from paretodesk.core.table import Layout, Table, as_text, numeric_columns
from paretodesk.core.wording import printable, typeset

WIDTH = 660
FAMILIES = ["Segoe UI", "Helvetica Neue", "Liberation Sans", "Nimbus Sans", "Arial", "DejaVu Sans"]

_MOST_ROWS = 2000
_LONGEST_CELL = 1000


@dataclass(frozen=True)
class Heading:
    text: str
    minor: bool = False


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: bool = False
    """It states the choice, and stands out."""


@dataclass(frozen=True)
class Grid:
    """Its header and its cells are ready to print."""

    title: str
    note: str
    header: tuple[str, ...]
    """Empty for a list of facts."""
    rows: list[tuple[str, ...]]
    numeric: list[bool]
    marked: int | None
    """The row of the chosen design."""

    @classmethod
    def of(
        cls, table: Table, layout: Layout = "list", marked: int | None = None, formulas: bool = False
    ) -> "Grid":
        """Without its empty columns, and cut to a length that anyone would print."""
        note, rows = table.note, table.rows[:_MOST_ROWS]
        if len(rows) < len(table.rows):
            note = f"{note} These are the first {len(rows):,} of {len(table.rows):,} rows.".strip()
        kept = [c for c in range(len(table.header)) if any(row[c] != "" for row in rows)]
        header = tuple(_cell(table.header[c]) for c in kept)
        shown = Table(table.title, note, header, [tuple(row[c] for c in kept) for row in rows])
        texts = [
            tuple(_cell(text, verbatim=formulas and c > 0) for c, text in enumerate(row))
            for row in as_text(shown, layout)
        ]
        numeric = numeric_columns(shown) if len(kept) > 2 else [False] * len(kept)
        return cls(table.title, note, header if any(header) else (), texts, numeric, marked)


@dataclass(frozen=True)
class Figure:
    caption: str
    height: float
    draw: Callable[[QPainter, QRectF], None]

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(11))
        self.draw(painter, QRectF(0, 0, WIDTH, self.height))
        painter.restore()


@dataclass(frozen=True)
class Signatures:
    roles: tuple[str, ...] = ("Prepared by", "Checked by", "Date")


Block = Heading | Bullets | Paragraph | Grid | Figure | Signatures


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    blocks: list[Block]


def start_qt() -> None:
    """Fonts need an application. Only Linux may have no display, and elsewhere offscreen has no fonts."""
    if not QApplication.instance():
        QApplication(["paretodesk", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise InputError(
            "The report needs a font, and this machine has none. Install one, such as DejaVu Sans."
        )


def font(pixels: int, bold: bool = False) -> QFont:
    made = QFont(FAMILIES)
    made.setPixelSize(pixels)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


def for_print(text: str) -> str:
    return typeset(printable(text)).replace(" %", "\u00a0%")


def _cell(text: str, verbatim: bool = False) -> str:
    text = printable(text) if verbatim else for_print(text)
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
