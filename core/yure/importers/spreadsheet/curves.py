"""Storey shear against drift, as another program has listed it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.importers.curve_fit import Curve, fitted
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.importers.spreadsheet.levels import level, runs_down
from yure.importers.spreadsheet.quantities import DEFORMATION_WORD, FORCE_WORD, HEADINGS, plain
from yure.model.base import uncertain_fit_notice
from yure.model.display.drafts import TRILINEAR_RULES, Draft, with_rule
from yure.motion.formats.fields import is_value, to_number
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source

DRIFT_SIZES: units.Sizes = {**units.LENGTH, "rad": 1.0, "%": 0.01}
_OF_A_FLOOR = re.compile(r"(?i)絶対|頂部|床変位|節点|absolute|total|(?:floor|roof|top|node) ?disp")
_OF_A_STOREY = re.compile(r"(?i)層間|drift|δ|inter")
# Any heading without one of these, such as 変位 or Ux, may be a floor's displacement.
_DEFORMATION = re.compile(r"(?i)変形|deform|角|angle|rad|%|(?<![a-z])(?:d|delta|r)[ixy]?(?![a-z])")
# A curve starts again if its drift falls below this share of the largest so far, after more than this many points.
_NEW_START, _FEWEST_POINTS = 0.35, 2
_ROLES = {
    "step": r"^(?:step|no|#|ステップ|番号)",
    "storey": rf"^(?:{HEADINGS['name']})$",
    "drift": rf"{DEFORMATION_WORD}|δ|(?:^|[\df階層])(?:d|delta|r)[ixy\d]*$",
    "shear": rf"{FORCE_WORD}|(?:^|[\df階層])[qpv][ixy\d]*$",
}


def _role(heading: str) -> str | None:
    """What a column holds: `step`, `storey`, `drift`, `shear`, or `other` for one to ignore.

    None if it is not known.
    """
    name, unit = units.split(heading)
    if re.search(r"係数|coeff|case|combo|ケース", name, re.IGNORECASE):
        return "other"
    if units.stated(unit, DRIFT_SIZES) or units.stated(unit, units.FORCE):
        return "drift" if units.stated(unit, DRIFT_SIZES) else "shear"
    return next((role for role, pattern in _ROLES.items() if name and re.search(pattern, plain(name))), None)


def _is_known(heading: str) -> bool:
    return "=" not in heading and _role(heading) in ("drift", "shear")


def curves_source(path: FilePath) -> Source:
    return source_of(path, _is_known)


@dataclass(frozen=True)
class Curves:
    """The storeys' curves in the file's own units and order.

    The file has a pair of columns for each storey, or one pair beside a column that names the storey.
    """

    curves: Sequence[Curve]
    drift_unit: units.Stated | None
    shear_unit: units.Stated | None
    from_top: bool | None
    leftovers: Sequence[Message]

    @classmethod
    def read(cls, source: Source) -> Curves:
        with source.reading():
            table = MixedTable(
                source.text, _is_known, lambda cell: _role(cell) == "storey", is_workbook=bool(source.workbook)
            )
            if tons := [each for each in table.headings if units.has_unclear_ton(each, table.headings)]:
                raise InputError(
                    "curves.ton",
                    "in “{heading}” a ton could be 1,000 kgf or 2,000 lb. Write tf for the first, or convert to kips",
                    heading=tons[0],
                ).at(line=table.heading_line)
            roles = [_role(heading) for heading in table.headings]
            pairs, notices = _pairs(table, roles)
            curves = (
                _stacked(table, roles.index("storey"), pairs[0]) if "storey" in roles else _side_by_side(table, pairs)
            )
        stated_units = [
            {units.stated(unit, sizes) for pair in pairs if (unit := units.split(table.headings[pair[part]])[1])}
            for part, sizes in enumerate((DRIFT_SIZES, units.FORCE))
        ]
        if max(map(len, stated_units)) > 1:
            raise InputError("curves.units", "its storeys' columns are in different units").at(
                file=source.place or None
            )
        drift, shear = (next(iter(each), None) for each in stated_units)
        return cls(
            curves,
            drift,
            shear,
            runs_down([each.name for each in curves]),
            (*source.notices, *table.leftovers, *notices),
        )

    def in_core_units(self, heights: Sequence[object]) -> list[Curve]:
        """The curves in m and kN, from the lowest storey up, each starting at the origin.

        The storeys' `heights` convert drift angles into drifts.
        """
        if self.drift_unit is None or self.shear_unit is None:
            raise InputError("curves.unit", "the units of drift and shear are needed")
        if self.from_top is None:
            raise InputError("curves.order", "nothing shows whether the first curve is of the top or the lowest storey")
        if len(self.curves) != len(heights):
            raise InputError(
                "curves.count",
                "there are {curves} curves for {storeys} storeys",
                curves=len(self.curves),
                storeys=len(heights),
            )
        converted = []
        for curve, height in zip(self.curves[:: -1 if self.from_top else 1], heights, strict=True):
            lever = (
                1.0
                if not self.drift_unit.label.endswith(("rad", "%"))
                else height
                if isinstance(height, int | float)
                else math.nan
            )
            sign, moving = np.sign(curve.drifts[np.argmax(np.abs(curve.drifts))]), curve.drifts != 0
            drifts = np.append(0.0, sign * curve.drifts[moving] * self.drift_unit.size * lever)
            converted.append(
                Curve(curve.name, drifts, np.append(0.0, np.abs(curve.shears[moving]) * self.shear_unit.size))
            )
        return converted

    def filled(self, present: Sequence[Draft], rule: str | None = None) -> tuple[list[Draft], list[Message]]:
        """The storeys with fitted springs. Unless a `rule` is given, one with a trilinear rule keeps it."""
        rows, doubtful = [], []
        for number, (row, curve) in enumerate(
            zip(present, self.in_core_units([row.get("height") for row in present]), strict=True), 1
        ):
            present_spring = row.get("spring") or {}
            kind = rule or (present_spring["kind"] if present_spring.get("kind") in TRILINEAR_RULES else "takeda")
            lines, part, is_sure = fitted(curve, kind, number)
            unloading = {
                key: present_spring[key] for key in ["unloading_exponent"] if present_spring.get(key) is not None
            }
            spring = with_rule(lines.model_dump() | unloading, kind)
            rows.append(
                {
                    **row,
                    "spring": spring,
                    "curve_end": float(part.drifts.max()),
                    "doubtful_fit": None if is_sure else True,
                }
            )
            doubtful += [] if is_sure else [str(number)]
        curves = self.curves[:: -1 if self.from_top else 1]
        shifts = [level(curve.name) - level(row.get("name") or "") for curve, row in zip(curves, present, strict=True)]
        if any(1 < abs(shift) < 900 for shift in shifts):
            raise InputError("curves.names", "the curves are named for other storeys than the building's")
        return rows, [*self.leftovers, *([uncertain_fit_notice(doubtful)] if doubtful else [])]


def _drift_columns(table: MixedTable, roles: list[str | None]) -> tuple[list[int], list[Message]]:
    """The indices of the columns of storey drift, chosen among all the columns of deformation, and any notices."""
    drifts, shears = ([place for place, own in enumerate(roles) if own == role] for role in ("drift", "shear"))
    notices = []
    # A floor's displacement is the sum of the drifts below it.
    if of_floors := [place for place in drifts if _OF_A_FLOOR.search(table.headings[place])]:
        if of_floors == drifts and (len(drifts) > 1 or "storey" in roles):
            raise InputError(
                "curves.absolute",
                "“{heading}” is a floor's displacement. Give the storey drift: that less the floor's below",
                heading=table.headings[drifts[0]],
            )
        drifts = [place for place in drifts if place not in of_floors] or drifts
    if len(drifts) == 2 * len(shears):
        # Both a drift and its angle are listed.
        angles = [place for place in drifts if re.search(r"rad|角|angle|%", table.headings[place], re.IGNORECASE)]
        lengths = [place for place in drifts if place not in angles]
        drifts = lengths if not angles or all(_OF_A_STOREY.search(table.headings[at]) for at in lengths) else angles
    unclear = [table.headings[at] for at in drifts if not _DEFORMATION.search(table.headings[at])]
    if unclear and not _OF_A_STOREY.search(unclear[0]) and (len(drifts) > 1 or "storey" in roles):
        notices.append(
            message(
                "curves.displacement",
                "“{heading}” was taken as the storey drift. If it is a floor's own, take off that of the floor below.",
                heading=unclear[0],
            )
        )
    return drifts, notices


def _pairs(table: MixedTable, roles: list[str | None]) -> tuple[list[tuple[int, int]], list[Message]]:
    """The column of drift and the column of shear for each curve."""
    drifts, notices = _drift_columns(table, roles)
    shears = [place for place, role in enumerate(roles) if role == "shear"]
    # Where the headings name their storeys, those decide which shear goes with which drift.
    names = [[_storey_in(table.headings[at]) for at in places] for places in (drifts, shears)]
    if all(names[0]) and sorted(names[0]) == sorted(set(names[1])):
        shears = [shears[names[1].index(name)] for name in names[0]]
    if not drifts and not shears:
        others = [place for place in table.numeric if roles[place] is None]
        drifts, shears = others[::2], others[1::2]
        notices.append(
            message("curves.assumed", "Of each pair of columns the first was taken as drift, the second as shear.")
        )
    if not drifts or len(drifts) != len(shears) or ("storey" in roles and len(drifts) > 1):
        raise InputError(
            "curves.layout",
            "needs a column of drift and one of shear for each storey, or one such pair beside a column that names "
            "the storey",
        )
    if loads := [
        table.headings[at]
        for at in shears
        if re.search("(?i)外力|水平力|lateral (?:load|force)|floor (?:load|force)", table.headings[at])
    ]:
        notices.append(
            message(
                "curves.loads",
                "“{heading}” was taken as the storey shear. If it is the load on one floor, add those of the "
                "floors above.",
                heading=loads[0],
            )
        )
    unused_places = (
        at for at, role in enumerate(roles) if at not in (*drifts, *shears) and role not in ("step", "storey")
    )
    if unused := ", ".join(filter(None, (table.headings[at] for at in unused_places))):
        notices.append(message("sheet.unused", "Columns not used: {names}", names=unused))
    return list(zip(drifts, shears, strict=True)), notices


def _storey_in(heading: str) -> str:
    names = re.findall(r"(?i)(?:B|PH|R)\d*(?:F|階)|\d+(?:F|階|層)?", units.split(heading)[0])
    return next((name for name in names if not math.isnan(level(name))), "")


def _curve(table: MixedTable, name: str, rows: Sequence[int], pair: tuple[int, int]) -> Curve:
    points = [
        [_number(table.rows[row][place], table.line_of(row)) for place in pair]
        for row in rows
        if any(table.rows[row][place] for place in pair)
    ]
    drifts = np.abs(np.array(points)[:, 0])
    # A storey may give back a little drift as another yields, but never nearly all of it and then go on.
    back = np.flatnonzero(drifts[:-2] < _NEW_START * np.maximum.accumulate(drifts)[:-2])
    if len(back) and back[0] > _FEWEST_POINTS and drifts[back[0] :].max() > 2 * drifts[back[0]]:
        error = InputError(
            "curves.twice", "the curve “{name}” starts again. Give one direction and one load case at a time", name=name
        )
        raise error.at(line=table.line_of(rows[back[0]]))
    return Curve(name, *np.array(points).T)


def _number(cell: str, line: int) -> float:
    """A drift angle may be written as 1/200."""
    top, _, bottom = cell.partition("/")
    return (
        to_number(top, line) / to_number(bottom, line)
        if is_value(bottom) and to_number(bottom, line)
        else to_number(cell, line)
    )


def _side_by_side(table: MixedTable, pairs: list[tuple[int, int]]) -> list[Curve]:
    """The curves of a table that has a pair of columns for each storey."""
    above = table.dialect.cells(table.lines[table.heading_line - 2]) if table.heading_line > 1 else []
    curves = []
    for pair in pairs:
        names = [
            *(cell for place in sorted(pair) for cell in above[place : place + 1]),
            _storey_in(table.headings[pair[0]]),
        ]
        curves.append(
            _curve(table, next((name for name in names if not math.isnan(level(name))), ""), range(len(table)), pair)
        )
    return curves


def _stacked(table: MixedTable, naming: int, pair: tuple[int, int]) -> list[Curve]:
    """The curves of a table that has one pair of columns, with the storey's name in column `naming`."""
    groups, name = dict[str, list[int]](), ""
    for index, row in enumerate(table.rows):
        name = row[naming] or name
        groups.setdefault(name, []).append(index)
    return [_curve(table, name, rows, pair) for name, rows in groups.items()]
