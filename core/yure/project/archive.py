"""The container of a project file: a zip of JSON and `.npy` arrays.

Nothing is pickled, so opening a file cannot run code.
"""

import hashlib
import io
import json
import math
import zipfile
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from yure.base import limits
from yure.base.files import FilePath, read_bytes, reading
from yure.base.messages import InputError
from yure.base.values import Value, explained
from yure.project.salvage import salvaged
from yure.version import __version__

INDEX = "index.json"
_LARGEST_JSON = 500_000_000
# Floating-point arrays of more bytes than this are stored uncompressed. They hardly shrink, and trying takes seconds.
_COMPRESS_UP_TO = 1_000_000
# The exceptions that reading a damaged file can raise.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, AttributeError, RuntimeError)


class Archive:
    """An open zip file, which is also the context through which pydantic stores and loads a value's arrays.

    An array is named by a hash of its content, so a motion that several results refer to is stored once.
    """

    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self.zipped = zipped
        self._arrays: dict[str, NDArray[Any]] = {}

    def store(self, array: NDArray[Any]) -> str:
        """Register an array for `write_arrays`, and return the name under which it will be stored."""
        array = np.asarray(array, order="C")
        digest = hashlib.sha256(f"{array.dtype}{array.shape}".encode())
        digest.update(array.data)
        name = f"arrays/{digest.hexdigest()[:24]}.npy"
        self._arrays[name] = array
        return name

    def load(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            data = self.zipped.read(name)
            stream = io.BytesIO(data)
            np.lib.format.read_magic(stream)
            shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            # View the bytes that were read instead of allocating an array. A damaged header then cannot ask for more
            # memory than the file holds.
            values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
            self._arrays[name] = values.reshape(shape, order="F" if fortran else "C")
        return self._arrays[name]

    def dumped(self, value: Value, **options: Any) -> dict[str, Any]:
        """The value's fields, ready for JSON, with each array replaced by its name in the archive."""
        return value.model_dump(mode="json", context=self, **options)

    def validated[V: Value](self, kind: type[V], fields: Any) -> V:
        """Build a `kind` from saved fields, loading the arrays that they name. This is the inverse of `dumped`."""
        with explained(fields):
            return kind.model_validate(fields, context=self)

    def write_json(self, name: str, content: Any) -> None:
        self.zipped.writestr(name, json.dumps(content))

    def read_json(self, name: str) -> Any:
        return json.loads(self.zipped.read(name))

    def write_arrays(self) -> Iterator[float]:
        """Write the arrays that `store` has registered. Yields the fraction done.

        They are written last and outside pydantic, which would wrap a full disk's error in an error of its own.
        """
        size = sum(entry.file_size for entry in self.zipped.infolist())
        # Refuse a file that would be too large to open again, so that it does not replace one that can be opened.
        _check_size(size + sum(array.nbytes + 128 for array in self._arrays.values()))
        for done, (name, array) in enumerate(self._arrays.items()):
            yield done / len(self._arrays)
            entry, compresses = zipfile.ZipInfo(name), array.nbytes <= _COMPRESS_UP_TO or array.dtype.kind != "f"
            entry.compress_type = zipfile.ZIP_DEFLATED if compresses else zipfile.ZIP_STORED
            with self.zipped.open(entry, "w", force_zip64=True) as stream:
                np.save(stream, array, allow_pickle=False)
        self._arrays = {}

    @property
    def stamp(self) -> str:
        """A hash of the content, for detecting changes. The file's date is no guide: copying and syncing alter it."""
        listed = sorted((entry.filename, entry.CRC) for entry in self.zipped.infolist())
        return hashlib.sha256(repr(listed).encode()).hexdigest()


@contextmanager
def writing(stream: BinaryIO) -> Iterator[Archive]:
    """Yield a new archive on `stream`. Any arrays not yet written are written when the block ends."""
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as zipped:
        archive = Archive(zipped)
        yield archive
        deque(archive.write_arrays(), maxlen=0)


@contextmanager
def opening(path: FilePath, *, salvaging: bool = False) -> Iterator[Archive]:
    """Yield the archive at `path`. An error that damage causes inside the block becomes an `InputError`.

    With `salvaging`, the zip's directory is ignored and the intact entries are found by scanning the file.
    """
    with reading(path):
        try:
            with salvaged(read_bytes(path, limits.PROJECT_BYTES)) if salvaging else zipfile.ZipFile(path) as zipped:
                entries = zipped.infolist()
                _check_size(sum(entry.file_size for entry in entries))
                if any(entry.filename.endswith(".json") and entry.file_size > _LARGEST_JSON for entry in entries):
                    raise damaged("an entry is too large")
                yield Archive(zipped)
        except DAMAGE as error:
            raise damaged(str(error)) from None


def heading(version: int) -> dict[str, Any]:
    """The first keys of an index: the version of the file format, and the release of Yure that wrote it."""
    return {"format": version, "written_by": __version__}


def check_format(index: dict[str, Any], known: int) -> None:
    """Refuse a file whose format is newer than `known`, the newest that this release reads."""
    if index["format"] > known:
        raise InputError(
            "project.newer",
            "was saved by a newer Yure ({version}, format {found}); this one reads formats up to {known}",
            version=str(index.get("written_by")),
            found=index["format"],
            known=known,
        )


def _check_size(size: int) -> None:
    if size > limits.PROJECT_BYTES:
        raise InputError(
            "project.large",
            "unpacks to {size:.1f} GB; the limit is {limit:.0f} GB",
            size=size / 1e9,
            limit=limits.PROJECT_BYTES / 1e9,
        )


def damaged(reason: str) -> InputError:
    return InputError("project.damaged", "is damaged or is not a Yure project ({reason})", reason=reason)
