"""The preferences that are remembered between launches, in settings.ini in the user's data folder."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from yure_app.home import data_folder


def store() -> QSettings:
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)


def text(key: str, default: str = "") -> str:
    return str(store().value(key, default) or default)


def remember(key: str, value: object) -> None:
    store().setValue(key, value)


def folder() -> str:
    """The folder in which file dialogs open: the last one used if it still exists, or else Documents."""
    places = text("folder"), QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next((place for place in places if place and Path(place).is_dir()), str(Path.home()))


def recent_files() -> list[str]:
    return text("recent").splitlines()


def note_recent(path: Path) -> None:
    remember("recent", "\n".join(list(dict.fromkeys([str(path.absolute()), *recent_files()]))[:10]))
