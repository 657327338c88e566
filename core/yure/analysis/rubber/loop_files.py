"""Measured loops from files. A unit that no heading states must be given."""

from collections.abc import Sequence

from yure.analysis.cyclic.reading import SIZES, LoopTable
from yure.analysis.cyclic.settings import Loop
from yure.base.files import reading
from yure.importers.compound_table import unit_size


def measured_loop(table: LoopTable, given: Sequence[str | None]) -> Loop:
    """The loop in m and kN. `given` has the units of length and of force, for columns whose headings state none."""
    with reading(table.name):
        columns = zip(table.stated, given, SIZES, ("length_unit", "force_unit"), strict=False)
        return table.loop([unit_size(*each) for each in columns])
