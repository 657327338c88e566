"""What a user can say about how to read a table."""

from typing import Annotated, Literal

from pydantic import Field

from yure.base.units import AccelerationUnit
from yure.base.values import Positive, Value

Count = Annotated[int, Field(strict=True, ge=0)]


class Layout(Value):
    """How to read a table. None leaves the choice to the file's look. Columns count from 1."""

    unit: AccelerationUnit | None = None
    dt: Positive | None = None
    skip_lines: Count | None = None
    arrangement: Literal["columns", "rows"] | None = None
    """`columns`: one component each. `rows`: consecutive samples along each line."""
    time_column: Count | None = None
    """0 for none."""
    columns: tuple[Annotated[int, Field(strict=True, ge=1)], ...] | None = None
    field_width: Annotated[int, Field(strict=True, ge=2, le=40)] | None = None
