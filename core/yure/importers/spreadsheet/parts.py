"""The rows of a schedule of members or devices: their defaults, their storeys, and what is doubtful about them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.block import Block
from yure.importers.spreadsheet.floor_ranges import between_floors
from yure.importers.spreadsheet.levels import EVERY_STOREY, single_names
from yure.importers.spreadsheet.revision import DEVICE_PARTS
from yure.model.display import devices
from yure.model.display.drafts import Draft
from yure.model.grid_frame.frame import Beam, Column, Wall
from yure.motion.formats.unread import quoted
from yure.show.language import tr

_MEMBERS: dict[str, Any] = {"columns": Column, "beams": Beam, "walls": Wall}
# The least distance between the centres of bars in a layer, in diameters, and that from a face to a bar's centre, in m.
_BAR_PITCH, _BAR_EDGE = 2.5, 0.05
# The side of the section along which each set of bars is spread.
_FACES = {"bars_x": "depth", "bars_y": "width", "top": "width", "bottom": "width"}
# A mark that is only a code, such as C1, 2G1a or LRB-800. Any more may be a remark.
_PLAIN_MARK = re.compile(r"\d{0,2}[A-Za-z]{0,4}(?:[-_ ]?\d+[A-Za-z]?)*'?")


def with_defaults(part: str, row: Draft) -> Draft:
    """Fill a row's empty cells with the model's defaults, so that a notice can list them."""
    described = devices.CLASSES.get(row["kind"]) if part in DEVICE_PARTS else _MEMBERS.get(part)
    fields = described.model_fields.items() if described else ()
    return row | {key: each.default for key, each in fields if not each.is_required() and row.get(key) is None}


def with_derived(part: str, values: dict[str, Any], row: Draft, idle: list[str], doubted: list[str]) -> dict[str, Any]:
    """A device's values, with the ratios and forces derived from a maker's K2, Qd, C2 and relief velocity.

    Keys that cannot be used are added to `idle`. Keys that differ from the derived value by over 3 % go to `doubted`.
    """
    if part not in DEVICE_PARTS:
        return values
    known = {key: value for key, value in (row | values).items() if value is not None}
    known.setdefault("kind", row["kind"])
    completed, fields = dict(values), devices.CLASSES[known["kind"]].model_fields
    for given, key, derive in (
        ("second_stiffness", "post_yield_ratio", lambda value: value / known["stiffness"]),
        ("characteristic_strength", "yield_force", lambda value: value / (1 - known["post_yield_ratio"])),
        ("second_coefficient", "post_relief_ratio", lambda value: value / known["coefficient"]),
        ("relief_velocity", "relief_force", lambda value: value * known["coefficient"]),
    ):
        if values.get(given) is None:
            continue
        derived = None
        with suppress(KeyError, TypeError, ZeroDivisionError):
            derived = derive(values[given]) if key in fields else None
        if derived is None:
            idle.append(given)
        elif values.get(key) is None:
            completed[key] = known[key] = derived
        elif not math.isclose(values[key], derived, rel_tol=0.03):
            doubted.append(key)
    return completed


def storeys_named(block: Block, labels: Sequence[str | None], notices: list[Message]) -> list[list[int]]:
    """For each row, the storeys that its label names. An empty label is that of the row above."""
    if not labels[0]:
        raise InputError("sheet.no-storey", "the first row names no storey")
    carried = [labels[0]]
    for label in labels[1:]:
        carried.append(label or carried[-1])
    storeys = block.storeys
    find = storeys.storey
    named = [label for label in carried if not EVERY_STOREY.fullmatch(label)]
    # Beams lie in the floors themselves.
    between = {} if block.part == "beams" else between_floors(named, storeys, notices)
    named = [label for label in named if label not in between]
    if block.part == "beams" and storeys.lists_floors(block.headings[block.places["storey"]], named):
        find = storeys.under_floor
    elif storeys.are_named_after_floors and any(
        storeys.storey(each) is None and storeys.on_floor(each) == 0 for each in single_names(named)
    ):
        # The table begins with 1F, though the storeys begin with 2F.
        find = storeys.on_floor
    places = {label: storeys.placed(label, find) for label in named} | between
    places |= {label: _every_storey(block, label, notices) for label in dict.fromkeys(carried) if label not in places}
    indices = [[at for at in places[label] if at >= 0] for label in carried]
    if not any(indices):
        raise InputError("sheet.empty", "holds no rows of numbers")
    label, storey = next((label, at) for label, own in places.items() for at in own if at >= 0)
    if label in named:
        _explain_label(block, label, storey, notices)
    if grounded := [label for label, own in places.items() if -1 in own]:
        notices.append(
            message(
                "sheet.ground-beams",
                "The beams on the ground (“{label}”) were left out, since the columns are fixed there.",
                label=grounded[0],
            )
        )
    if others := sorted(set(range(len(storeys.names))) - {at for own in indices for at in own}):
        names = ", ".join(map(storeys.title, others))
        notices.append(
            message("sheet.others", "These storeys are not in the table, and stay as they were: {names}", names=names)
        )
    return indices


def _explain_label(block: Block, label: str, storey: int, notices: list[Message]) -> None:
    """Say which storey a label was taken as, where the names could be counted in another way."""
    storeys = block.storeys
    if block.part != "bearings":
        storeys.check_counted_alike(label, storey)
    if block.part == "beams":
        notices.append(
            message(
                "sheet.beams",
                "The beams of “{label}” are those above storey {storey}.",
                label=label,
                storey=storeys.title(storey),
            )
        )
    elif storeys.are_named_after_floors:
        notices.append(
            message(
                "sheet.named-after-floors",
                "The storeys are named after the floors above them. “{label}” was taken as storey {storey} from the "
                "ground. To count from the ground, write “Storey 2” or “2層”.",
                label=label,
                storey=storey + 1,
            )
        )
    elif not any(storeys.names):
        notices.append(
            message(
                "sheet.numbered",
                "The storeys have no names, so “{label}” was taken as storey {storey} from the ground.",
                label=label,
                storey=storey + 1,
            )
        )
    elif storeys.could_be_counted(label, storey):
        notices.append(
            message(
                "sheet.by-name",
                "“{label}” was taken as the storey named “{name}”, which is storey {storey} from the ground.",
                label=label,
                name=storeys.title(storey),
                storey=storey + 1,
            )
        )


def _every_storey(block: Block, label: str, notices: list[Message]) -> list[int]:
    """The storeys that a label such as 各階 stands for. An isolation storey is not a floor of the building."""
    storeys = block.storeys
    if block.part == "bearings":
        return storeys.placed(label, storeys.storey)
    indices = [at for at in range(len(storeys.names)) if at not in storeys.isolated]
    notices.append(
        message(
            "sheet.every-storey",
            "The rows of “{label}” were put in each of these storeys, beside any rows that name it: {names}",
            label=label,
            names=", ".join(map(storeys.title, indices)),
        )
    )
    return indices


def faults(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """The first value that the model would refuse, so that it can be mended before the rows are taken."""
    labels = {each.key: each.label for each in block.offered}
    for row in rows if block.part in _MEMBERS else ():
        try:
            _MEMBERS[block.part](**{key: value for key, value in row.items() if key != "storey" and value is not None})
        except InputError as error:
            place = ", ".join(filter(None, (row.get("name"), labels.get(error.field or ""))))
            return [message("sheet.fault", "To be mended: {place}: {cause}", place=place or "?", cause=error.cause)]
    return []


def crowded_bars(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A notice if a face has more bars than fit in one layer, as when a column's total is given for one face."""
    crowded = []
    for row in rows:
        for key in filter(block.places.__contains__, _FACES):
            side = row.get(_FACES[key])
            outer = re.match(r"(\d{1,2})(?:/\d+)?-D(\d\d)", str(row.get(key)))
            if not outer or not isinstance(side, float):
                continue
            if (int(outer[1]) - 1) * _BAR_PITCH * int(outer[2]) / 1000 + 2 * _BAR_EDGE > side + 1e-9:
                crowded.append(f"{row.get('name') or ''} {row[key]}".strip())
    notice = message(
        "sheet.crowded",
        "These bars were taken as one layer on one face, but do not fit there: {bars}. Give those of one face, and "
        "write two layers as in 5/2-D25.",
        bars=", ".join(dict.fromkeys(crowded)),
    )
    return [notice] if crowded else []


def flat_sliders(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A notice if the table calls a slider spherical but gives no radius. Without a radius a slider is flat."""
    kinds = [row[block.places["kind"]] for row in block.rows] if "kind" in block.places else []
    has_flat = any(row.get("kind") == "slider" and not row.get("radius") for row in rows)
    if not has_flat or not any(re.search("(?i)球面|pendulum|fp", each) for each in kinds):
        return []
    return [message("sheet.flat", "A slider without a radius is taken as flat. Enter that of each spherical one.")]


def origin(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """Say where the centre of mass is, if the table gives positions in plan. Drawings often measure from a corner."""
    if not any(key.startswith("position") for key in block.places):
        return []
    drafts = block.storeys.drafts
    own = [drafts[at] for at in dict.fromkeys(row.get("storey") for row in rows) if at is not None] if drafts else []
    centres = dict.fromkeys(", ".join(f"{at or 0}" for at in each.get("centre") or (0, 0)) for each in own or drafts)
    notice = message(
        "sheet.origin",
        "The positions were taken from the model's origin. The centre of mass is at ({centres}) m. If the table "
        "measures from another point, such as a corner, move the centre of mass and all other parts to match.",
        centres="), (".join([*centres][:3]),
    )
    return [notice] if centres else []


def without_relief(block: Block, rows: Sequence[Draft]) -> list[Message]:
    if block.places.keys() & {"relief_force", "relief_velocity"}:
        return []
    names = [row.get("name") or tr("Oil") for row in rows if row.get("kind") == "oil" and not row.get("relief_force")]
    notice = message(
        "sheet.no-relief",
        "The table gives no relief force, so “{words}” is linear at every speed.",
        words=", ".join(dict.fromkeys(names)),
    )
    return [notice] if names else []


def storey_totals(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A notice if a heading such as 層剛性 suggests a storey's total, since values are taken as one device's."""
    with_units = (block.headings[place] for place, each in enumerate(block.meanings) if each.unit)
    headings = ", ".join(each for each in with_units if re.search(r"(?i)(?<![積ム])層|store?y|floor", each))
    if not headings or block.part not in DEVICE_PARTS or all(row.get("count") in (None, 1) for row in rows):
        return []
    return [
        message(
            "sheet.totals",
            "Taken as the values of one device, and multiplied by the count: {headings}. If they are a storey's "
            "totals, set the count to 1.",
            headings=headings,
        )
    ]


def counts_in_ranges(block: Block, given: Sequence[Draft], storeys: Sequence[Sequence[int | None]]) -> list[Message]:
    """A notice of the `given` rows that put their count in each of several `storeys`, since it could be their total."""
    sums = [
        f"{row.get('name') or f'#{number}'}: {count:g} × {len(own)} = {count * len(own):g}"
        for number, (row, own) in enumerate(zip(given, storeys, strict=False), 1)
        if block.part in DEVICE_PARTS
        and len(own) > 1
        and isinstance(count := row.get("count"), int | float)
        and count > 1
    ]
    notice = message(
        "sheet.count-each",
        "A count for several storeys was taken as that of each: {sums}. If it is their total, give each storey its own "
        "row.",
        sums="; ".join(sums),
    )
    return [notice] if sums else []


def alternatives(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A notice if marks such as B1(上限) and B1(下限) seem to be one device's sets of properties."""
    marks = [row.get("name") or "" for row in rows if block.part in DEVICE_PARTS]
    if not (
        found := [each for each in marks if re.search(r"(?i)[上下]限|ばらつき|予備|spare|upper|lower|[+-]\d+ ?%", each)]
    ):
        return []
    return [
        message(
            "sheet.alternatives",
            "Each row was taken as further devices: {names}. If these are one device's upper or lower properties, take "
            "them out and enter them as its factors.",
            names=", ".join(dict.fromkeys(found)),
        )
    ]


def _worded(rows: Sequence[Draft]) -> list[str]:
    return [name for row in rows if not _PLAIN_MARK.fullmatch(name := row.get("name") or "")]


def added_rows(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A notice of the rows that share a storey in a model without a plan, where all of them act along one direction.

    No list of words can tell whether two rows are two directions or two options, so every such sum is shown. Several
    marks of bearing under one building are usual, and get a lighter notice if the marks are plain.
    """
    if block.part not in DEVICE_PARTS or any(each.key.startswith("position") for each in block.offered):
        return []
    by_storey, sums = dict[int | None, list[Draft]](), dict[str, list[str]]()
    for row in rows:
        by_storey.setdefault(row.get("storey"), []).append(row)
    for storey, own in by_storey.items():
        counts = [row.get("count") or 1 for row in own]
        if len(own) > 1 and all(isinstance(each, int | float) for each in counts):
            marks = (row.get("name") or f"#{number}" for number, row in enumerate(own, 1))
            terms = " + ".join(f"{mark} × {count:g}" for mark, count in zip(marks, counts, strict=True))
            titles = sums.setdefault(f"{terms} = {sum(counts):g}", [])
            titles += [] if storey is None else [block.storeys.title(storey)]
    if not sums:
        return []
    words = "; ".join(f"{text} [{', '.join(titles)}]" if titles else text for text, titles in sums.items())
    alone = [own[0] for own in by_storey.values() if len(own) == 1]
    return [
        message(
            "sheet.together" if block.part == "bearings" and not _worded(rows) else "sheet.added",
            "These rows were added together, and all act along the model's one direction: {sums}. If some are for "
            "another direction, or are alternatives or spares, take them out.",
            sums=words,
        ),
        *worded_marks(block, alone),
    ]


def worded_marks(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """Quote the marks that hold words, such as OD1(2基1組), since a mark is only a name to the model."""
    if block.part == "frames" or "name" not in block.places or not (words := quoted(_worded(rows))):
        return []
    return [
        message(
            "sheet.marks", "These marks were taken as names only. Their words were not applied: “{words}”", words=words
        )
    ]
