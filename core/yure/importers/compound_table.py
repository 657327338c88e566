"""Reading a maker's table of Geq, Heq and U against the shear strain. No unit is ever guessed."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import normalise, parse_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.model.components.compound import MOST_ROWS, Compound
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.show.form import in_unit
from yure.show.language import tr
from yure.show.units import Unit


class Quantity(NamedTuple):
    """One column of the table. `pattern` matches its heading, and `argument` names its unit in `read_compound`."""

    symbol: str
    pattern: str
    sizes: units.Sizes
    argument: str


_RATIO = {"ratio": 1.0, **units.RATIO}
QUANTITIES = {
    "strains": Quantity(
        "γ", r"(?:(?:せん断|剪断)?(?:ひずみ|歪み?)率?|(?:shear)?strain)?(?:γ|gamma)?", _RATIO, "strain_unit"
    ),
    "moduli": Quantity(
        "Geq",
        r"(?:(?:等価)?(?:せん断|剪断)弾性(?:係数|率)|(?:equivalent|effective)?shearmodulus)?(?:g(?:eq|eff)?)?",
        units.like("N/mm²"),
        "modulus_unit",
    ),
    "damping_ratios": Quantity(
        "Heq",
        r"(?:(?:等価)?(?:粘性)?減衰(?:定数|比)|(?:equivalent|effective)?(?:viscous)?damping(?:ratio|factor)?)?"
        r"(?:[hξβζ](?:eq|eff)?)?",
        _RATIO,
        "damping_unit",
    ),
    "intercept_ratios": Quantity(
        "U", r"(?:(?:降伏|切片)荷重(?:特性)?(?:係数|比)|intercept(?:force)?(?:ratio)?)?u?", _RATIO, "intercept_unit"
    ),
}
_STIFFNESS = r"(?:(?:等価)?(?:水平)?剛性|(?:equivalent|effective)?stiffness)?(?:k(?:eq|eff|h)?)?"


def _is_named(heading: str, pattern: str) -> bool:
    """Whether the heading, without its unit, is the quantity's name, its symbol, or the name and then the symbol."""
    name = re.sub(r"[\s_.,:()\[\]]", "", normalise(units.split(heading)[0])).casefold()
    return bool(name) and re.fullmatch(pattern, name) is not None


def _key_of(heading: str) -> str | None:
    return next((key for key, each in QUANTITIES.items() if _is_named(heading, each.pattern)), None)


def _is_known(heading: str) -> bool:
    return _key_of(heading) is not None or _is_named(heading, _STIFFNESS)


def has_headings(text: str) -> bool:
    """Whether `text` is a whole table, and not some rows or cells of one."""
    cells = re.split(r"[\t,;\r\n]", text[:2000])
    return len({*map(_key_of, cells)} - {None}) > 1


def compound_source(path: FilePath) -> Source:
    return source_of(path, _is_known)


def table_text(compound: Compound | None) -> str:
    """A compound's table as text that `CompoundTable` reads back. With None it has only the headings."""
    headings, scales = ["γ (%)", "Geq (N/mm²)", "Heq (%)", "U (–)"], (100, 1e-3, 100, 1)
    if compound is None:
        return "\t".join(headings[:3]) + "\n"
    columns = [
        [heading, *(_unmistakable(scale * each) for each in values)]
        for key, heading, scale in zip(QUANTITIES, headings, scales, strict=True)
        if (values := getattr(compound, key))
    ]
    return "".join("\t".join(row) + "\n" for row in zip(*columns, strict=True))


def _unmistakable(value: float) -> str:
    """A number such as 1.255 gets a fourth decimal, so that its point cannot be read as a mark of thousands."""
    return re.sub(r"^([1-9]\d*\.\d{3})$", r"\g<1>0", f"{value:.12g}")


def unit_size(stated: units.Stated | None, given: str | None, sizes: units.Sizes, field: str) -> float:
    """The size of a column's unit, which its heading has `stated` or the argument `field` has `given`."""
    choices = ", ".join(each for each in sizes if each != "–")
    chosen = None if given is None else units.stated(given, sizes)
    if given is not None and chosen is None:
        error = InputError("field.choice", "must be one of {choices}, not {found}", choices=choices, found=repr(given))
    elif stated and chosen and stated.size != chosen.size:
        error = InputError("compound.two-units", "differs from the heading, which states {unit}", unit=stated.label)
    elif unit := stated or chosen:
        return unit.size
    else:
        error = InputError("compound.no-unit", "is needed, as the heading states none: one of {units}", units=choices)
    raise error.at(field=field)


def _turned(text: str) -> str | None:
    """A table with a column for each strain, as catalogues have it, turned to have a row for each. Else None."""
    lines = [line for line in text.split("\n", MOST_ROWS) if line.strip()]
    rows = [line.split("\t" if "\t" in lines[0] else ",") for line in lines]
    if len({*map(len, rows)}) != 1 or sum(_is_known(row[0]) for row in rows) < 3:
        return None
    return "\n".join("\t".join(cells) for cells in zip(*rows, strict=True))


@contextmanager
def _reading(source: Source) -> Iterator[None]:
    """Name the source in an error. In a table that was turned, what the error calls a line is a column."""
    try:
        with source.reading():
            yield
    except InputError as error:
        if error.line and _turned(source.text):
            place = tr("column {number}", number=error.line)
            error.line, error.field = None, ", ".join(filter(None, [place, error.field]))
        raise


@dataclass(frozen=True)
class CompoundTable:
    """The columns of a table as they are written, by the fields of `Compound`, before their units are applied."""

    source: Source
    columns: dict[str, list[float]]
    stated: dict[str, units.Stated | None]
    lines: list[int]
    notices: list[Message]

    @classmethod
    def read(cls, source: Source) -> Self:
        with _reading(source):
            table = MixedTable(_turned(source.text) or source.text, _is_known, most_rows=MOST_ROWS)
            keys, lines = [*map(_key_of, table.headings)], [table.line_of(row) for row in range(len(table))]
            _check_columns(keys, table.headings)
            columns, stated = {}, {}
            for key in filter(keys.__contains__, QUANTITIES):
                place = keys.index(key)
                cells = [row[place] for row in table.rows]
                columns[key], stated[key] = _column(QUANTITIES[key], table.headings[place], cells, lines)
        unused = [
            heading or tr("column {number}", number=place + 1)
            for place, (heading, key) in enumerate(zip(table.headings, keys, strict=True))
            if key is None
        ]
        left_out = [message("sheet.unused", "Columns not used: {names}", names=", ".join(unused))] if unused else []
        return cls(source, columns, stated, lines, [*source.notices, *table.leftovers, *left_out])

    def compound(self, given: Mapping[str, str | None], name: str = "") -> Compound:
        """The compound. `given` has the units, by column, that the headings do not state."""
        with _reading(self.source):
            sizes = {
                key: unit_size(self.stated[key], given.get(key), QUANTITIES[key].sizes, QUANTITIES[key].argument)
                for key in self.columns
            }
            fields: dict[str, Any] = {
                key: [float(f"{sizes[key] * each:.12g}") for each in column] for key, column in self.columns.items()
            }
            try:
                return Compound(name=name, **fields)
            except InputError as error:
                raise self._placed(error, sizes) from None

    def _placed(self, error: InputError, sizes: Mapping[str, float]) -> InputError:
        """The error about a field of the compound, as one about a line and a column of the table."""
        if found := re.fullmatch(r"(\w+)(?:\[(\d+)\])?", error.field or ""):
            key = found[1]
            error.field, error.line = QUANTITIES[key].symbol, self.lines[int(found[2]) - 1] if found[2] else None
            label = next((unit for unit, size in QUANTITIES[key].sizes.items() if size == sizes[key]), "")
            error.cause = in_unit(error.cause, Unit(label * (label != "ratio"), 1 / sizes[key]))
        return error


def _check_columns(keys: list[str | None], headings: list[str]) -> None:
    if "moduli" not in keys and (stiffness := [each for each in headings if _is_named(each, _STIFFNESS)]):
        raise InputError(
            "compound.stiffness",
            "“{heading}” is a bearing's stiffness. Give the shear modulus Geq, which is Keq times the rubber's "
            "thickness over its area",
            heading=stiffness[0],
        )
    counts = [keys.count(key) for key in QUANTITIES]
    if counts[:3] != [1, 1, 1] or counts[3] > 1:
        raise InputError(
            "compound.columns",
            "needs a row for each strain, and one column of each of these: head them as strain (%), Geq (N/mm²), "
            "Heq (%) and, if it is known, U (–)",
        )


def _column(quantity: Quantity, heading: str, cells: list[str], lines: list[int]) -> tuple[list[float], Any]:
    """A column's numbers, and the unit that its heading or a per cent sign in every cell states."""
    unit = units.split(heading)[1]
    # A bracket may hold the quantity's symbol in place of a unit.
    unit = "" if _is_named(unit, quantity.pattern) else unit
    stated = units.stated(unit, quantity.sizes)
    if unit and stated is None:
        raise InputError(
            "loop.unit",
            "the unit of “{heading}” must be one of {units}",
            heading=heading,
            units=", ".join(quantity.sizes),
        )
    if "%" in quantity.sizes and all(each.endswith("%") for each in cells) and unit in ("", "%"):
        cells, stated = [each.removesuffix("%") for each in cells], units.Stated("%", 0.01)
    numbers = []
    for cell, line in zip(cells, lines, strict=True):
        try:
            if cell.endswith("%"):
                raise InputError("compound.per-cent", "“{cell}” is in per cent, unlike its column", cell=cell)
            numbers.append(parse_number(cell))
        except InputError as error:
            raise error.at(line=line, field=quantity.symbol) from None
    return numbers, stated


def read_compound(
    path: FilePath,
    *,
    strain_unit: str | None = None,
    modulus_unit: str | None = None,
    damping_unit: str | None = None,
    intercept_unit: str | None = None,
) -> tuple[Compound, list[Message]]:
    """Read a high-damping rubber `Compound` from its maker's table, in a CSV file or a workbook.

    The table has a row or a column for each strain, with English or Japanese headings. It holds the shear strain, Geq,
    Heq and optionally U. A unit that a heading does not state must be given, as none is guessed.

    Arguments:
        path: The file.
        strain_unit: "%" or "ratio".
        modulus_unit: "N/mm2", "MPa", "kN/m2" or "kgf/cm2".
        damping_unit: "%" or "ratio".
        intercept_unit: "%" or "ratio".

    Returns the compound, which is named after the file, and notices of what was left out.

    Example:
        from pathlib import Path

        Path("rubber.csv").write_text("strain (%),Geq (MPa),Heq\\n50,0.90,0.24\\n100,0.62,0.24\\n250,0.50,0.19\\n")
        compound, notices = yure.read_compound("rubber.csv", damping_unit="ratio")
    """
    table = CompoundTable.read(compound_source(path))
    given = dict(zip(QUANTITIES, (strain_unit, modulus_unit, damping_unit, intercept_unit), strict=True))
    return table.compound(given, Path(path).stem), table.notices
