"""A target of one's own: periods and accelerations, joined by straight lines on log axes."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.files import reading
from yure.messages import InputError
from yure.motion.formats.fields import units_mentioned
from yure.motion.formats.table import Table
from yure.motion.reading import Source
from yure.motion.targets.base import TargetBase
from yure.units import ACCELERATION_UNITS
from yure.values import FieldError, Floats, NonNegative, Positive

# 20 g. A table above it is surely in gal.
_LARGEST = 200.0


class TableTarget(TargetBase):
    kind: Literal["table"] = "table"
    name: str = ""
    periods: Annotated[tuple[NonNegative, ...], Field(min_length=2)]
    accelerations: tuple[Positive, ...]

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.periods) != len(self.accelerations) or np.any(np.diff(self.periods) <= 0):
            raise FieldError("periods", InputError("target.order", "periods must rise, with one acceleration each"))
        return self

    def _acceleration(self, periods: Floats) -> Floats:
        known, values = np.array(self.periods), np.array(self.accelerations)
        first = int(known[0] == 0)
        logarithmic = np.exp(np.interp(np.log(periods), np.log(known[first:]), np.log(values[first:])))
        return np.where(periods < known[first], np.interp(periods, known, values), logarithmic)

    @property
    def period_range(self) -> tuple[float, float]:
        return self.periods[0], self.periods[-1]

    @property
    def label(self) -> str:
        return self.name or self.kind


def read_table(source: Source, damping: float = 0.05) -> TableTarget:
    """Two columns: period in s, and acceleration in m/s² unless the heading names another unit."""
    with reading(source.path):
        lines = source.lines
        table = Table(lines)
        heading = next((line for line in lines.above(table.header_lines) if line.strip(" \t,;")), "")
        if len(table.numeric) != 2 or re.search(r"\bhz\b", heading, re.IGNORECASE):
            raise InputError("target.columns", "must have two columns: period and acceleration").at(
                line=table.line_of(0)
            )
        periods, values = (table.column(index) for index in table.numeric)
        values = values * ACCELERATION_UNITS[next(iter(units_mentioned(heading)), "m/s2")]
        order = np.argsort(periods, kind="stable")
        repeated = np.zeros(len(periods), dtype=bool)
        repeated[order[1:]] = np.diff(periods[order]) == 0
        for wrong, error in (
            (repeated | (periods < 0), InputError("target.period", "the period is negative or given twice")),
            (values <= 0, InputError("target.value", "the acceleration must be greater than zero")),
            (
                values > _LARGEST,
                InputError("target.unit", "is too large for m/s²; name the unit in the heading, as in “Sa (gal)”"),
            ),
        ):
            if wrong.any():
                raise error.at(line=table.line_of(int(wrong.argmax())))
        return TableTarget(
            name=Path(source.path).name,
            periods=periods[order].tolist(),
            accelerations=values[order].tolist(),
            damping=damping,
        )
