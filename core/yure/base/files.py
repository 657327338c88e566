"""Reading files and decoding their text. All of Yure's input is decoded here."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from yure.base import windows_files
from yure.base.messages import InputError, Message, message

type FilePath = str | os.PathLike[str]

# A record's header is expected to end within this many bytes.
_HEADER_BYTES = 50_000
# UTF-32's little-endian mark begins with UTF-16's, so UTF-32 must be tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def reading(path: FilePath) -> Iterator[None]:
    """Name the file in any `InputError` raised inside, and explain a failure to open it."""
    try:
        yield
    except InputError as error:
        raise error.at(file=path) from None
    except FileNotFoundError:
        raise InputError("file.missing", "there is no such file").at(file=path) from None
    except OSError as error:
        raise InputError("file.unreadable", "cannot be read: {reason}", reason=reason_for(error)).at(
            file=path
        ) from None


def reason_for(error: OSError) -> Message | str:
    """Why a file could not be opened, in words for the user.

    Windows gives the same error for a file that another program has open and for a file that the user has no right to.
    The two cases need different remedies, so they are told apart here.
    """
    path = error.filename2 or error.filename
    if isinstance(error, PermissionError) and path and sys.platform == "win32" and windows_files.is_held(Path(path)):
        return message("file.in-use", "it is open in another program, such as Excel. Close it there and try again")
    if isinstance(error, PermissionError):
        return message("file.denied", "permission denied; the file or its folder is read-only, or not yours to use")
    return error.strerror or str(error)


def read_bytes(path: FilePath, limit: int) -> bytes:
    """The content of a file. A file of more than `limit` bytes is refused."""
    size = Path(path).stat().st_size
    if size > limit:
        raise InputError(
            "file.large", "is {size:,.0f} MB; the limit is {limit:,.0f} MB", size=size / 1e6, limit=limit / 1e6
        )
    return Path(path).read_bytes()


def decode(data: bytes) -> str:
    """Decode a file in any encoding that editors and spreadsheets save in. Every line end becomes `\\n`."""
    text = _decoded(data).lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("file.binary", "is not a text file")
    return _with_unix_line_ends(text)


def _decoded(data: bytes) -> str:
    # A long record is usually ASCII below its header. That part is handled separately, because decoding ASCII and
    # removing its carriage returns is many times quicker.
    cut = data.find(b"\n", _HEADER_BYTES) + 1
    if cut and b"\0" not in data and (body := data[cut:]).isascii():
        if body.count(b"\r") == body.count(b"\r\n"):
            body = body.translate(None, b"\r")
        return _with_unix_line_ends(_decode_guessing_encoding(data[:cut])) + body.decode("ascii")
    return _decode_guessing_encoding(data)


def _with_unix_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode_guessing_encoding(data: bytes) -> str:
    """Decode by the byte-order mark, if there is one.

    Without a mark, text with many zero bytes at alternate positions is taken as UTF-16. Other text is tried as UTF-8,
    Shift_JIS and EUC-JP in turn, and last as Windows-1252.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 40 and min(even, odd) < max(even, odd) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace")
    for encoding in ("utf-8", "cp932", "euc-jp"):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            # Accented Western letters can be valid Shift_JIS, but they then decode to private-use characters.
            if encoding == "utf-8" or not any("\ue000" <= character <= "\uf8ff" for character in text[:5000]):
                return text
    return data.decode("cp1252", errors="replace")
