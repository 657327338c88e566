"""A block of cells with headings, and what each of its columns is taken to be."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from yure.base import limits
from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import is_number, normalise
from yure.importers.spreadsheet import directions, springs, units
from yure.importers.spreadsheet.cells import (
    bars,
    bays,
    coordinates,
    dittos,
    drawings,
    grades,
    lookalikes,
    measures,
    openings,
    stand_ins,
    totals,
    wall_bars,
)
from yure.importers.spreadsheet.levels import (
    Storeys,
    level,
    runs_down,
    single_names,
    sorted_by_name,
    sorted_notice,
    spans_storeys,
)
from yure.importers.spreadsheet.meanings import (
    Meaning,
    claims,
    contest,
    take_out_serials,
    take_units_of_title,
    units_of_cells,
    unread_words,
    with_unit_of_cells,
)
from yure.importers.spreadsheet.quantities import HEADINGS, Quantity, is_symbol_of, named, plain, quantities
from yure.model.display.sheet_column import PERFECTLY_PLASTIC, SheetColumn
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.show.language import tr

_COUNTER = r"(?i)no\.?|#"
_LINES_OF_HEADINGS = 30


def source_of(path: FilePath, is_known: Callable[[str], bool]) -> Source:
    """Open a table's file. From a workbook, take the sheet with the most known headings in one row."""

    def known_headings(_name: str, text: str) -> int:
        rows = [line.split("\t") for line in text.split("\n")[:_LINES_OF_HEADINGS]]
        return max(sum(is_known(cell) for cell in set(row[:100]) if cell and not is_number(cell)) for row in rows)

    return Source.open(path, known_headings)


def source_for(path: FilePath, columns: Sequence[SheetColumn]) -> Source:
    offered = quantities(columns, by_storey=True)
    return source_of(path, lambda cell: named(cell, offered) is not None)


def pasted_source(text: str, name: str = "") -> Source:
    return Source(name, normalise(text.replace("\r\n", "\n").replace("\r", "\n")))


@dataclass(frozen=True)
class Block:
    """A table that is being imported: its cells, and the meaning given to each column.

    `offered` lists the quantities that a column may hold. `leftovers` are the notices from reading the table.
    """

    offered: Sequence[Quantity]
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    leftovers: Sequence[Message]
    part: str
    """What the rows describe, by its key in a model file: `storeys`, `beams`, `dampers` and so on."""
    storeys: Storeys
    """The building's storeys, if the rows are members or devices in them."""
    contested: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """For each quantity that several headings name, the indices of their columns. The user must choose one."""
    storey_labels: Sequence[str] = ()
    """All that the column of storeys holds, also in rows that count no device and are left out."""
    column_of_ends: int | None = None
    """The column that chose each member's row among those for its ends and its middle."""
    stated_totals: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    """The cells of the rows of totals, by their line and their heading."""
    lines: Sequence[int] = ()
    """The line of the table that each row of storeys or devices came from."""
    absent: Sequence[tuple[str, str]] = ()
    """The storey and the mark of each row that counts no device."""
    meanings: Sequence[Meaning] = ()
    from_top: bool | None = None
    """Whether the first row is the top storey. None if nothing shows the order."""
    rule: str | None = None
    """The hysteresis rule for all rows. With None each row keeps its rule, unless a column gives one."""

    @property
    def holds_storeys(self) -> bool:
        return self.part == "storeys"

    @property
    def holds_springs(self) -> bool:
        """Whether each row has a spring, with a hysteresis rule."""
        return any(each.column and each.column.place[0] == "spring" for each in self.offered)

    @classmethod
    def read(cls, source: Source, columns: Sequence[SheetColumn], part: str, storeys: Storeys | None = None) -> Block:
        """Read a table, and give each column the meaning that its heading shows. No unit is guessed."""
        storeys, holds_storeys = storeys or Storeys(), part == "storeys"
        offered = quantities(columns, by_storey=bool(storeys.names))

        def is_known(cell: str) -> bool:
            return named(cell, offered) is not None or drawings.has_sections(cell)

        def key_of(heading: str) -> str | None:
            return (each := named(heading, offered)) and each.key

        with source.reading():
            text = source.text if holds_storeys else drawings.upright(source.text, is_known)
            table = MixedTable(
                dittos.with_units_repeated(text),
                is_known,
                lambda cell: (each := named(cell, offered)) is not None and each.is_text,
                # A table by floors has one row more.
                limits.STOREYS + 1 if holds_storeys else limits.SPRINGS,
                is_workbook=bool(source.workbook),
                is_count=lambda cell: key_of(cell) == "count",
            )
        stated_totals = table.totals
        lines = [*map(table.line_of, range(len(table.rows)))]
        keys = [*map(key_of, table.headings)]
        of_cells = [
            *dittos.notices(
                table.rows,
                table.headings,
                lines,
                keys.index("name") if "name" in keys and not holds_storeys else None,
                drawings.column_of_ends(table.rows, [at for at, key in enumerate(keys) if key is None]),
            )
        ]
        if part in ("columns", "beams"):
            bars.join_spacing(table.headings, table.rows, key_of)
        if part == "beams":
            of_cells += bars.take_far_ends(table.headings, table.rows, key_of)
        if part == "columns":
            of_cells += bars.lesser_hoops(table.headings, table.rows, key_of)
            of_cells += bars.spread_total(table.headings, table.rows, key_of)
            of_cells += drawings.axes_of_sides(table.headings, table.rows)
        if any(each.key == "position" for each in offered):
            of_cells += coordinates.take_across(table.headings, table.rows)
        if part == "walls":
            openings.put_sides_apart(table.headings, table.rows)
            of_cells += wall_bars.as_ratios(table.headings, table.rows)
        drawings.put_sections_apart(table.headings, table.rows, units.split)
        if part in ("columns", "beams"):
            of_cells += grades.put_apart(table.headings, table.rows, key_of)
            of_cells += drawings.join_layers(table.headings, table.rows)
        if part == "bearings":
            lookalikes.join_rubber_layers(table.headings, table.rows)
        claimed = claims(table.headings, offered)
        serials = take_out_serials(table, claimed)
        is_named = any(each and each.key == "name" for each in claimed)
        if holds_storeys and not (
            table.headings[0] or is_named or any(math.isnan(level(row[0])) for row in table.rows)
        ):
            claimed[0] = next(each for each in offered if each.key == "name")
        places = {each.key: [place for place, other in enumerate(claimed) if other == each] for each in claimed if each}
        contested = {key: claiming for key, claiming in places.items() if len(claiming) > 1 and key != "name"}
        # If several columns could name the rows, prefer one that is not a row counter, as it may show the storeys'
        # order.
        naming = max(places.get("name", [-1]), key=lambda at: not re.fullmatch(_COUNTER, table.headings[at]))
        meanings = [
            Meaning.of(
                each if each and each.key not in contested and (each.key != "name" or place == naming) else None,
                ""
                if each and is_symbol_of(units.split(heading)[1], each)
                else units.stated_in(heading, table.headings),
            )
            for place, (each, heading) in enumerate(zip(claimed, table.headings, strict=True))
        ]
        meanings = [
            with_unit_of_cells(each, table.headings[place], [row[place] for row in table.rows])
            for place, each in enumerate(meanings)
        ]
        of_title = take_units_of_title(table, meanings)
        if len(places.get("storey", ())) == 1:
            table.take_up_labels(places["storey"][0], lambda cell: not math.isnan(level(single_names([cell])[0])))
        leftovers = [*source.notices, *table.leftovers, *serials, *of_title, *of_cells]
        single = {each.quantity.key: place for place, each in enumerate(meanings) if each.quantity}
        # Keeping each row here keeps its identity from being used again.
        origins = {id(row): (line, row) for line, row in zip(lines, table.rows, strict=True)}
        if "count" in single and source.sheet in source.workbook and text == source.text:
            leftovers += lookalikes.merged_counts(source.workbook[source.sheet].merged, single["count"], lines)
        if holds_storeys and single.keys() >= {"name", "mass", "height"}:
            _join_floors_and_storeys(table.rows, single)
            lines = [origins[id(row)][0] for row in table.rows]
        if part in ("storeys", "dampers", "bearings", "frames"):
            before = list(table.rows)
            leftovers += totals.take_out(table.rows, lines, single)
            kept = {*map(id, table.rows)}
            stated_totals |= {
                line: dict(zip(table.headings, row, strict=False))
                for line, row in zip(lines, before, strict=True)
                if id(row) not in kept
            }
        free = [place for place, each in enumerate(claimed) if each is None]
        if holds_storeys:
            leftovers += _take_out_stray_ground(table.rows, single)
            names = [row[single["name"]] for row in table.rows] if "name" in single else []
            if names and not all(map(str.isdigit, names)) and (order := sorted_by_name(names)):
                table.rows[:] = [table.rows[at] for at in order]
                leftovers.append(sorted_notice([names[at] for at in order]))
        if part in ("dampers", "bearings"):
            leftovers += stand_ins.put_in_kinds(table.headings, table.rows, single)
        if part in ("columns", "beams"):
            leftovers += stand_ins.put_in_bars(table.rows, single)
        if "direction" not in places:
            marks = [row[naming] for row in table.rows] if part == "dampers" and naming >= 0 else []
            leftovers += directions.among_rows(source.text, table.rows, free) or directions.among_marks(marks)
        leftovers += unread_words(table.headings, meanings)
        storey_labels = [row[place] for row in table.rows for place in places.get("storey", ())[:1] if row[place]]
        ends = drawings.column_of_ends(table.rows, free) if part in ("columns", "beams") else None
        untidied = list(table.rows)
        leftovers += drawings.tidy_rows(part, table.rows, places, free)
        tidied = {*map(id, table.rows)}
        absent = [
            (row[single["storey"]], row[single["name"]] if "name" in single else "")
            for row in untidied
            if id(row) not in tidied and single.keys() >= {"storey", "count"}
        ]
        block = cls(offered, table.headings, table.rows, leftovers, part, storeys, contested, storey_labels, ends)
        lines = [origins.get(id(row), (0, row))[0] for row in table.rows]
        return replace(block, stated_totals=stated_totals, lines=lines, absent=absent).meaning(meanings)

    def meaning(self, meanings: Sequence[Meaning]) -> Self:
        """The block with these meanings, and with the storeys' order and the hysteresis rule that follow from them."""
        block = replace(self, meanings=meanings)
        places = block.places
        names = [row[places["name"]] for row in self.rows] if "name" in places else [""] * len(self.rows)
        # Numbers under “No.”, or under no heading, count rows, and say nothing of which is the lowest storey.
        heading = self.headings[places["name"]] if "name" in places else ""
        counts = re.fullmatch(_COUNTER, heading) or (not heading and all(map(str.isdigit, names)))
        order = None if counts and runs_down(names) is False else runs_down(names)
        # Storey numbers beside floors' names may be those of masses, counted from the top.
        for place, other in enumerate(self.headings if self.holds_storeys and order is not None else ()):
            if re.fullmatch(HEADINGS["storey"], plain(other)) and runs_down([row[place] for row in self.rows]) is (
                not order
            ):
                order = None
        return replace(block, from_top=order, rule=springs.rule_for(set(places)) if self.holds_springs else None)

    @property
    def places(self) -> dict[str, int]:
        """The column index of each quantity, by its key."""
        return {each.quantity.key: place for place, each in enumerate(self.meanings) if each.quantity}

    def title(self, place: int) -> str:
        return self.headings[place] or tr("column {number}", number=place + 1)

    @property
    def unused(self) -> list[str]:
        """The titles of the columns that hold values but have been given no meaning."""
        free = (place for place, each in enumerate(self.meanings) if each.quantity is None)
        return [
            self.title(place) for place in free if place != self.column_of_ends and any(row[place] for row in self.rows)
        ]

    @property
    def remarks(self) -> list[str]:
        """The cells with words in the columns that have been given no meaning."""
        free = [at for at, each in enumerate(self.meanings) if each.quantity is None and at != self.column_of_ends]
        return [
            row[at] for at in free for row in self.rows if re.search(r"[^\W\d]", row[at]) and not is_number(row[at])
        ]

    def doubts(self) -> Iterator[Message]:
        """The notices that depend on which columns are used, and so change when the user assigns one."""
        headings = {key: self.headings[place] for key, place in self.places.items()}
        if self.holds_storeys:
            of_springs = [units.split(heading)[0] for key, heading in headings.items() if key in springs.KEYS]
            yield from directions.among_columns(headings.values(), of_springs)
        if "cover" in headings:
            yield from lookalikes.cover_notices(headings["cover"])
        yield from units_of_cells(self.headings, self.rows, self.meanings)

    def check(self) -> None:
        for key in (each for each in self.contested if each not in self.places):
            label = next(each.label for each in self.offered if each.key == key)
            raise contest(self.headings, self.contested[key], label, self.offered)
        if not self.places.keys() - {"name"}:
            raise InputError("sheet.no-column", "say what at least one column holds")
        for place, (quantity, unit) in enumerate(self.meanings):
            if quantity and self.places[quantity.key] != place:
                raise InputError("sheet.twice", "two columns are taken as {name}", name=quantity.label)
            if quantity and quantity.sizes and unit is None:
                raise InputError("sheet.unit", "“{heading}” needs its unit", heading=self.title(place))
        if self.part == "walls":
            openings.check_none_dropped(self.headings, self.rows, self.places)
        if self.part == "columns" and "bars_x" not in self.places:
            bars.check_no_total(self.unused)
        if self.part == "dampers":
            stand_ins.check_not_axial(self.unused, self.places)
        if self.holds_storeys and "name" in self.places:
            _check_names([row[self.places["name"]] for row in self.rows])
        if self.holds_storeys and self.from_top is None:
            raise InputError("sheet.order", "nothing shows whether the first row is the top or the lowest storey")

    def values(self, line: int) -> dict[str, Any]:
        """One row's values by key, in core units (kN, m, t, s).

        A cell that is not a number stays text, so that the editor can mark it. It is an error instead if the table has
        columns from which other values are derived.
        """
        values: dict[str, Any] = {}
        direction = self.places.get("direction")
        # The direction comes first, as it decides whether a place counts bays or grid lines.
        for place in sorted(range(len(self.meanings)), key=lambda at: at != direction):
            cell, (quantity, unit) = self.rows[line][place], self.meanings[place]
            if quantity is None:
                continue
            if quantity.key in (*openings.KEYS, "end_bars") and openings.NONE.fullmatch(cell):
                cell = ""
            try:
                if self.part in ("beams", "walls") and quantity.key in ("x", "y"):
                    cell = bays.place_along(cell, quantity.key, self.headings[place], values.get("direction"))
                measures.check_own_unit(cell, quantity, unit, self.headings[place])
                values[quantity.key] = None if cell in drawings.EMPTY else self._value(cell, quantity, unit)
                if quantity.key in openings.KEYS:
                    openings.check_size(values[quantity.key])
            except InputError as error:
                raise error.at(field=tr("{table}, row {number}", table=self.title(place), number=line + 1)) from None
        if "kind" in values and re.fullmatch(PERFECTLY_PLASTIC, self.rows[line][self.places["kind"]], re.IGNORECASE):
            values["is_flat"] = True
            if not self.holds_springs and not (values.get("post_yield_ratio") or values.get("second_stiffness")):
                values["post_yield_ratio"] = 0.0
        if "rubber_thickness" in values:
            heading = self.title(self.places["rubber_thickness"])
            try:
                lookalikes.check_rubber_thickness(heading, values)
            except InputError as error:
                raise error.at(field=tr("{table}, row {number}", table=heading, number=line + 1)) from None
        return self._with_viscous_coefficient(values, line)

    def _with_viscous_coefficient(self, values: dict[str, Any], line: int) -> dict[str, Any]:
        """Convert a viscous damper's C to speeds in m/s. Its key is `coefficient+`, beside an oil damper's."""
        key = next((each for each in ("coefficient+", "coefficient") if isinstance(values.get(each), float)), None)
        if key is None or (key == "coefficient" and values.get("kind") != "viscous"):
            return values
        heading, (quantity, unit) = self.title(self.places[key]), self.meanings[self.places[key]]
        assert quantity is not None and unit is not None
        place = tr("{table}, row {number}", table=heading, number=line + 1)
        if key == "coefficient":
            if values.get("exponent") == 1:
                return values | {"coefficient": None, "coefficient+": values[key]}
            raise InputError(
                "sheet.viscous-unit",
                "this unit is a linear damper's, so the value could be C of F = C·v^α, or an equivalent linear "
                "coefficient. For the first, give it a column headed as in “{example}”",
                example="C (kip·(s/in)^α)" if unit.label.startswith("kip") else "C (kN·(s/mm)^α)",
            ).at(field=place)
        cell = self.rows[line][self.places[key]]
        unit = (measures.own_unit(cell, quantity) or (cell, unit))[1]
        in_heading = units.exponent_in(heading)
        exponent = values.get("exponent") or in_heading
        try:
            if in_heading not in (None, exponent):
                raise InputError("sheet.exponents", "the exponent in the heading differs from the row's")
            converted = {key: measures.viscous_coefficient(values[key], unit.label, exponent)}
        except InputError as error:
            raise error.at(field=place) from None
        return values | converted | ({"exponent": exponent} if exponent else {})

    def _value(self, cell: str, quantity: Quantity, unit: units.Stated | None) -> Any:
        column, cell = quantity.column, drawings.plain_cell(quantity.key, cell, self.part)
        value = column.parsed(cell) if column else cell
        if column and column.options and value not in dict(column.options):
            value = _loosely_chosen(cell, column)
        if column and column.options and value is None:
            choices = ", ".join(dict(column.options).values())
            raise InputError(
                "sheet.choice", "“{cell}” is not known. Write one of: {choices}", cell=cell, choices=choices
            )
        # A count such as 4/2 is two counts, and no fraction.
        if column and column.whole and "/" in cell:
            raise InputError("record.not-number", "“{cell}” is not a number", cell=cell)
        if unit is None:
            return value
        try:
            return measures.measured(cell, quantity, unit, self.part)
        except InputError:
            is_deriving = any(each.column is None and each.sizes for each in self.offered if each.key in self.places)
            # The editor's own reading of the cell would be in the editor's unit, and not in the column's.
            if is_deriving or isinstance(value, float):
                raise
            return value


def _loosely_chosen(cell: str, column: SheetColumn) -> str | None:
    """The choice that a cell names apart from blanks, hyphens and a word such as “model”: `Normal Tri-linear`."""
    name = re.sub(r"^normal(?=bilinear)|(?:model|type|rule)$", "", plain(cell))
    return next((key for key, label in column.options if name and name in (plain(key), plain(label))), None)


def _join_floors_and_storeys(rows: list[list[str]], places: Mapping[str, int]) -> None:
    """Where floors and storeys have alternate rows, join each storey to the floor under it: a table by floors."""
    floors, storeys, (name, mass, height) = rows[::2], rows[1::2], (places[key] for key in ("name", "mass", "height"))
    are_floors = all(row[name] and row[height] in drawings.EMPTY for row in floors)
    are_storeys = all(not row[name] and row[mass] in drawings.EMPTY for row in storeys)
    from_top = runs_down([row[name] for row in floors])
    if len(floors) != len(storeys) + 1 or not (storeys and are_floors and are_storeys) or from_top is None:
        return
    pairs = list(zip(floors[1:] if from_top else floors[:-1], storeys, strict=True))
    if any({own, other}.isdisjoint(drawings.EMPTY) for pair in pairs for own, other in zip(*pair, strict=True)):
        return
    for floor, storey in pairs:
        floor[:] = [other if own in drawings.EMPTY else own for own, other in zip(floor, storey, strict=True)]
    rows[:] = floors


def _take_out_stray_ground(rows: list[list[str]], places: Mapping[str, int]) -> list[Message]:
    """Remove a row of zeros for the ground if it stands out of the storeys' order, as some programs list it."""
    if "name" not in places or runs_down([row[places["name"]] for row in rows]) is not None:
        return []
    for index, row in enumerate(rows):
        name, cells = row[places["name"]], (row[place] for key, place in places.items() if key != "name")
        if level(name) == 0 and all(cell in drawings.EMPTY or re.fullmatch(r"0[.,]?0*", cell) for cell in cells):
            del rows[index]
            return [
                message(
                    "sheet.ground", "“{name}” has no values, so it was taken as the ground and left out.", name=name
                )
            ]
    return []


def _check_names(names: Sequence[str]) -> None:
    for name in filter(None, names):
        if names.count(name) > 1 and not math.isnan(level(name)):
            raise InputError("sheet.repeated", "“{name}” has several rows; give one direction at a time", name=name)
        if spans_storeys(name, names):
            raise InputError("sheet.range", "“{name}” stands for several storeys; give each its own row", name=name)
