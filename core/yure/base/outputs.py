"""The one place where files are written: whole or not at all, and never over a file of another kind."""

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

# A kind is named by its usual ending. These are the others that it goes by.
_ALIASES = {".txt": ".csv", ".dat": ".csv", ".yure-motion": ".yure"}
_MARKS = {
    ".pdf": rb"%PDF",
    ".png": rb"\x89PNG",
    ".gif": rb"GIF8",
    ".csv": rb"time \(s\),X ",
    ".at2": rb"(?s:.*)TIME (SERIES|HISTORY) IN UNITS OF",
    ".toml": rb"(?s:.*)\bformat *= *\d+\s(?s:.*)\bkind *=",
}
_SIGNS = {
    "motion": rb"\Atime \(s\),X \(m/s2\)|\AWritten by Yure|>Yure motion<",
    "result": rb",Yure \d\S*\r\n\Z|>Yure result<",
    "model": rb"(?m)^format *= *\d",
}
# Where a lock cannot tell, a partial file that has lain this long has no writer.
_ABANDONED_SECONDS = 60 if sys.platform == "win32" else 3600
_LONGEST_NAME = 255
# The waits between tries, in s. On Windows a virus scanner, the indexer or a sync client can hold a file for a moment.
_WAITS = 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8
# A file with one of these endings must hold what the ending says.
_TELLING = {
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


def _patiently(attempt: Callable[[], object]) -> None:
    for seconds in _WAITS if sys.platform == "win32" else ():
        try:
            attempt()
            return
        except OSError:
            time.sleep(seconds)
    attempt()


def _kind_of(path: Path) -> str:
    """By its content if that tells, and otherwise by its name."""
    with path.open("rb") as stream:
        head = stream.read(2000)
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        if head.startswith(b"PK"):
            with zipfile.ZipFile(path) as archive:
                names = archive.namelist()
            return ".yure" if "index.json" in names else ".xlsx" if "xl/workbook.xml" in names else ".zip"
    ending = path.suffix.lower()
    return next((kind for kind, mark in _MARKS.items() if re.match(mark, head)), _ALIASES.get(ending, ending))


def _check_target(target: Path, kind: str) -> None:
    # Windows would only say that there is no such file yet.
    if len(target.name) > _LONGEST_NAME:
        raise OSError(errno.ENAMETOOLONG, os.strerror(errno.ENAMETOOLONG))
    if os.path.lexists(target):
        _check_existing(target, kind)
    if (ending := target.suffix.lower()) in _TELLING - {kind}:
        raise InputError(
            "file.ending", "would not be a {ending} file; end its name in {kind}", ending=ending, kind=kind
        )


def _check_existing(target: Path, kind: str) -> None:
    status = target.stat()
    if stat.S_ISDIR(status.st_mode):
        raise InputError("file.folder", "is a folder; name a file")
    if stat.S_ISREG(status.st_mode):
        # Only opening it shows a lock, such as Excel's, or the rights that a file server grants.
        _patiently(lambda: target.open("r+b").close())
    if not stat.S_ISREG(status.st_mode) or (status.st_size and _kind_of(target) != kind):
        raise InputError("file.other-kind", "is a file of another kind; write to another")


@contextmanager
def writing_to(path: FilePath) -> Iterator[Path]:
    """Yields the real path. A failure inside becomes an `InputError` that names the file and the cause."""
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
def _partial(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new file beside `target`, locked for as long as it is open."""
    while True:
        # Short and unrelated to the target's name, which may already be as long as Windows allows.
        partial = target.with_name(f".yure-{secrets.token_hex(4)}.part")
        try:
            with partial.open("xb") as stream:
                if sys.platform != "win32":
                    with suppress(OSError):
                        fcntl.flock(stream, fcntl.LOCK_EX)
                # Another program may have cleared it away before it was locked.
                if partial.exists():
                    yield partial, stream
                    return
        finally:
            with suppress(OSError):
                partial.unlink()


def _is_abandoned(partial: Path, stream: BinaryIO) -> bool:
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
    """The partial files of writers that were killed."""
    with suppress(OSError):
        for partial in folder.glob(f".yure-{'[0-9a-f]' * 8}.part"):
            with suppress(OSError), partial.open("r+b") as stream:
                if _is_abandoned(partial, stream):
                    _close_on_windows(stream)
                    partial.unlink()


def _close_on_windows(stream: BinaryIO) -> None:
    """It neither renames nor removes an open file. Elsewhere the lock must outlast that."""
    if sys.platform == "win32":
        stream.close()


def same_file(first: FilePath, second: FilePath) -> bool:
    with suppress(OSError, ValueError):
        return Path(first).samefile(second)
    return False


def check_output(path: FilePath, kind: str, inputs: Iterable[FilePath] = ()) -> None:
    """Before long work: could its result be written here? `kind` is as for `replacing`."""
    with writing_to(path) as target:
        if any(same_file(target, each) for each in inputs):
            raise InputError("cli.overwrite", "is one of the input files; write to another")
        _check_target(target, kind)
        with _partial(target):
            pass


def check_own(path: FilePath, content: str) -> None:
    """Where nobody is asked first, an ending says too little: a `content` replaces only one that Yure wrote."""
    with writing_to(path) as target:
        if target.is_file() and target.stat().st_size and not re.search(_SIGNS[content], _signature(target)):
            raise InputError("file.other-kind", "is a file of another kind; write to another")


def _signature(path: Path) -> bytes:
    """A workbook's properties, or a text's start and end."""
    with suppress(zipfile.BadZipFile, KeyError, ValueError, RuntimeError, zlib.error), zipfile.ZipFile(path) as book:
        return book.open("docProps/core.xml").read(5000)
    with path.open("rb") as stream:
        head = stream.read(2000)
        stream.seek(max(path.stat().st_size - 200, 0))
        return head + stream.read()


@contextmanager
def replacing(path: FilePath, kind: str) -> Iterator[BinaryIO]:
    """Write beside `path` and rename at the end. `kind` is the usual ending of what is written, in small letters."""
    with writing_to(path) as target:
        _check_target(target, kind)
        clear_abandoned(target.parent)
        with _partial(target) as (partial, stream):
            yield stream
            _flush_to_the_drive(stream)
            with suppress(OSError):
                shutil.copymode(target, partial)
            _close_on_windows(stream)
            _patiently(lambda: _put_in_place(partial, target))


def _flush_to_the_drive(stream: BinaryIO) -> None:
    stream.flush()
    os.fsync(stream.fileno())
    if sys.platform == "darwin":
        # There fsync leaves the data in the drive's own cache. Some network drives do not offer this.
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
            # Not every file system can do that, and a plain renaming then serves.
            pass
    partial.replace(target)


def write_text(path: FilePath, kind: str, text: str, encoding: str = "utf-8") -> None:
    with replacing(path, kind) as stream:
        stream.write(text.encode(encoding, errors="replace"))


def unused_beside(path: FilePath) -> Path:
    """`a (2).yure` for `a.yure`."""
    path = Path(path)
    # Short enough for any file system, in kanji too.
    stem = re.sub(r" \(\d+\)$", "", path.stem).encode(errors="replace")[:230].decode(errors="ignore")
    names = (path.with_name(f"{stem} ({number}){path.suffix}") for number in range(2, 100_000))
    return next(name for name in names if not os.path.lexists(name))
