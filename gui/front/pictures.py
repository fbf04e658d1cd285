"""A plot as a PNG or an SVG file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QImage, QPaintDevice, QPainter, QPen
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView

from paretodesk.core.errors import InputError
from paretodesk.problems.files.disk import write_atomically

PICTURE_FORMATS = {".png": "PNG image", ".svg": "SVG drawing"}

_PNG_SCALE = 3


def save_picture(view: QGraphicsView, path: Path) -> None:
    if path.suffix.lower() not in PICTURE_FORMATS:
        raise InputError(f"a picture's name must end in {' or '.join(PICTURE_FORMATS)}", source=str(path))
    size, data = view.viewport().size(), QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        # pyqtgraph's own SVG exporter crashes on scatter plots.
        drawing = QSvgGenerator()
        drawing.setOutputDevice(data)
        drawing.setResolution(view.logicalDpiX())
        drawing.setSize(size)
        drawing.setViewBox(QRectF(view.viewport().rect()))
        _render(view, drawing, size)
    else:
        image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_SCALE)
        _render(view, image, size)
        image.save(data, "PNG")  # type: ignore[call-overload]
    write_atomically(path, bytes(data.data().data()))


def _render(view: QGraphicsView, device: QPaintDevice, size: QSize) -> None:
    """In export mode, pyqtgraph draws symbols as shapes rather than from cached pixels."""
    items = [item for item in view.scene().items() if hasattr(item, "setExportMode")]
    for item in items:
        item.setExportMode(True, {"antialias": True})
    # These pens count the device's own pixels, so they would come out as hairlines.
    pens = {
        id(pen): pen
        for item in view.scene().items()
        if isinstance(pen := getattr(item, "opts", {}).get("pen"), QPen)
    }
    widths = [(pen, pen.widthF()) for pen in pens.values()]
    for pen, width in widths:
        pen.setWidthF(width * device.devicePixelRatio())
    try:
        with QPainter(device) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            view.render(painter, QRectF(0, 0, size.width(), size.height()))
    finally:
        for pen, width in widths:
            pen.setWidthF(width)
        for item in items:
            item.setExportMode(False)
