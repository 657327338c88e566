"""What a user can say about how to read a table."""

from typing import Annotated, Literal

from pydantic import Field

from yure.base.units import AccelerationUnit
from yure.base.values import Positive, Value

Count = Annotated[int, Field(strict=True, ge=0)]


class Layout(Value):
    """How to read a table. A field that is None is judged from the file. Columns count from 1."""

    unit: AccelerationUnit | None = None
    dt: Positive | None = None
    skip_lines: Count | None = None
    arrangement: Literal["columns", "rows"] | None = None
    """`columns` if each column is a component, or `rows` if consecutive samples run along each line."""
    time_column: Count | None = None
    """The number of the column of times, or 0 if there is none."""
    columns: tuple[Annotated[int, Field(strict=True, ge=1)], ...] | None = None
    field_width: Annotated[int, Field(strict=True, ge=2, le=40)] | None = None
