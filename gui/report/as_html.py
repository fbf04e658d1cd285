"""The report as one page that needs no other file and runs no script."""

from base64 import b64encode
from html import escape
from importlib.resources import files

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtSvg import QSvgGenerator

from paretodesk.core.wording import printable
from paretodesk.gui.report.blocks import (
    FAMILIES,
    WIDTH,
    Block,
    Bullets,
    Figure,
    Grid,
    Heading,
    Paragraph,
    Signatures,
    for_print,
    start_qt,
)
from paretodesk.gui.report.contents import report_of
from paretodesk.problems.exports.handover import Handover

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">"""


def render(handover: Handover) -> bytes:
    start_qt()
    report = report_of(handover)
    style = (files("paretodesk.resources") / "report" / "style.css").read_text("utf-8")
    lines = [_HEAD, _tag("title", report.title), f"<style>\n{style}</style>", "<body>"]
    lines += [_tag("h1", report.title), _tag("p", report.subtitle, "note"), *map(_markup, report.blocks)]
    return "\n".join([*lines, "</body>", "</html>", ""]).encode()


def _markup(block: Block) -> str:
    match block:
        case Heading(text, minor):
            return _tag("h3" if minor else "h2", text)
        case Bullets(items):
            return f"<ul>{''.join(_tag('li', for_print(item)) for item in items)}</ul>"
        case Paragraph(text, lead):
            return _tag("p", for_print(text), "lead" * lead)
        case Signatures(roles):
            return f'<div class="signatures">{"".join(_tag("span", role) for role in roles)}</div>'
        case Figure(caption):
            source = f"data:image/svg+xml;base64,{b64encode(_drawing(block)).decode()}"
            picture = f'<img src="{source}" alt="{escape(caption or "Drawing of the truss")}">'
            return f"<figure>{picture}{_tag('figcaption', caption) if caption else ''}</figure>"
        case Grid():
            return _table(block)


def _table(grid: Grid) -> str:
    def cells(tag: str, texts: tuple[str, ...]) -> str:
        return "".join(
            _tag(tag, text, "number" * numeric) for text, numeric in zip(texts, grid.numeric, strict=True)
        )

    lines = [_tag("h3", grid.title) if grid.title else "", '<div class="wide"><table>']
    lines.append(f"<thead><tr>{cells('th', grid.header)}</tr></thead>" if grid.header else "")
    for position, row in enumerate(grid.rows):
        opening = '<tr class="chosen">' if position == grid.marked else "<tr>"
        lines.append(f"{opening}{cells('td', row)}</tr>")
    lines += ["</table></div>", _tag("p", for_print(grid.note), "note") if grid.note else ""]
    return "\n".join(filter(None, lines))


def _tag(name: str, text: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(printable(text))}</{name}>"


def _drawing(figure: Figure) -> bytes:
    data, drawing = QBuffer(), QSvgGenerator()
    drawing.setOutputDevice(data)
    drawing.setResolution(96)
    drawing.setSize(QSize(WIDTH, round(figure.height)))
    drawing.setViewBox(QRectF(0, 0, WIDTH, figure.height))
    with QPainter(drawing) as painter:
        figure.paint(painter)
    # Qt names one font, and a reader who lacks it would get a serif.
    fonts = f"<style>text {{ font-family: {', '.join(map(repr, FAMILIES))}, sans-serif }}</style>"
    return bytes(data.data().data()).replace(b"<defs>", b"<defs>" + fonts.encode(), 1)
