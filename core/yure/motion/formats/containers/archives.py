"""The files in a zip, tar or gzip archive. They are read in memory, and nothing is written."""

import gzip
import io
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath
from typing import IO

from yure.base import limits
from yure.base.messages import InputError

_MOST_FILES = 5000
# The deepest nesting of archives that is unpacked. NIED delivers a tar that holds one tar.gz for each station.
_DEEPEST = 3
_UTF8_NAMES = 0x800


def is_archive(data: bytes) -> bool:
    """Whether the data are a zip, tar or gzip archive. An xlsx workbook is a zip file too, but does not count."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(io.BytesIO(data)) as zipped:
            return "[Content_Types].xml" not in zipped.namelist()
        return b"xl/workbook" not in data[-200_000:] and b"[Content_Types].xml" not in data[:200]
    return data.startswith(b"\x1f\x8b") or data[257:262] == b"ustar"


def members(name: str, data: bytes) -> list[tuple[str, bytes]]:
    """Each file's path in the archive and its content. Together they may not exceed the size limit of one record."""
    try:
        return sorted(_Unpacker().unpacked(name, data, 1))
    except (zipfile.BadZipFile, tarfile.TarError, zlib.error, OSError, EOFError, ValueError, RuntimeError) as error:
        raise InputError(
            "file.archive", "is a damaged or password-protected archive ({reason})", reason=str(error)[:100]
        ) from None


class _Unpacker:
    def __init__(self) -> None:
        self._bytes = self._files = 0

    def unpacked(self, name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        for inner, stream in _streams(name, data):
            self._files += 1
            content = stream.read(limits.RECORD_BYTES - self._bytes + 1)
            is_nested = depth <= _DEEPEST and is_archive(content)
            self._bytes += len(content) * (not is_nested)
            if max(self._bytes, len(content)) > limits.RECORD_BYTES or self._files > _MOST_FILES:
                raise _too_large()
            if any(
                part.startswith((".", "__MACOSX")) and part not in (".", "..") for part in PurePosixPath(inner).parts
            ):
                continue
            yield from self.unpacked(inner, content, depth + 1) if is_nested else [(inner, content)]


def _too_large() -> InputError:
    return InputError(
        "file.archive-large",
        "unpacks to more than {limit:,.0f} MB or {files:,} files; unpack the records that you need",
        limit=limits.RECORD_BYTES / 1e6,
        files=_MOST_FILES,
    )


def _streams(name: str, data: bytes) -> Iterator[tuple[str, IO[bytes]]]:
    if data.startswith(b"\x1f\x8b"):
        yield PurePosixPath(name).stem, gzip.GzipFile(fileobj=io.BytesIO(data))  # type: ignore[misc]
    elif data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            if sum(entry.file_size for entry in zipped.infolist()) > limits.RECORD_BYTES:
                raise _too_large()
            yield from ((_name(entry), zipped.open(entry)) for entry in zipped.infolist() if not entry.is_dir())
    else:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
            yield from ((entry.name, stream) for entry in tar if entry.isfile() and (stream := tar.extractfile(entry)))


def _name(entry: zipfile.ZipInfo) -> str:
    """The path of a zip entry, decoded from its stored bytes.

    Japanese Windows writes names in Shift_JIS without saying so. `entry.filename` cannot be used: on Windows `zipfile`
    turns every byte 0x5C into a slash, though that byte is also half of 能, 十 and 表.
    """
    for encoding in () if entry.flag_bits & _UTF8_NAMES else ("utf-8", "cp932"):
        with suppress(UnicodeError):
            return entry.orig_filename.encode("cp437").decode(encoding).replace("\\", "/")
    return entry.orig_filename.replace("\\", "/")
