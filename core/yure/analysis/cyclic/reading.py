"""Reading a file of displacements for cyclic loading, with or without measured forces."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from yure.analysis.cyclic.settings import Loop
from yure.base.files import FilePath, reading
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import parse_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.importers.spreadsheet.quantities import DEFORMATION_WORD, FORCE_WORD, plain
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.show.language import tr

# The headings of a displacement column, and of a force column.
_HEADING_PATTERNS = f"{DEFORMATION_WORD}|^[dux]$", f"{FORCE_WORD.replace('|q|p)', ')')}|^[qpfvh]$"
# A heading with one of these words is an axial or vertical quantity, and its column is not used.
_VERTICAL = "軸|鉛直|axial|vertical"
_ANGLE = "角|angle|ratio|rotation"
# The size of each length unit in m, and of each force unit in kN.
SIZES = units.LENGTH | {"in": 0.0254}, units.FORCE | dict.fromkeys(("kip", "kips"), 4.4482216152605)


def _quantity_of(heading: str) -> int | None:
    """0 for a displacement column, 1 for a force column, or None. The heading's unit decides, or else its name."""
    name, unit = units.split(heading)
    if re.search(_VERTICAL, name, re.IGNORECASE):
        return None
    by_unit = (index for index, sizes in enumerate(SIZES) if units.stated(unit, sizes))
    by_name = (index for index, words in enumerate(_HEADING_PATTERNS) if re.search(words, plain(name)))
    return next(by_unit, next(by_name, None))


def _is_known(heading: str) -> bool:
    return _quantity_of(heading) is not None or bool(re.search(_VERTICAL, heading, re.IGNORECASE))


def loop_source(path: FilePath) -> Source:
    return source_of(path, _is_known)


@dataclass(frozen=True)
class LoopTable:
    """The columns of a file as they are written, before their units are applied."""

    name: str
    columns: list[list[float]]
    """The displacements, then the forces if the file has them."""
    stated: list[units.Stated | None]
    """The unit that each column's heading states, or None where it states none."""
    notices: list[Message]

    @classmethod
    def read(cls, source: Source) -> Self:
        """Find the columns by their headings. Without headings, the displacements come first and then the forces."""
        with source.reading():
            table = MixedTable(source.text, _is_known)
            quantities: list[int | None] = (
                [*map(_quantity_of, table.headings)] if any(table.headings) else [*range(table.width)]
            )
            if quantities.count(0) != 1 or quantities.count(1) > 1 or 2 in quantities:
                raise InputError(
                    "loop.columns",
                    "needs one column of displacements, and at most one of forces: head them as displacement (mm) and"
                    " force (kN)",
                )
            places, columns, stated = [quantities.index(each) for each in (0, 1) if each in quantities], [], []
            rows = list(zip(table.rows, table.indices.tolist(), strict=True))
            # Skip a first row that only states the number of points.
            rows = rows[table.rows[0] == [str(len(rows) - 1), *[""] * max(table.width - 1, 1)] :]
            for place, sizes in zip(places, SIZES, strict=False):
                name, unit = units.split(table.headings[place])
                if not unit and re.search(_ANGLE, name, re.IGNORECASE):
                    raise InputError("loop.angle", "“{heading}” is an angle; give displacements", heading=name)
                stated.append(units.stated(unit, sizes))
                if unit and stated[-1] is None:
                    raise InputError(
                        "loop.unit",
                        "the unit of “{heading}” must be one of {units}",
                        heading=table.headings[place],
                        units=", ".join(sizes),
                    )
                columns.append([_number(row[place], line) for row, line in rows])
        unused = [
            table.headings[place] or tr("column {number}", number=place + 1)
            for place in range(table.width)
            if place not in places
        ]
        left_out = [message("sheet.unused", "Columns not used: {names}", names=", ".join(unused))] if unused else []
        return cls(Path(source.path).name, columns, stated, [*source.notices, *table.leftovers, *left_out])

    def loop(self, sizes: list[float]) -> Loop:
        """The loop in m and kN. `sizes` gives the size of each column's unit in m or kN."""
        displacements, *forces = (
            tuple(size * each for each in column) for column, size in zip(self.columns, sizes, strict=False)
        )
        return Loop(name=self.name, displacements=displacements, forces=next(iter(forces), None))


def _number(cell: str, line: int) -> float:
    try:
        return parse_number(cell)
    except InputError as error:
        raise error.at(line=line + 1) from None


def from_file(path: FilePath) -> tuple[dict[str, Loop], list[Message]]:
    """The settings and notices that the command line reads from a file. Columns without a unit are in m and kN."""
    table = LoopTable.read(loop_source(path))
    assumed = (
        [message("loop.units", "Where a heading names no unit, m and kN were taken.")] if None in table.stated else []
    )
    with reading(path):
        return {"loop": table.loop([each.size if each else 1.0 for each in table.stated])}, table.notices + assumed
