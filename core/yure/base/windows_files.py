"""Two Windows file operations that Python lacks: detecting an open file, and replacing a file with its rights kept."""

import ctypes
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

_READ_AND_WRITE, _OPEN_EXISTING, _SHARING_VIOLATION = 0xC0000000, 3, 32
_IGNORE_MERGE_ERRORS = 0x2
# An untyped alias for the type checker, because `WinDLL`, `WinError` and `get_last_error` exist only on Windows.
_ctypes: Any = ctypes


def _kernel() -> Any:
    return _ctypes.WinDLL("kernel32", use_last_error=True)


def _last_error(path: Path) -> Any:
    error = _ctypes.WinError(_ctypes.get_last_error())
    error.filename = str(path)
    return error


def is_held(path: Path) -> bool:
    """Whether another program has the file open. Python's `open` cannot tell this from a lack of access rights."""
    kernel = _kernel()
    kernel.CreateFileW.restype = ctypes.c_ssize_t
    handle = kernel.CreateFileW(str(path), ctypes.c_uint32(_READ_AND_WRITE), 0, None, _OPEN_EXISTING, 0, None)
    if handle == -1:
        return bool(_last_error(path).winerror == _SHARING_VIOLATION)
    kernel.CloseHandle(ctypes.c_ssize_t(handle))
    return False


def replace_keeping_rights(new: Path, target: Path) -> None:
    """Replace `target` by `new`, keeping the target's access rights. `os.replace` would give it the folder's rights."""
    # ReplaceFile can fail halfway. With a backup named, the old file then still exists under that name.
    backup = new.with_suffix(".old")
    if _kernel().ReplaceFileW(str(target), str(new), str(backup), _IGNORE_MERGE_ERRORS, None, None):
        with suppress(OSError):
            backup.unlink()
        return
    error = _last_error(target)
    if not os.path.lexists(target) and backup.exists():
        backup.rename(target)
    raise error
