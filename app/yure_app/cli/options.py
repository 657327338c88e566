"""Arguments that several subcommands share."""

from dataclasses import dataclass
from typing import Annotated, Any

import typer

from yure import InputError, Motion
from yure.motion.formats.columns import Layout
from yure.motion.formats.fields import unit_named
from yure.motion.reading import motion_in_order, read_record
from yure.motion.trace import Record
from yure.typed import parse_number, parse_numbers

Files = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="One record file, or two: the first is X, the second Y.")
]
ModelPath = Annotated[str, typer.Argument(metavar="MODEL", help="A model file, or example:NAME.")]
UnitName = Annotated[str | None, typer.Option("--unit", help="g, gal, m/s2 or mm/s2, if the file does not say.")]
RecordStep = Annotated[float | None, typer.Option("--dt", help="Time step in s, if the file does not say.")]
SkipLines = Annotated[int | None, typer.Option("--skip-lines", help="Header lines of a text file, if misjudged.")]
ColumnList = Annotated[str | None, typer.Option("--columns", help="Columns of a text file to read, counted from 1.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in kN, m, t and s.")]
TargetName = Annotated[
    str, typer.Option("--target", help="kokuji:very-rare:2, jra:2-II:II, ec8:1:C:0.25, asce7:1.0:0.6:8, or a CSV.")
]
Step = Annotated[float | None, typer.Option(help="Time step in s. Default: 0.005, or finer if needed.")]
Angle = Annotated[float, typer.Option(help="Degrees anticlockwise from the model's X axis.")]
AlongX = Annotated[str, typer.Option(help="The component that acts along X: x (the first), y or stronger.")]
PDelta = Annotated[bool, typer.Option("--p-delta", help="Include the P-delta effect.")]


@dataclass(frozen=True)
class RecordFiles:
    paths: list[str]
    unit: str | None
    dt: float | None
    skip_lines: int | None
    columns: str | None

    def records(self) -> list[Record]:
        columns: Any = self.columns and [int(n) if n.is_integer() else n for n in numbers(self.columns, "--columns")]
        unit: Any = self.unit and (unit_named(self.unit) or self.unit)
        layout = Layout(unit=unit, dt=self.dt, skip_lines=self.skip_lines, columns=columns)
        return [read_record(path, layout) for path in self.paths]

    def motion(self) -> Motion:
        return motion_in_order(self.records())


def numbers(text: str, option: str) -> list[float]:
    try:
        return parse_numbers(text)
    except InputError as error:
        raise error.at(field=option) from None


def number(text: str, option: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise error.at(field=option) from None
