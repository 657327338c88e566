"""A value saved as a zip of versioned JSON and `.npy` arrays. Nothing is ever pickled."""

import hashlib
import io
import json
import math
import zipfile
import zlib
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from yure import limits
from yure.files import FilePath, reading, replacing
from yure.messages import InputError
from yure.values import Value, explained
from yure.version import __version__

FORMAT = 1
_INDEX = "index.json"
_LARGEST_INDEX = 500_000_000
# Computed numbers hardly compress, and trying takes seconds.
_COMPRESS_UP_TO = 1_000_000

V = TypeVar("V", bound=Value)


class _Arrays:
    """Named by content, so a motion that several results remember is stored once."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.named: dict[str, NDArray[Any]] = {}

    def store(self, array: NDArray[Any]) -> str:
        array = np.asarray(array, order="C")
        digest = hashlib.sha256(f"{array.dtype}{array.shape}".encode())
        digest.update(array.data)
        name = f"arrays/{digest.hexdigest()[:24]}.npy"
        self.named[name] = array
        return name

    def write(self) -> None:
        for name, array in self.named.items():
            entry = zipfile.ZipInfo(name)
            entry.compress_type = zipfile.ZIP_DEFLATED if array.nbytes <= _COMPRESS_UP_TO else zipfile.ZIP_STORED
            with self.archive.open(entry, "w", force_zip64=True) as stream:
                np.save(stream, array, allow_pickle=False)

    def load(self, name: str) -> NDArray[Any]:
        if name not in self.named:
            data = self.archive.read(name)
            stream = io.BytesIO(data)
            np.lib.format.read_magic(stream)
            shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            # Over the bytes that are there, so that a header cannot ask for more memory than the file holds.
            values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
            self.named[name] = values.reshape(shape, order="F" if fortran else "C")
        return self.named[name]


def save(value: Value, content: str, path: FilePath) -> None:
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        arrays = _Arrays(archive)
        fields = value.model_dump(mode="json", context=arrays)
        # Written afterwards, because pydantic would wrap a full disk's error in one of its own.
        arrays.write()
        archive.writestr(_INDEX, json.dumps({"format": FORMAT, "written_by": __version__, content: fields}))
        # A file that could not be opened again must not replace one that can.
        _check_size(archive)


def load(kind: type[V], content: str, path: FilePath) -> V:
    with reading(path):
        try:
            with zipfile.ZipFile(path) as archive:
                _check_size(archive)
                index = json.loads(archive.read(_INDEX))
                if index["format"] > FORMAT:
                    raise _newer(index)
                try:
                    with explained(index[content]):
                        return kind.model_validate(index[content], context=_Arrays(archive))
                except InputError as error:
                    raise _damaged(str(error)) from None
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, RuntimeError) as error:
            raise _damaged(str(error)) from None


def _check_size(archive: zipfile.ZipFile) -> None:
    size = sum(entry.file_size for entry in archive.infolist())
    if size > limits.PROJECT_BYTES or archive.getinfo(_INDEX).file_size > _LARGEST_INDEX:
        raise InputError(
            "project.large",
            "unpacks to {size:.1f} GB; the limit is {limit:.0f} GB",
            size=size / 1e9,
            limit=limits.PROJECT_BYTES / 1e9,
        )


def _newer(index: dict[str, Any]) -> InputError:
    return InputError(
        "project.newer",
        "was saved by a newer Yure ({version}, format {found}); this one reads formats up to {known}",
        version=str(index.get("written_by")),
        found=index["format"],
        known=FORMAT,
    )


def _damaged(reason: str) -> InputError:
    return InputError("project.damaged", "is damaged or is not a Yure project ({reason})", reason=reason)
