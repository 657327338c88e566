"""The Japanese catalogue, served through Qt's translation."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QFontDatabase

from yure.base.values import not_a_choice
from yure.show import language
from yure_app.home import catalogue

_CONTEXT = "Yure"
# Japanese fonts in order of preference. Unless one is named, Qt may draw kanji from a Chinese font.
_JAPANESE_FONTS = (
    "Yu Gothic UI",
    "Meiryo UI",
    "Hiragino Sans",
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "IPAexGothic",
    "IPAGothic",
)
# Texts of Qt's own dialogs that Qt's Japanese translation lacks.
_MISSING_IN_QT = {
    ("QFileDialog", "&Look in:"): "場所(&L):",
    ("QFileDialog", "Files of &type:"): "ファイルの種類(&T):",
}
_installed: list[QTranslator] = []


class _Catalogue(QTranslator):
    def translate(self, context: str, source: str, _disambiguation: object = None, _count: int = -1) -> str | None:
        return catalogue().get(source) if context == _CONTEXT else _MISSING_IN_QT.get((context, source))

    def isEmpty(self) -> bool:
        return False


def system_language() -> str:
    return "ja" if next(iter(QLocale.system().uiLanguages()), "").startswith("ja") else "en"


def current_language() -> str:
    return "ja" if _installed else "en"


def japanese_font() -> str | None:
    """The family name of the preferred Japanese font on this computer, or None if there is none."""
    families = QFontDatabase.families(QFontDatabase.WritingSystem.Japanese)
    return next((name for name in _JAPANESE_FONTS if name in families), next(iter(families), None))


def use_language(code: str) -> None:
    if code != current_language():
        _install_translators(code)
    language.use_translator((lambda text: QCoreApplication.translate(_CONTEXT, text)) if _installed else str)


def _install_translators(code: str) -> None:
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    if code == "ja":
        standard = QTranslator()
        standard.load("qtbase_ja", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
        _installed.extend([standard, _Catalogue()])
        for translator in _installed:
            QCoreApplication.installTranslator(translator)


@contextmanager
def using_language(code: str) -> Iterator[None]:
    """Use the language `code`, "en" or "ja", inside the block."""
    if code not in ("en", "ja"):
        raise not_a_choice("language", code, ("en", "ja"))
    before = current_language()
    use_language(code)
    try:
        yield
    finally:
        use_language(before)
