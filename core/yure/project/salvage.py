"""Recovering the entries of a zip whose directory is damaged or cut off.

The directory lies at the end of the file. Each entry also begins with a header of its own, which a scan can find.
"""

import io
import struct
import zipfile
import zlib
from contextlib import suppress

from yure.base import limits

_SIGNATURE = b"PK\x03\x04"
# An entry's header: compression method, CRC-32, packed size, unpacked size, name's length, extra field's length.
_HEADER = struct.Struct("<8xH4xIIIHH")
# This value in place of a size means that the true size is in the header's extra field.
_SIZE_IN_ZIP64_FIELD = 0xFFFFFFFF


def salvaged(data: bytes) -> zipfile.ZipFile:
    """A new zip in memory, with every entry of `data` that passes its checksum."""
    packed, bytes_left, start = io.BytesIO(), limits.PROJECT_BYTES, data.find(_SIGNATURE)
    with zipfile.ZipFile(packed, "w") as recovered:
        while start >= 0:
            search_from = start + len(_SIGNATURE)
            with suppress(struct.error, zlib.error, UnicodeError):
                method, checksum, size, _, name_size, extra_size = _HEADER.unpack_from(data, start)
                name_end = start + _HEADER.size + name_size
                size = struct.unpack_from("<Q", data, name_end + 12)[0] if size == _SIZE_IN_ZIP64_FIELD else size
                content = data[name_end + extra_size : name_end + extra_size + size]
                content = (
                    zlib.decompressobj(-zlib.MAX_WBITS).decompress(content, max(bytes_left, 1)) if method else content
                )
                if zlib.crc32(content) == checksum:
                    recovered.writestr(data[start + _HEADER.size : name_end].decode("ascii"), content)
                    search_from, bytes_left = name_end + extra_size + size, bytes_left - len(content)
            start = data.find(_SIGNATURE, search_from)
    return zipfile.ZipFile(packed)
