"""Copying and saving pictures."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QRect, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QWidget

from yure.base.outputs import replacing
from yure.show.export import write_csv
from yure.show.language import tr
from yure.show.table import Table
from yure_app.gui.widgets import dialogs

# A function that draws a picture into the given rectangle.
Paint = Callable[[QPainter, QRectF], None]
# Image pixels per screen pixel along each side, so that an exported picture stays sharp.
_PIXEL_RATIO = 2


def as_image(size: QSize, paint: Paint) -> QImage:
    image = QImage(size * _PIXEL_RATIO, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PIXEL_RATIO)
    with QPainter(image) as painter:
        paint(painter, QRectF(0, 0, size.width(), size.height()))
    return image


def copy_picture(widget: QWidget, paint: Paint) -> None:
    QApplication.clipboard().setImage(as_image(widget.size(), paint))


def save_picture(widget: QWidget, name: str, paint: Paint, table: Table | None = None) -> None:
    """Ask for a file, and save the picture as PNG or SVG. If `table` is given, its data can be saved as CSV instead."""
    kinds = {".png": tr("PNG picture"), ".svg": tr("SVG drawing")} | (
        {".csv": tr("Data as CSV")} if table is not None else {}
    )
    path = dialogs.ask_save(widget, tr("Save as"), name, kinds)
    if path is None:
        return
    with dialogs.reporting(widget):
        if table is not None and path.suffix.lower() == ".csv":
            write_csv([table], path)
            return
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".png":
            as_image(widget.size(), paint).save(buffer, "PNG")  # type: ignore[call-overload]
        else:
            drawing = QSvgGenerator()
            drawing.setOutputDevice(buffer)
            drawing.setSize(widget.size())
            drawing.setResolution(widget.logicalDpiX())
            drawing.setViewBox(QRect(0, 0, widget.width(), widget.height()))
            with QPainter(drawing) as painter:
                paint(painter, QRectF(widget.rect()))
        with replacing(path, path.suffix.lower()) as stream:
            stream.write(buffer.data().data())
