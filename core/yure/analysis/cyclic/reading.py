"""Reading a table of displacements or drift angles for cyclic loading, with or without measured forces."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from yure.analysis.cyclic.loop import MOST_POINTS, Loop
from yure.analysis.measured.units import ANGLES, FORCES, LENGTHS, agreed_unit, given_unit
from yure.base.files import FilePath, reading
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import parse_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.importers.spreadsheet.quantities import DEFORMATION_WORD, FORCE_WORD, plain
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.show.language import tr

DISPLACEMENT, FORCE = range(2)
# The headings of a displacement column, and of a force column.
_HEADING_PATTERNS = f"{DEFORMATION_WORD}|^[duδ]?[xy]$|^[du]$", f"{FORCE_WORD.replace('|q|p)', ')')}|^[qpfvh][xy]?$"
# A heading with one of these words is an axial or vertical quantity, and its column is not used.
_VERTICAL = "鉛直|axial|vertical|(?<![xy])軸"
_ANGLE = "角|angle|ratio|rotation"
_AXIS = r"(?:(?<![a-z])[duδqpfvhr]?|disp|drift|force|load|shear|displacement)([xy])(?![a-z])"
# The size of each length unit in m or angle unit in rad, and of each force unit in kN.
SIZES = LENGTHS | ANGLES, FORCES
# The fields of `Loop`, by quantity and then by direction.
_KEYS = ("displacements", "displacements_y"), ("forces", "forces_y")


def _quantity_of(heading: str) -> int | None:
    """`DISPLACEMENT`, `FORCE` or None. The heading's unit decides, or else its name."""
    name, unit = units.split(heading)
    if re.search(_VERTICAL, name, re.IGNORECASE):
        return None
    by_name = [index for index, words in enumerate(_HEADING_PATTERNS) if re.search(words, plain(name))]
    # Many things are given in rad or %, so there the name must agree.
    if units.stated(unit, ANGLES):
        return DISPLACEMENT if DISPLACEMENT in by_name or re.fullmatch("[rθ][xy]?", plain(name)) else None
    by_unit = (index for index, sizes in enumerate(SIZES) if units.stated(unit, sizes))
    return next(by_unit, next(iter(by_name), None))


def _is_known(heading: str) -> bool:
    return _quantity_of(heading) is not None or bool(re.search(_VERTICAL, heading, re.IGNORECASE))


def loop_source(path: FilePath) -> Source:
    return source_of(path, _is_known)


def is_angle(unit: units.Stated) -> bool:
    return unit.label.endswith(tuple(ANGLES))


def _places(headings: list[str]) -> list[list[int]]:
    """The columns of the displacements, and those of the forces. X comes before Y."""
    quantities = [*map(_quantity_of, headings)] if any(headings) else [*range(len(headings))]
    places = [[place for place, each in enumerate(quantities) if each == wanted] for wanted in (DISPLACEMENT, FORCE)]
    # Beside displacements, drift angles only repeat them.
    lengths = [each for each in places[DISPLACEMENT] if not units.stated(units.split(headings[each])[1], ANGLES)]
    places[DISPLACEMENT] = lengths or places[DISPLACEMENT]
    axes = {place: "".join(re.findall(_AXIS, units.split(each)[0].lower())) for place, each in enumerate(headings)}
    count = len(places[DISPLACEMENT])
    is_pair = all(sorted(axes[place] for place in each) in (["x", "y"], []) for each in places)
    if 2 in quantities or not (is_pair if count == 2 else count == 1 and len(places[FORCE]) <= 1):
        raise InputError(
            "loop.columns",
            "needs one column of displacements, and at most one of forces: head them as displacement (mm) and force "
            "(kN). For two directions, head them as X (mm), Y (mm), force X (kN) and force Y (kN)",
        )
    return [sorted(each, key=axes.__getitem__) for each in places]


def _stated(heading: str, quantity: int) -> units.Stated | None:
    name, unit = units.split(heading)
    if not unit and re.search(_ANGLE, name, re.IGNORECASE):
        raise InputError("loop.angle", "“{heading}” is an angle; name its unit, as (rad) or (%)", heading=name)
    found = units.stated(unit, SIZES[quantity])
    if unit and found is None:
        raise InputError(
            "loop.unit",
            "the unit of “{heading}” must be one of {units}",
            heading=heading,
            units=", ".join(SIZES[quantity]),
        )
    return found


@dataclass(frozen=True)
class LoopTable:
    """The columns of a table as they are written, before their units are applied. Each has its key in `Loop`."""

    name: str
    columns: dict[str, list[float]]
    stated: dict[str, units.Stated | None]
    """The unit that each column's heading states, or None where it states none."""
    notices: list[Message]
    is_headed: bool

    @classmethod
    def read(cls, source: Source) -> Self:
        """Find the columns by their headings. Without headings, the displacements come first and then the forces."""
        with source.reading():
            table = MixedTable(source.text, _is_known, most_rows=MOST_POINTS)
            places = {
                key: place
                for keys, found in zip(_KEYS, _places(table.headings), strict=True)
                for key, place in zip(keys, found, strict=False)
            }
            rows = list(zip(table.rows, table.indices.tolist(), strict=True))
            # Skip a first row that only states the number of points.
            rows = rows[table.rows[0] == [str(len(rows) - 1), *[""] * max(table.width - 1, 1)] :]
            stated = {key: _stated(table.headings[place], quantity_of_key(key)) for key, place in places.items()}
            columns = {key: [_number(row[place], line) for row, line in rows] for key, place in places.items()}
        unused = [
            table.headings[place] or tr("column {number}", number=place + 1)
            for place in range(table.width)
            if place not in places.values()
        ]
        left_out = [message("sheet.unused", "Columns not used: {names}", names=", ".join(unused))] if unused else []
        notices = [*source.notices, *table.leftovers, *left_out]
        return cls(Path(source.path).name, columns, stated, notices, any(table.headings))

    def as_two_way(self) -> Self:
        """A table of two columns without headings, read as the displacements along X and Y."""
        keys = _KEYS[DISPLACEMENT]
        return replace(self, columns=dict(zip(keys, self.columns.values(), strict=True)), stated=dict.fromkeys(keys))

    def loop(self, chosen: dict[str, units.Stated]) -> Loop:
        """The loop in core units. `chosen` has the unit of each column."""
        are_drifts = {is_angle(chosen[key]) for key in _KEYS[DISPLACEMENT] if key in self.columns}
        if len(are_drifts) > 1:
            raise InputError("loop.mixed", "X and Y must both be displacements, or both drift angles")
        values = {key: tuple(chosen[key].size * each for each in column) for key, column in self.columns.items()}
        return Loop(name=self.name, are_drifts=are_drifts.pop(), **values)


def quantity_of_key(key: str) -> int:
    return FORCE if key in _KEYS[FORCE] else DISPLACEMENT


def _number(cell: str, line: int) -> float:
    try:
        return parse_number(cell)
    except InputError as error:
        raise error.at(line=line + 1) from None


def from_file(path: FilePath) -> tuple[dict[str, Loop], list[Message]]:
    """The settings and notices that the command line reads from a file. Columns without a unit are in m and kN."""
    table, core_units = LoopTable.read(loop_source(path)), (units.Stated("m", 1.0), units.Stated("kN", 1.0))
    assumed = message("loop.units", "Where a heading names no unit, m and kN were taken.")
    with reading(path):
        loop = table.loop({key: each or core_units[quantity_of_key(key)] for key, each in table.stated.items()})
    return {"loop": loop}, table.notices + ([assumed] if None in table.stated.values() else [])


def read_loop(path: FilePath, *, unit: str | None = None, force_unit: str | None = None) -> Loop:
    """Read a loading path or a measured loop from a text file or a workbook, and return its `Loop`.

    The headings say which column is which, as in `displacement (mm), force (kN)` or `X (mm), Y (mm)`. Without headings
    the displacements come first, and then the forces. No unit is guessed.

    Args:
        path: The file to read.
        unit: The unit of displacements whose heading names none: m, cm, mm or in, or for drift angles rad or %.
        force_unit: The unit of forces whose heading names none, such as kN, N, tf or kip.

    Example:
        np.savetxt("test.csv", [[0, 0], [50, 180], [-50, -175]], delimiter=",")
        loop = yure.read_loop("test.csv", unit="mm", force_unit="kN")
        print(yure.cyclic(yure.load_model("example:oscillator-bilinear"), loop).tables()[1])
    """
    table, chosen = LoopTable.read(loop_source(path)), {}
    for key, stated in table.stated.items():
        field, text = (("unit", unit), ("force_unit", force_unit))[quantity := quantity_of_key(key)]
        chosen[key] = agreed_unit(stated, given_unit(text, SIZES[quantity], field), field)
    with reading(path):
        return table.loop(chosen).replace(notices=table.notices)
