"""What is remembered between launches."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings


def data_folder() -> Path:
    return Path(os.environ.get("YURE_DATA") or platformdirs.user_data_dir("yure", appauthor=False))


def store() -> QSettings:
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)


def text(key: str, default: str = "") -> str:
    return str(store().value(key, default) or default)


def remember(key: str, value: object) -> None:
    store().setValue(key, value)


def recent_files() -> list[str]:
    return text("recent").splitlines()


def note_recent(path: Path) -> None:
    remember("recent", "\n".join(list(dict.fromkeys([str(path.absolute()), *recent_files()]))[:10]))
