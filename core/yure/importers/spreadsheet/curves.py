"""Storey shear against drift, as another program has listed it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.importers.curve_fit import Curve, fitted
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.importers.spreadsheet.curve_checks import Twin, check_one_push, meaning_notices, twin_notices
from yure.importers.spreadsheet.curve_columns import DRIFT_SIZES as DRIFT_SIZES
from yure.importers.spreadsheet.curve_columns import Pair, is_angle, pairs_of, role, storey_in
from yure.importers.spreadsheet.levels import level, runs_down, sorted_by_name, sorted_notice
from yure.model.base import uncertain_fit_notice
from yure.model.display.drafts import TRILINEAR_RULES, Draft, with_rule
from yure.motion.formats.fields import is_value, to_number
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source

_OF_A_CASE = re.compile(r"(?i)方向|dir(?:ection)?\b|case|combo|ケース|正負")


class _Listed(NamedTuple):
    """Where one storey's curve stands in the table."""

    name: str
    rows: Sequence[int]
    pair: Pair


def _is_known(heading: str) -> bool:
    return "=" not in heading and role(heading) in ("drift", "shear")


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
    twin: Twin | None = None

    @classmethod
    def read(cls, source: Source) -> Curves:
        with source.reading():
            table = MixedTable(
                source.text, _is_known, lambda cell: role(cell) == "storey", is_workbook=bool(source.workbook)
            )
            if tons := [each for each in table.headings if units.has_unclear_ton(each, table.headings)]:
                raise InputError(
                    "curves.ton",
                    "in “{heading}” a ton could be 1,000 kgf or 2,000 lb. Write tf for the first, or convert to kips",
                    heading=tons[0],
                ).at(line=table.heading_line)
            roles = [role(heading) for heading in table.headings]
            pairs, notices = pairs_of(table, roles)
            listed = (
                _stacked(table, roles.index("storey"), pairs[0]) if "storey" in roles else _side_by_side(table, pairs)
            )
            drifts, shears = [each.drift for each in pairs], [each.shear for each in pairs]
            drift, shear = _unit(table, drifts, DRIFT_SIZES), _unit(table, shears, units.FORCE)
            curves = [_curve(table, each, drift) for each in listed]
            if order := sorted_by_name([each.name for each in curves]):
                listed, curves = [listed[at] for at in order], [curves[at] for at in order]
                notices.append(sorted_notice([each.name for each in curves]))
            notices += meaning_notices(curves, *([table.headings[at] for at in each] for each in (drifts, shears)))
        # The words above the headings are applied where they name the storeys.
        names = {each.name for each in curves}
        leftovers = [
            each
            for each in table.leftovers
            if each.code != "sheet.above-headings" or not names >= {*str(each.values["words"]).split(", ")}
        ]
        return cls(
            curves,
            drift,
            shear,
            runs_down([each.name for each in curves]),
            (*source.notices, *leftovers, *notices),
            _twin(table, listed),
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
        heights, upwards = [row.get("height") for row in present], -1 if self.from_top else 1
        curves, rows, doubtful, notices = self.in_core_units(heights), [], [], list(self.leftovers)
        if self.twin:
            notices += twin_notices(self.twin._replace(largest=self.twin.largest[::upwards]), curves, heights)
        for number, (row, curve) in enumerate(zip(present, curves, strict=True), 1):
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
        shifts = [level(curve.name) - level(row.get("name") or "") for curve, row in zip(curves, present, strict=True)]
        if any(1 < abs(shift) < 900 for shift in shifts):
            raise InputError("curves.names", "the curves are named for other storeys than the building's")
        for curve, row, _ in [each for each in zip(curves, present, shifts, strict=True) if 0 < abs(each[2]) <= 1][:1]:
            notices.append(
                message(
                    "curves.shifted",
                    "The curves were taken in their order, so that of “{curve}” went to storey {storey}.",
                    curve=curve.name,
                    storey=row["name"],
                )
            )
        return rows, [*notices, *([uncertain_fit_notice(doubtful)] if doubtful else [])]


def _unit(table: MixedTable, places: Sequence[int], sizes: units.Sizes) -> units.Stated | None:
    """The one unit of the columns at `places`. Angles that are all written as 1/200 or 0.5% need none."""
    found = {units.stated(unit, sizes) for at in places if (unit := units.split(table.headings[at])[1])}
    if len(found) > 1:
        raise InputError("curves.units", "its storeys' columns are in different units")
    cells = [row[at] for at in places for row in table.rows if row[at].strip("0.")]
    if found <= {None} and "rad" in sizes and cells and all(re.search("^-?1 ?/|%$", each) for each in cells):
        return units.Stated("rad", 1.0)
    return next(iter(found), None)


def _drift(cell: str, line: int, unit: units.Stated | None) -> float:
    """A cell's number in its column's `unit`. An angle written as 1/200 or 0.5% is that, whatever the unit."""
    top, _, bottom = (each.strip() for each in cell.partition("/"))
    is_fraction = is_value(bottom) and to_number(bottom, line) != 0
    if unit is None or not unit.label.endswith(("rad", "%")) or not (is_fraction or cell.endswith("%")):
        return to_number(cell, line)
    radians = (
        to_number(top, line) / to_number(bottom, line) if is_fraction else to_number(cell[:-1].strip(), line) / 100
    )
    return radians / unit.size


def _curve(table: MixedTable, listed: _Listed, unit: units.Stated | None) -> Curve:
    name, rows, (drift, shear, _) = listed
    rows = [row for row in rows if table.rows[row][drift] or table.rows[row][shear]]
    if not rows:
        raise InputError("curves.empty", "“{heading}” has no values", heading=name or table.headings[drift])
    lines = [*map(table.line_of, rows)]
    for place, heading in enumerate(table.headings):
        is_label = _OF_A_CASE.search(heading) and role(heading) in (None, "other") and place not in (drift, shear)
        cases = [each for each in dict.fromkeys(table.rows[row][place] for row in rows) if each] if is_label else []
        if len(cases) > 1:
            raise InputError(
                "curves.directions",
                "“{first}” and “{second}” differ. Give one direction and one load case at a time",
                first=cases[0],
                second=cases[1],
            ).at(line=next(table.line_of(row) for row in rows if table.rows[row][place] == cases[1]))
    points = [
        (_drift(table.rows[row][drift], line, unit), to_number(table.rows[row][shear], line))
        for row, line in zip(rows, lines, strict=True)
    ]
    curve = Curve(name, *np.array(points).T)
    check_one_push(curve, lines)
    return curve


def _twin(table: MixedTable, listed: Sequence[_Listed]) -> Twin | None:
    """The unused column of deformations, if there is one and its unit and its numbers can be read."""
    places = [each.pair.twin for each in listed if each.pair.twin is not None]
    with suppress(InputError):
        if places and (unit := _unit(table, places, DRIFT_SIZES)):
            by_storey = {storey_in(table.headings[at]): at for at in places}
            largest = []
            for each, place in zip(listed, places, strict=True):
                own = by_storey.get(storey_in(table.headings[each.pair.drift]) or "?", place)
                cells = filter(None, (table.rows[row][own] for row in each.rows))
                largest.append(unit.size * max((abs(_drift(cell, 0, unit)) for cell in cells), default=math.nan))
            heading = table.headings[places[0]]
            return Twin(heading, table.headings[listed[0].pair.drift], is_angle(heading), largest)
    return None


def _side_by_side(table: MixedTable, pairs: Sequence[Pair]) -> list[_Listed]:
    """The curves of a table that has a pair of columns for each storey."""
    above = table.dialect.cells(table.lines[table.heading_line - 2]) if table.heading_line > 1 else []
    listed = []
    for pair in pairs:
        places = sorted(place for place in pair if place is not None)
        names = [*(cell for at in places for cell in above[at : at + 1]), storey_in(table.headings[pair.drift])]
        listed.append(
            _Listed(next((name for name in names if not math.isnan(level(name))), ""), range(len(table)), pair)
        )
    return listed


def _stacked(table: MixedTable, naming: int, pair: Pair) -> list[_Listed]:
    """The curves of a table that has one pair of columns, with the storey's name in column `naming`."""
    groups, name = dict[str, list[int]](), ""
    for index, row in enumerate(table.rows):
        name = row[naming] or name
        groups.setdefault(name, []).append(index)
    return [_Listed(name, rows, pair) for name, rows in groups.items()]
