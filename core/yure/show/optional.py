"""Importing optional libraries, such as matplotlib and pandas, which scripts may use but Yure does not require."""

import importlib
from typing import Any


def optional(module: str) -> Any:
    """Import a module. If it is missing, the error says how to install it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}", name=package) from error
