"""Writes the Windows and macOS icons into the folder given."""

import sys
from importlib import resources
from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

folder, picture = Path(sys.argv[1]), QImage(1024, 1024, QImage.Format.Format_ARGB32)
picture.fill(0)
with QPainter(picture) as painter:
    QSvgRenderer(str(resources.files("yure_resources") / "icon.svg")).render(painter)
picture.save(str(folder / "yure.png"))
with Image.open(folder / "yure.png") as image:
    image.save(folder / "yure.ico")
    image.save(folder / "yure.icns")
