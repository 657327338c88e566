"""A zip whose directory is damaged or cut off. Each entry still begins with a header of its own."""

import io
import struct
import zipfile
import zlib
from contextlib import suppress

from yure.base import limits

_SIGNATURE = b"PK\x03\x04"
_HEADER = struct.Struct("<8xH4xIIIHH")
_IN_EXTRA = 0xFFFFFFFF


def salvaged(data: bytes) -> zipfile.ZipFile:
    """With every entry that passes its checksum."""
    packed, room, start = io.BytesIO(), limits.PROJECT_BYTES, data.find(_SIGNATURE)
    with zipfile.ZipFile(packed, "w") as sound:
        while start >= 0:
            after = start + len(_SIGNATURE)
            with suppress(struct.error, zlib.error, UnicodeError):
                method, checksum, size, _, name_size, extra_size = _HEADER.unpack_from(data, start)
                name_end = start + _HEADER.size + name_size
                size = struct.unpack_from("<Q", data, name_end + 12)[0] if size == _IN_EXTRA else size
                content = data[name_end + extra_size : name_end + extra_size + size]
                content = zlib.decompressobj(-zlib.MAX_WBITS).decompress(content, max(room, 1)) if method else content
                if zlib.crc32(content) == checksum:
                    sound.writestr(data[start + _HEADER.size : name_end].decode("ascii"), content)
                    after, room = name_end + extra_size + size, room - len(content)
            start = data.find(_SIGNATURE, after)
    return zipfile.ZipFile(packed)
