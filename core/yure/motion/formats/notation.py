"""Rewriting a plain table's rows as bare numbers: without triangles for minus, units in the cells, or card labels.

Every line keeps its number, so that messages can name it.
"""

import re
from collections import Counter

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import NUMBER, TRIANGLE, plain_notation
from yure.motion.formats.headings import is_same_unit, is_unit
from yure.motion.formats.lines import Lines

# The form of the rows is judged from this many characters at the end of the text, and from this much of each line.
_TAIL, _LONGEST_LINE = 6000, 300
_UNIT = r"(?: ?(?P<unit>(?:%g|[a-zA-Z秒ガ])(?:[a-zA-Z/ル]|\^?2(?![\d.]))*+))?"
_CELL = re.compile(rf"(?P<number>(?>{NUMBER})){_UNIT}")
_CELL_WITH_COMMA = re.compile(rf"(?P<number>[-+]?\d[\d.,]*+(?:[eE][-+]?\d+)?){_UNIT}")
_NUMERIC = re.compile(r"[-+\d. eEdD]*")


def with_plain_numbers(text: str) -> str:
    """The text with ▲5 as -5 and 1.2×10⁴ as 1.2e4. Where both triangles are used, one of them may mean plus."""
    if "▲" in text and "△" in text:
        starts = {found[0][0]: found.start() for found in TRIANGLE.finditer(text)}
        if len(starts) > 1:
            error = InputError(
                "table.triangles", "numbers have both ▲ and △, so △ could mean minus or plus. Write - for minus"
            )
            raise error.at(line=text.count("\n", 0, starts["△"]) + 1)
    return plain_notation(text)


def plain_lines(text: str) -> Lines:
    """The lines of a record's or a target's table."""
    lines = Lines(text := with_plain_numbers(text))
    tail = [line[:_LONGEST_LINE] for line in text[-_TAIL:].split("\n")[len(text) > _TAIL :] if re.match(r"\W*\d", line)]
    return _without_units(lines, tail) or _without_labels(lines, tail) or lines


def units_unclear() -> InputError:
    return InputError(
        "record.cell-units",
        "the cells of a column do not all carry the same unit. Convert them to one, and name it in the heading",
    )


def _units_of(line: str, cell: re.Pattern[str]) -> tuple[str, ...]:
    """The unit after each number of a line, or nothing if the line holds anything but numbers and units."""
    units = tuple(found["unit"] or "" for found in cell.finditer(line))
    return units if all(map(is_unit, {*units} - {""})) and not cell.sub("", line).strip(' \t,;|"') else ()


def _without_units(lines: Lines, tail: list[str]) -> Lines | None:
    """Take the units off cells such as `3.2 gal`. None if most rows have none."""
    cell = _CELL_WITH_COMMA if 2 * sum(";" in line or "\t" in line for line in tail) > len(tail) else _CELL
    found = Counter(units for line in tail if any(units := _units_of(line, cell)))
    if 2 * found.total() <= len(tail):
        return None
    usual, bare, has_begun = found.most_common(1)[0][0], list[str](), False
    for index in range(len(lines)):
        units = _units_of(line := lines[index], cell)
        has_begun |= len(units) == len(usual) and any(units)
        if has_begun and units:
            numbers = (each["number"] for each in cell.finditer(line))
            # Zero is the same in every unit, and is often written without one.
            if not all(
                is_same_unit(own, unit) or not number.strip("-+0.,")
                for number, own, unit in zip(numbers, units, usual, strict=False)
            ):
                raise units_unclear().at(line=index + 1)
            line = cell.sub(r"\g<number>", line)
        bare.append(line)
    return Lines("\n".join(bare), usual)


def _label_start(line: str) -> int | None:
    """Where a card's label begins: after three or more numbers with the same count of decimals."""
    first = re.match(r" *[-+]?\d*\.(\d+)([eEdD][-+]\d\d)?(?=[ -])", line)
    if first is None:
        return None
    exponent = r"[eEdD][-+]\d\d" if first[2] else ""
    fields = re.match(rf"(?: *[-+]?\d*\.\d{{{len(first[1])}}}{exponent}){{3,}}+", line)
    return fields.end() if fields and re.match(r"[^.]*?[^\W\deEdD]|[eEdD](?![-+\d])", line[fields.end() :]) else None


def _without_labels(lines: Lines, tail: list[str]) -> Lines | None:
    """Cut off the labels that punched cards have after their last fixed field. None if most rows have none."""
    starts = Counter(filter(None, map(_label_start, tail)))
    start, count = starts.most_common(1)[0] if starts else (0, 0)
    labelled = [line for line in tail if _label_start(line) == start]
    # A label that stands apart is a column of text like any other.
    if 2 * count <= len(tail) or all(line[start].isspace() for line in labelled):
        return None
    cut, notices, previous = list[str](), list[Message](), None
    for index in range(len(lines)):
        line = lines[index]
        if "." in (fields := line[:start]) and _NUMERIC.fullmatch(fields) and (label := line[start:].strip()):
            number = re.search(r"\d{1,6}$", label)
            own = int(number[0]) if number else None
            if own is not None and previous is not None and own > max(previous, 1) + 1:
                error = InputError(
                    "record.cards",
                    "card {number} follows card {previous}, so some are missing",
                    number=own,
                    previous=previous,
                )
                raise error.at(line=index + 1)
            notices = notices or [
                message(
                    "record.labels", "The label at the end of each line, such as “{label}”, was left out.", label=label
                )
            ]
            line, previous = fields.rstrip(), own
        cut.append(line)
    return Lines("\n".join(cut), notices=notices)
