"""What the window and the command line both look up, without Qt."""

import functools
import os
import tomllib
from importlib import resources
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    return Path(os.environ.get("YURE_DATA") or platformdirs.user_data_dir("yure", appauthor=False))


@functools.cache
def catalogue() -> dict[str, str]:
    return tomllib.loads((resources.files("yure_resources") / "ja.toml").read_text(encoding="utf-8"))
