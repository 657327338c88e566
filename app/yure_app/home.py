"""The user's data folder and the Japanese catalogue. The window and the command line share them, so no Qt is used."""

import functools
import os
import tomllib
from importlib import resources
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """The folder for the user's settings, library, logs and autosaves. The variable YURE_DATA overrides it."""
    return Path(os.environ.get("YURE_DATA") or platformdirs.user_data_dir("yure", appauthor=False))


@functools.cache
def catalogue() -> dict[str, str]:
    """The Japanese translation of each English text."""
    return tomllib.loads((resources.files("yure_resources") / "ja.toml").read_text(encoding="utf-8"))
