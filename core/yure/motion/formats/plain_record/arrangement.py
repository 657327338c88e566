"""Whether a record's samples run down the columns or along the rows."""

from collections.abc import Sequence

from yure.base.messages import InputError, Message, message
from yure.motion.formats.headings import Heading, is_direction
from yure.motion.formats.layout import Layout
from yure.motion.formats.plain_record import waves
from yure.motion.formats.table import Table

LONGEST_LINE = 100
"""A table with more columns than this has a whole series in each line."""


def settled(
    shown: waves.Arrangement | None, asked: Layout, count: int, has_times: bool
) -> tuple[waves.Arrangement, list[Message]]:
    """The arrangement of `count` columns of values: as the user says, or else as the file has `shown` it."""
    if asked.arrangement:
        against = message(
            "record.against-look",
            "The layout was read as you gave it, although the file looks otherwise. Look at the waveform.",
        )
        return asked.arrangement, [against] if shown and shown != asked.arrangement and count > 1 else []
    is_chosen = asked.columns is not None and len(asked.columns) < count
    if is_chosen and shown == "rows":
        raise InputError(
            "record.along-lines",
            "its samples run along each line, so choosing columns would skip samples. Leave the columns out, or "
            "give the layout too (--arrangement)",
        )
    if shown or is_chosen or has_times:
        return shown or "columns", []
    if count > 3:
        return "rows", [
            message(
                "record.guessed-rows",
                "Nothing shows how the values are laid out; they were read along each line (--arrangement).",
            )
        ]
    return "columns", [
        message(
            "record.guessed-columns",
            "Nothing shows how the values are laid out; each column was read as a component (--arrangement).",
        )
    ]


def shown_by(
    table: Table, headings: Sequence[Heading], candidates: list[int], samples: int | None, has_times: bool
) -> waves.Arrangement | None:
    """The arrangement that the file itself shows, or None. `samples` is the count that its header states."""
    if len(candidates) < 2 or samples == len(table):
        return "columns"
    if len(table) == 1:
        return "rows"
    if len(table) <= 4 and table.width > LONGEST_LINE:
        raise InputError(
            "record.transposed",
            "has {count} very long lines. If each is a component, put them in columns; if they follow one "
            "another, say so (--arrangement rows)",
            count=len(table),
        )
    named = {headings[index].name for index in candidates} - {""}
    have_units = all(headings[index].unit for index in candidates) and not table.lines.cell_units
    if sum(map(is_direction, named)) > 1 or have_units:
        return "columns"
    # Other words above the columns may only be a title, so the smoothness of the values decides.
    smoother = waves.smoother_way([table.first_values(index) for index in candidates[:1000]])
    if smoother is None and named:
        return "columns"
    along = table.count_along(candidates)
    if smoother is None and 0 <= along - (samples or 0) < len(candidates):
        return "rows"
    if smoother is None and len(candidates) > 3 and not has_times and along % len(candidates):
        return "rows"
    return smoother
