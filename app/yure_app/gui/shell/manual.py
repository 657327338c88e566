"""The window that shows the bundled manual, which needs no network."""

from importlib import resources
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from yure.show.language import tr
from yure_app.gui.appearance.translation import current_language
from yure_app.gui.widgets.basics import row

PAGES = (
    "getting-started",
    "models",
    "members",
    "members-editor",
    "walls",
    "concrete",
    "view",
    "devices",
    "motions",
    "design-check",
    "analyses",
    "scripting",
    "command-line",
    "file-formats",
    "validation",
    "performance",
    "installing",
    "architecture",
)
_PICTURE_WIDTH = 760


def manual_folder() -> Path:
    bundled = Path(str(resources.files("yure_resources"))) / "manual"
    return bundled if bundled.is_dir() else Path(__file__).parents[4] / "docs"


def _page(name: str) -> Path:
    """The file of a manual page in the current language, or in English if it has no translation."""
    translated = manual_folder() / f"{name}.{current_language()}.md"
    return translated if translated.exists() else manual_folder() / f"{name}.md"


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Scale images to the width of the page, because the screenshots are wider."""
        if kind == QTextDocument.ResourceType.ImageResource.value:
            picture = QImage(str(manual_folder() / QUrl(name).path()))
            ratio = self.devicePixelRatioF()
            picture = picture.scaledToWidth(round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            return picture
        return super().loadResource(kind, name)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1060, 680)
        self.contents, self.page = QListWidget(), _Browser()
        self.contents.setFixedWidth(220)
        self.contents.ensurePolished()
        self.contents.setSpacing(2)
        self.page.document().setDocumentMargin(14)
        self._files = [_page(name) for name in PAGES]
        self.contents.addItems(
            [path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in self._files]
        )
        self.contents.currentRowChanged.connect(
            lambda index: self.page.setSource(QUrl.fromLocalFile(self._files[index]))
        )
        self.contents.setCurrentRow(0)
        self.setLayout(row(self.contents, (self.page, 1), margin=8))
