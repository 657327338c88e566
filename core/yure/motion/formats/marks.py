"""Decimal points, decimal commas, the marks between thousands, and multipliers.

Most numbers show their own decimal mark: `0,25`, `3.5`, `1.234,5`, `6 300`. Those like `6.300` and `6,300` do not. They
follow the other numbers of their column, or else those of the table.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from yure.base.messages import InputError, Message, message

_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}%?")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<group>[., '’])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))(?P<mark>[.,])\d*)?%?"
)
_DECIMAL = re.compile(r"[-+]?\d*([.,])\d+(?:[eE][-+]?\d+)?%?")
_FACTOR = r"[-+]?\d*\.?\d+(?:\.|e[-+]?\d+|[/^]-?[\d.]+)?"
_MULTIPLIER = re.compile(
    r"(?<![\d.] )(?<![\d.])(?:[×*]|(?<![a-z])x) ?(?:10|0\.0*1|1(?:\.0)?e)[-+^\d]*(?![\d.])"
    r"|(?<=[)\]]) ?1?e[-+]\d+|(?<![\d.] )(?<![\d.])× ?(?!1(?:\.0*)?(?![\d.]))\d+(?:\.\d+)?|(?<![\d.])[\d.^]+ ?倍"
    r"|(?:(?<=[(\[])|(?<=単位)[: ]+|(?<=unit)s?[:= ]+)(?:0\.0*1|1/10+|10\^?-?\d) ?(?:gal|g|[cm]?m/s)"
    r"|\b(?:g|gal)/10+\b|\bmgal\b|(?<=[\t,;])(?:0\.0*1|10+) ?(?:gal|g|[cm]?m/s2)(?=[\t,;]|$)"
    r"|[\d.]+ ?(?:gal|g|[cm]?m/s2)/(?:digit|count|lsb|bit)|\b1 ?(?:lsb|digit|count) ?= ?[\d.]+"
    r"|(?:scal(?:e|ing)(?:[ _]?factor)?|(?<![a-z] )(?<![a-z])(?:factor|sf)|multiplier|倍率"
    r"|スケール(?:ファクター?|係数)?|(?:換算|補正|変換|割増し?|増幅)係数) ?(?:[(\[][^)\]]{1,20}[)\]])?"
    rf"(?P<factors>[\s:=,;\"]*{_FACTOR}(?:[\t,;]+{_FACTOR})*)",
    re.IGNORECASE,
)
# A Fortran format with decimals, such as (10F7.1).
_FORTRAN_FORMAT = re.compile(r"\( ?\d* ?F ?\d+\.(?P<decimals>[1-9]\d?) ?\)", re.IGNORECASE)
_OTHER = {".": ",", ",": "."}


def _are_ones(factors: str | None) -> bool:
    return factors is not None and all(
        re.fullmatch(r"(?i)\+?1(?:\.0*)?(?:e[-+]?0+)?", each) for each in re.findall(f"(?i){_FACTOR}", factors)
    )


def multiplier_notices(lines: Iterable[str]) -> list[Message]:
    """A notice if the lines mention a multiplier such as `×10`.

    The values are not scaled, because the factor may have been applied already.
    """
    found = [each for line in lines for each in _MULTIPLIER.finditer(line) if not _are_ones(each["factors"])]
    return [
        message(
            "table.multiplier",
            "The header says “{words}”, but the values were read as they stand. Scale them if that is needed.",
            words=each[0].strip(),
        )
        for each in found[:1]
    ]


def implied_point_notices(header: Iterable[str], rows: Iterable[str]) -> list[Message]:
    """Name a Fortran format that stands above whole numbers.

    Fortran reads `125` as 12.5 under the format F7.1. A header may also be left over from an older file, so the values
    are not changed.
    """
    found = next(filter(None, map(_FORTRAN_FORMAT.search, header)), None)
    if found is None or any("." in row for row in rows):
        return []
    return [
        message(
            "table.implied-point",
            "The header gives the format {words}, but the values have no decimal point. They were read as whole "
            "numbers. If the point is implied, scale them by {factor:g}.",
            words=found[0],
            factor=10.0 ** -int(found["decimals"]),
        )
    ]


def shown_mark(cell: str) -> str | None:
    """The decimal mark that a cell shows by itself. `1.234.567` shows that it is the comma."""
    if _UNCLEAR.fullmatch(cell):
        return None
    if found := _GROUPED.fullmatch(cell):
        return found["mark"] or _OTHER.get(found["group"])
    return found[1] if (found := _DECIMAL.fullmatch(cell)) else None


def plain_number(cell: str, mark: str) -> str:
    """The cell with a decimal point and no marks between thousands.

    `mark` is the decimal mark to assume if the cell does not show its own.
    """
    own = shown_mark(cell) or mark
    if (found := _GROUPED.fullmatch(cell)) and found["group"] != own:
        return cell.replace(found["group"], "").replace(",", ".")
    return cell.replace(",", ".") if _DECIMAL.fullmatch(cell) else cell


class Unclear(NamedTuple):
    """A number such as `6,300`, whose mark the rest of its table does not show to be decimal or thousands."""

    line: int
    cell: str

    def refusal(self) -> InputError:
        whole = re.sub("[.,%]", "", self.cell)
        error = InputError(
            "table.marks",
            "“{cell}” could be {whole} or {decimal:g}, and the other numbers do not show which. Write such numbers as "
            "{whole}, or with a fourth decimal, as {longer}",
            cell=self.cell,
            whole=whole,
            decimal=int(whole) / 1000,
            longer=self.cell.rstrip("%") + "0",
        )
        return error.at(line=self.line)

    def notice(self, mark: str) -> Message:
        """The notice that the number was read with `mark` as its decimal mark, because that is customary."""
        read, other = (float(plain_number(self.cell, each).rstrip("%")) for each in (mark, _OTHER[mark]))
        return message(
            "table.marks",
            "On line {line}, “{cell}” was read as {read:g}, and others like it likewise. If it means {other:g}, write "
            "it so.",
            line=self.line,
            cell=self.cell,
            read=read,
            other=other,
        )


class Marks(NamedTuple):
    """The decimal marks that a table's numbers show."""

    table: str | None
    """The decimal mark, if the numbers show one and only one."""
    columns: dict[int, str]
    """The decimal mark of each column whose numbers show exactly one."""
    unclear: list[Unclear]
    """The first ambiguous number in each column whose mark neither the column nor the table settles."""
    is_mixed: bool
    """Whether the numbers show both marks."""


def marks_of(rows: Iterable[tuple[int, Sequence[str]]], columns: Collection[int], *, is_uniform: bool = False) -> Marks:
    """Find the decimal marks in `columns`, from each row's line number and cells.

    `is_uniform` says that the text holds only points or only commas, so the first clear number settles the mark.
    """
    shown, unclear = dict[int, set[str]](), dict[int, Unclear]()
    for line, cells in rows:
        for place, cell in enumerate(cells):
            if place in columns and (mark := shown_mark(cell)):
                if is_uniform:
                    return Marks(mark, {}, [], False)
                shown.setdefault(place, set()).add(mark)
            elif place in columns and place not in unclear and _UNCLEAR.fullmatch(cell):
                unclear[place] = Unclear(line, cell)
    every = set[str]().union(*shown.values())
    by_column = {place: next(iter(marks)) for place, marks in shown.items() if len(marks) == 1}
    table = next(iter(every)) if len(every) == 1 else None
    open_cases = sorted(each for place, each in unclear.items() if not table and place not in by_column)
    return Marks(table, by_column, open_cases, len(every) > 1)
