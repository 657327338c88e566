"""Writing files safely. All of Yure's exports and saved documents are written here.

A file is written whole or not at all: the content goes to a partial file beside it, which is renamed at the end. A file
never replaces one of another kind. A file's kind is named by its usual extension, such as ".csv".
"""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from yure.base import windows_files
from yure.base.files import FilePath, reason_for
from yure.base.messages import InputError

if sys.platform != "win32":
    import fcntl

# Other extensions that a kind of file may have, each mapped to the kind's usual extension.
_ALIASES = {".txt": ".csv", ".dat": ".csv", ".yure-motion": ".yure"}
# For each kind of file, a pattern that recognises it from its first bytes.
_KIND_PATTERNS = {
    ".pdf": rb"%PDF",
    ".png": rb"\x89PNG",
    ".gif": rb"GIF8",
    ".csv": rb"time \(s\),X ",
    ".at2": rb"(?s:.*)TIME (SERIES|HISTORY) IN UNITS OF",
    ".toml": rb"(?s:.*)\bformat *= *\d+\s(?s:.*)\bkind *=",
}
# For each sort of content, a pattern that is found in the `_signature` of a file that Yure wrote.
_WRITTEN_BY_YURE = {
    "motion": rb"\Atime \(s\),X \(m/s2\)|\AWritten by Yure|>Yure motion<",
    "result": rb",Yure \d\S*\r\n\Z|>Yure result<",
    "model": rb"(?m)^format *= *\d",
}
# Where file locks are not available, a partial file that has not changed for this long counts as abandoned.
_ABANDONED_SECONDS = 60 if sys.platform == "win32" else 3600
_LONGEST_NAME = 255
# The delays between attempts, in s. On Windows a virus scanner, the indexer or a sync client can hold a file briefly.
_RETRY_DELAYS = 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8
# Other programs trust these extensions, so Yure refuses to write a different kind of file under one of them.
_RESERVED_EXTENSIONS = {
    ".csv",
    ".doc",
    ".docx",
    ".gif",
    ".html",
    ".jpg",
    ".json",
    ".pdf",
    ".png",
    ".pptx",
    ".svg",
    ".toml",
    ".xls",
    ".xlsx",
}


def _with_retries(attempt: Callable[[], object]) -> None:
    """Call `attempt`. On Windows, try again after each of `_RETRY_DELAYS` for as long as it raises `OSError`."""
    for seconds in _RETRY_DELAYS if sys.platform == "win32" else ():
        try:
            attempt()
            return
        except OSError:
            time.sleep(seconds)
    attempt()


def _kind_of(path: Path) -> str:
    """The kind of an existing file: from its content if that is recognised, and otherwise from its extension."""
    with path.open("rb") as stream:
        head = stream.read(2000)
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        if head.startswith(b"PK"):
            with zipfile.ZipFile(path) as archive:
                names = archive.namelist()
            return ".yure" if "index.json" in names else ".xlsx" if "xl/workbook.xml" in names else ".zip"
    ending = path.suffix.lower()
    return next((kind for kind, mark in _KIND_PATTERNS.items() if re.match(mark, head)), _ALIASES.get(ending, ending))


def _check_target(target: Path, kind: str) -> None:
    """Refuse a target whose name, or whose present content, does not suit a file of this kind."""
    # Check the length here, because Windows reports too long a name only as a file that does not exist.
    if len(target.name) > _LONGEST_NAME:
        raise OSError(errno.ENAMETOOLONG, os.strerror(errno.ENAMETOOLONG))
    if os.path.lexists(target):
        _check_existing(target, kind)
    if (ending := target.suffix.lower()) in _RESERVED_EXTENSIONS - {kind}:
        raise InputError(
            "file.ending", "would not be a {ending} file; end its name in {kind}", ending=ending, kind=kind
        )


def _check_existing(target: Path, kind: str) -> None:
    status = target.stat()
    if stat.S_ISDIR(status.st_mode):
        raise InputError("file.folder", "is a folder; name a file")
    if stat.S_ISREG(status.st_mode):
        # Opening the file is the only way to detect a lock, such as Excel's, or a file server's access rights.
        _with_retries(lambda: target.open("r+b").close())
    if not stat.S_ISREG(status.st_mode) or (status.st_size and _kind_of(target) != kind):
        raise InputError("file.other-kind", "is a file of another kind; write to another")


@contextmanager
def writing_to(path: FilePath) -> Iterator[Path]:
    """Yield `path` with its links resolved. An `OSError` inside becomes an `InputError` that names the file."""
    try:
        if str(path).endswith(("/", os.sep)):
            raise InputError("file.folder", "is a folder; name a file")
        yield Path(os.path.realpath(path))
    except InputError as error:
        raise error.at(file=path) from None
    except OSError as error:
        reason = reason_for(error)
        raise InputError("file.unwritable", "cannot be written: {reason}", reason=reason).at(file=path) from None


@contextmanager
def _partial_file(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """Create a temporary file beside `target`, and yield its path and stream.

    The file is locked for as long as it is open. It is removed at the end, unless it has been renamed.
    """
    while True:
        # Use a short name that is unrelated to the target's, which may already be as long as Windows allows.
        partial = target.with_name(f".yure-{secrets.token_hex(4)}.part")
        try:
            with partial.open("xb") as stream:
                if sys.platform != "win32":
                    with suppress(OSError):
                        fcntl.flock(stream, fcntl.LOCK_EX)
                # Another process's `clear_abandoned` may have removed the file before it was locked.
                if partial.exists():
                    yield partial, stream
                    return
        finally:
            with suppress(OSError):
                partial.unlink()


def _is_abandoned(partial: Path, stream: BinaryIO) -> bool:
    """Whether no process is writing this partial file any more, judged by its lock or else by its age."""
    if sys.platform != "win32":
        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        except BlockingIOError:
            return False
        except OSError:
            pass
    return time.time() - partial.stat().st_mtime > _ABANDONED_SECONDS


def clear_abandoned(folder: Path) -> None:
    """Remove the partial files that were left in `folder` by processes that were killed while writing."""
    with suppress(OSError):
        for partial in folder.glob(f".yure-{'[0-9a-f]' * 8}.part"):
            with suppress(OSError), partial.open("r+b") as stream:
                if _is_abandoned(partial, stream):
                    _close_on_windows(stream)
                    partial.unlink()


def _close_on_windows(stream: BinaryIO) -> None:
    """Close the stream on Windows, which can neither rename nor remove an open file.

    On other systems the stream stays open, because its lock must be held until the file is renamed or removed.
    """
    if sys.platform == "win32":
        stream.close()


def same_file(first: FilePath, second: FilePath) -> bool:
    with suppress(OSError, ValueError):
        return Path(first).samefile(second)
    return False


def check_output(path: FilePath, kind: str, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse now if `path` could not be written, so that the user does not find out after a long analysis.

    `kind` is the usual extension of what will be written, in lower case. `path` must not be one of the `inputs`.
    """
    with writing_to(path) as target:
        if any(same_file(target, each) for each in inputs):
            raise InputError("cli.overwrite", "is one of the input files; write to another")
        _check_target(target, kind)
        with _partial_file(target):
            pass


def check_written_by_yure(path: FilePath, content: str) -> None:
    """Refuse to replace an existing file, unless Yure wrote it with the same sort of content.

    `content` is "motion", "result" or "model". Scripts and commands overwrite without asking, and the extension alone
    cannot tell an earlier export from the user's own spreadsheet.
    """
    with writing_to(path) as target:
        if target.is_file() and target.stat().st_size and not re.search(_WRITTEN_BY_YURE[content], _signature(target)):
            raise InputError("file.other-kind", "is a file of another kind; write to another")


def _signature(path: Path) -> bytes:
    """The bytes that show who wrote a file: a workbook's properties, or the start and end of a text file."""
    with suppress(zipfile.BadZipFile, KeyError, ValueError, RuntimeError, zlib.error), zipfile.ZipFile(path) as book:
        return book.open("docProps/core.xml").read(5000)
    with path.open("rb") as stream:
        head = stream.read(2000)
        stream.seek(max(path.stat().st_size - 200, 0))
        return head + stream.read()


@contextmanager
def replacing(path: FilePath, kind: str) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces `path` when the block ends without an error.

    The stream is a partial file beside `path`. `kind` is the usual extension of what is written, in lower case.
    """
    with writing_to(path) as target:
        _check_target(target, kind)
        clear_abandoned(target.parent)
        with _partial_file(target) as (partial, stream):
            yield stream
            _flush_to_the_drive(stream)
            with suppress(OSError):
                shutil.copymode(target, partial)
            _close_on_windows(stream)
            _with_retries(lambda: _put_in_place(partial, target))


def _flush_to_the_drive(stream: BinaryIO) -> None:
    stream.flush()
    os.fsync(stream.fileno())
    if sys.platform == "darwin":
        # On macOS fsync leaves the data in the drive's own cache. Some network drives do not offer F_FULLFSYNC.
        with suppress(OSError):
            fcntl.fcntl(stream, fcntl.F_FULLFSYNC)


def _put_in_place(partial: Path, target: Path) -> None:
    if sys.platform == "win32" and target.exists():
        try:
            windows_files.replace_keeping_rights(partial, target)
            return
        except PermissionError:
            raise
        except OSError:
            # Not every file system supports ReplaceFile. Fall back on a plain rename.
            pass
    partial.replace(target)


def write_text(path: FilePath, kind: str, text: str, encoding: str = "utf-8") -> None:
    with replacing(path, kind) as stream:
        stream.write(text.encode(encoding, errors="replace"))


def unused_beside(path: FilePath) -> Path:
    """An unused name in the same folder, such as `a (2).yure` for `a.yure`."""
    path = Path(path)
    # Limit the stem in bytes, so that the name fits any file system even if it is in kanji.
    stem = re.sub(r" \(\d+\)$", "", path.stem).encode(errors="replace")[:230].decode(errors="ignore")
    names = (path.with_name(f"{stem} ({number}){path.suffix}") for number in range(2, 100_000))
    return next(name for name in names if not os.path.lexists(name))
