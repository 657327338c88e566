"""Making a PDF's kanji searchable.

A font draws the kanji 山 and the radical ⼭ with the same glyph. Qt maps each glyph back to the lowest character code
that uses it, which is the radical's, so a search for the kanji fails. In the same way Qt maps a space to a tab. This
module corrects the PDF's tables from glyphs to characters.
"""

import re

from PySide6.QtGui import QFont, QRawFont

_RADICALS, _KANJI = range(0x2E80, 0x2FE0), range(0x4E00, 0xA000)
_RANGES = re.compile(rb"(\d+) beginbfrange\n(.*?)endbfrange\n", re.DOTALL)
_RANGE = re.compile(rb"<(\w{4})> <(\w{4})> (?:<(\w{4})>|\[([^\]]*)\])")
_OBJECT = re.compile(rb"\d+ 0 obj\n<< /Length \d+ ?>>\nstream\n(/CIDInit .*?)\n?endstream\nendobj\n", re.DOTALL)
# The PDF format allows at most this many entries in one block of a character table.
_ENTRIES_A_BLOCK = 100


def _kanji_of_radicals(family: str) -> dict[int, int]:
    """Map each radical's character code to that of the kanji which has the same glyph in this font."""
    font = QRawFont.fromFont(QFont(family))

    def glyphs(codes: range) -> list[tuple[int, int]]:
        return list(zip(font.glyphIndexesForString("".join(map(chr, codes))), codes, strict=True))

    kanji = dict(reversed(glyphs(_KANJI)))
    return {radical: kanji[glyph] for glyph, radical in glyphs(_RADICALS) if glyph and glyph in kanji}


def _corrected_table(table: bytes, kanji: dict[int, int]) -> bytes:
    """Rewrite one font's table from glyphs to characters, replacing each character code that is a key of `kanji`."""
    characters: dict[int, int] = {}
    for first, last, start, listed in _RANGE.findall(b"".join(body for _, body in _RANGES.findall(table))):
        glyphs = range(int(first, 16), int(last, 16) + 1)
        codes = (
            [int(start, 16) + step for step in range(len(glyphs))]
            if start
            else [int(each, 16) for each in re.findall(rb"\w{4}", listed)]
        )
        characters |= zip(glyphs, codes, strict=False)
    lines = [b"<%04X> <%04X>\n" % (glyph, kanji.get(code, code)) for glyph, code in characters.items()]
    blocks = [lines[start : start + _ENTRIES_A_BLOCK] for start in range(0, len(lines), _ENTRIES_A_BLOCK)]
    body = b"".join(b"%d beginbfchar\n%bendbfchar\n" % (len(block), b"".join(block)) for block in blocks)
    return _RANGES.sub(b"", table).replace(b"endcmap", body + b"endcmap")


def searchable(pdf: bytes, family: str | None) -> bytes:
    """The PDF with each font's character table corrected. The new tables are appended as an incremental update."""
    ending = re.search(rb"trailer\s*<<(.*)>>\s*startxref\s*(\d+)\s*%%EOF\s*$", pdf[-2000:], re.DOTALL)
    if ending is None:
        return pdf
    kanji = {ord("\t"): ord(" "), ord("\u2027"): ord("・")} | (_kanji_of_radicals(family) if family else {})
    updated, index = bytearray(pdf), b"0 1\n0000000000 65535 f \n"
    for found in _OBJECT.finditer(pdf):
        number, table = int(found[0].split()[0]), _corrected_table(found[1], kanji)
        index += b"%d 1\n%010d 00000 n \n" % (number, len(updated))
        updated += b"%d 0 obj\n<< /Length %d >>\nstream\n%b\nendstream\nendobj\n" % (number, len(table), table)
    trailer = b"xref\n%btrailer\n<<%b/Prev %b >>\nstartxref\n%d\n%%%%EOF\n" % (
        index,
        ending[1],
        ending[2],
        len(updated),
    )
    return bytes(updated + trailer)
