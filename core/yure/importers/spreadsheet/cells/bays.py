"""The place along a beam or wall. Drawings give it by grid lines, and a model by the bays between them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.cells.drawings import EMPTY, EVERYWHERE, TO
from yure.importers.spreadsheet.quantities import GRID_WORD, plain
from yure.model.display.drafts import Draft
from yure.show.language import tr

# Yure's own headings, and others that say that their numbers count bays.
_OF_BAYS = re.compile(r"^at[xy]$|^[xy]位置$|スパン|bay|span")
_SEPARATOR = r"\s*[,、・]\s*|\s+"


def as_bays(cell: str, axis: str, heading: str) -> str:
    """Convert a place along `axis` into bays: `X2~X4` and `X2,X3,X4` both become `2-3`.

    Numbers are grid lines if the cell or its heading says so. Where neither does, and the two readings differ, the cell
    is refused. A cell that is not understood is returned unchanged, for the model to refuse.
    """
    bare = re.sub(rf"(?i){axis}(?=\d)|(?<=\d) ?(?:{GRID_WORD})|間(?=$|[,、・])", "", cell)
    bare = re.sub(rf"\s*{TO}\s*", "-", bare).strip()
    items = re.split(_SEPARATOR, bare)
    if bare.isdecimal() or not all(re.fullmatch(r"\d{1,4}(?:-\d{1,4})*", each) for each in items):
        return bare if bare.isdecimal() else cell
    if not re.search(rf"(?i){axis}|{GRID_WORD}|間", cell) and not re.search(GRID_WORD, plain(heading)):
        if _OF_BAYS.search(plain(heading)):
            return cell
        raise InputError(
            "sheet.lines-or-bays",
            "“{cell}” could be grid lines or bays. For grid lines, head the column “Grid {axis}”. For bays, head it "
            "“{own}”",
            cell=cell,
            axis=axis.upper(),
            own=tr("At {axis}", axis=axis.upper()),
        )
    runs = [sorted(map(int, each.split("-"))) for each in items]
    # A list of lines is one run: its two ends, or every line that it passes.
    if all(len(run) == 1 for run in runs):
        runs = [sorted(run[0] for run in runs)]
    for run in runs:
        if run[0] == run[-1] or (len(run) > 2 and any(after - before != 1 for before, after in pairwise(run))):
            raise InputError(
                "sheet.unclear-run",
                "“{cell}” could be one run between grid lines, or separate bays. Write each run by its two ends, as in "
                "“{axis}1~{axis}2, {axis}3~{axis}4”",
                cell=cell,
                axis=axis.upper(),
            )
    return ",".join(f"{run[0]}-{run[-1] - 1}" for run in runs)


def place_along(cell: str, axis: str, heading: str, direction: str | None) -> str:
    """The cell of a beam's or wall's place on `axis`, as bays if the member's `direction` is along that axis."""
    if cell in EMPTY or EVERYWHERE.fullmatch(cell) or direction not in (None, axis):
        return cell
    bays = as_bays(cell, axis, heading)
    if direction is None and bays != cell and not bays.isdecimal():
        raise InputError(
            "sheet.bays",
            "“{cell}” is bays along a member, and grid lines across it. Add a column for the direction",
            cell=cell,
        )
    return bays


def _described(row: Draft) -> str:
    """Where one member stands, by grid lines. Empty if its place is not valid."""
    if (along := row.get("direction")) not in ("x", "y"):
        return ""
    across = "y" if along == "x" else "x"
    runs = [re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", each) for each in re.split(_SEPARATOR, row.get(along) or "")]
    if row.get(along) and not all(runs):
        return ""
    ends = [(int(run[1]), int(run[2] or run[1]) + 1) for run in runs if run]
    count = len({bay for first, last in ends for bay in range(first, last)})
    span = ", ".join(f"{along.upper()}{first}–{along.upper()}{last}" for first, last in ends)
    bays = tr("one bay") if count == 1 else tr("{count} bays", count=count)
    lines = re.sub(r"\d+", rf"{across.upper()}\g<0>", row.get(across) or "")
    return tr(
        "{name}: {span} on {lines}",
        name=row.get("name") or "?",
        span=f"{span} ({bays})" if ends else tr("every bay"),
        lines=lines or tr("every grid line"),
    )


def notices(part: str, rows: Sequence[Draft]) -> list[Message]:
    """Say how the place of each wall was read, and that of each beam that does not fill its grid lines."""
    placed = (row for row in rows if part == "walls" or (part == "beams" and row.get(row.get("direction") or "")))
    places = "; ".join(dict.fromkeys(filter(None, map(_described, placed))))
    notice = message(
        "sheet.places", "The places were read as follows, where X1 and Y1 are the first lines. {places}", places=places
    )
    return [notice] if places else []
