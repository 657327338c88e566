"""A zip of JSON and `.npy` arrays. Nothing is ever pickled."""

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
# Computed fractions hardly compress, and trying takes seconds.
_COMPRESS_UP_TO = 1_000_000
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, AttributeError, RuntimeError)


class Archive:
    """Arrays are named by content, so a motion that several results remember is stored once."""

    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self.zipped = zipped
        self._arrays: dict[str, NDArray[Any]] = {}

    def store(self, array: NDArray[Any]) -> str:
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
            # Over the bytes that are there, so that a header cannot ask for more memory than the file holds.
            values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
            self._arrays[name] = values.reshape(shape, order="F" if fortran else "C")
        return self._arrays[name]

    def dumped(self, value: Value, **options: Any) -> dict[str, Any]:
        return value.model_dump(mode="json", context=self, **options)

    def validated[V: Value](self, kind: type[V], fields: Any) -> V:
        with explained(fields):
            return kind.model_validate(fields, context=self)

    def write_json(self, name: str, content: Any) -> None:
        self.zipped.writestr(name, json.dumps(content))

    def read_json(self, name: str) -> Any:
        return json.loads(self.zipped.read(name))

    def write_arrays(self) -> Iterator[float]:
        """Yields the share done. They come last, because pydantic would wrap a full disk's error in one of its own."""
        size = sum(entry.file_size for entry in self.zipped.infolist())
        # A file that could not be opened again must not replace one that can.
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
        """Changes with the content, and not with the file's date, which copying and syncing disturb."""
        listed = sorted((entry.filename, entry.CRC) for entry in self.zipped.infolist())
        return hashlib.sha256(repr(listed).encode()).hexdigest()


@contextmanager
def writing(stream: BinaryIO) -> Iterator[Archive]:
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as zipped:
        archive = Archive(zipped)
        yield archive
        deque(archive.write_arrays(), maxlen=0)


@contextmanager
def opening(path: FilePath, *, salvaging: bool = False) -> Iterator[Archive]:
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
    return {"format": version, "written_by": __version__}


def check_format(index: dict[str, Any], known: int) -> None:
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
