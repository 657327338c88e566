"""Rewriting a plain table's rows as bare numbers: without triangles for minus, units in the cells, or card labels.

Every line keeps its number, so that messages can name it.
"""

import re
from collections import Counter
from itertools import islice, pairwise

from yure.base.messages import InputError, message
from yure.base.number_parsing import NUMBER, TRIANGLE, plain_notation
from yure.motion.formats.headings import is_same_unit, is_unit
from yure.motion.formats.lines import Lines

# The form of the rows is judged from this many characters at the end of the text, and from this much of each line.
_TAIL, _LONGEST_LINE = 6000, 300
_UNIT = r"(?: ?(?P<unit>(?:%g?|[a-zA-Z秒ガ])(?:[a-zA-Z/ル]|\^?2(?![\d.]))*+))?"
_CELL = re.compile(rf"(?P<number>(?>{NUMBER})){_UNIT}")
_CELL_WITH_COMMA = re.compile(rf"(?P<number>[-+]?\d[\d.,]*+(?:[eE][-+]?\d+)?){_UNIT}")
_BRACKETED = re.compile(r"(?<![\d.])\((\d[\d,]*[.,]\d+(?:[eE][-+]?\d+)?)\)")
_ROW_WITH_BRACKETS = re.compile(r'(?m)^[-+\d.eE \t,;"]*+\([-+\d.eE \t,;"()]*+$')
_FEWEST_BRACKETED = 3
_MINUS = re.compile(r'(?m)(?:^|[\s,;"])-\.?\d')
# Only under a heading in g can a per cent sign in the cells be a unit of acceleration.
_IN_G = re.compile(r"(?i)[(\[]%? ?g[)\]]|/g\b")
_NUMERIC = re.compile(r"[-+\d. eEdD]*")


def with_plain_numbers(text: str) -> str:
    """The text with ▲5 as -5 and 1.2×10⁴ as 1.2e4. Where both triangles are used, one of them may mean plus."""
    if "▲" in text and "△" in text:
        starts = dict[str, int]()
        for found in TRIANGLE.finditer(text):
            starts.setdefault(found[0][0], found.start())
        if len(starts) > 1:
            error = InputError(
                "table.triangles", "numbers have both ▲ and △, so △ could mean minus or plus. Write - for minus"
            )
            raise error.at(line=text.count("\n", 0, starts["△"]) + 1)
    return plain_notation(text)


def plain_lines(text: str) -> Lines:
    """The lines of a record's or a target's table."""
    lines = Lines(text := _without_brackets(with_plain_numbers(text)))
    tail = [line[:_LONGEST_LINE] for line in text[-_TAIL:].split("\n")[len(text) > _TAIL :] if re.match(r"\W*\d", line)]
    return _without_units(lines, tail, _IN_G.search(text[:_TAIL]) is not None) or _without_labels(lines, tail) or lines


def _without_brackets(text: str) -> str:
    """Rewrite (0.20) as -0.20, which is how a spreadsheet's accounting format prints it.

    That is done only if there are several such numbers, and no minus sign follows the first. The whole text is
    searched, since a record may end in a long run of zeros.
    """
    if text.count(")") < _FEWEST_BRACKETED:
        return text
    found = (row.start() for row in _ROW_WITH_BRACKETS.finditer(text) for _ in _BRACKETED.finditer(row[0]))
    starts = [*islice(found, _FEWEST_BRACKETED)]
    if len(starts) < _FEWEST_BRACKETED or _MINUS.search(text, starts[0]):
        return text
    return _ROW_WITH_BRACKETS.sub(lambda row: _BRACKETED.sub(r"-\1", row[0]), text)


def units_unclear() -> InputError:
    return InputError(
        "record.cell-units",
        "the cells of a column do not all carry the same unit. Convert them to one, and name it in the heading",
    )


def _units_of(line: str, cell: re.Pattern[str], has_g: bool) -> tuple[str, ...]:
    """The unit after each number of a line, or nothing if the line holds anything but numbers and units."""
    units = tuple(found["unit"] or "" for found in cell.finditer(line))
    return units if all(map(is_unit, {*units} - {"", "%" * has_g})) and not cell.sub("", line).strip(' \t,;|"') else ()


def _without_units(lines: Lines, tail: list[str], has_g: bool) -> Lines | None:
    """Take the units off cells such as `3.2 gal`. None if most rows have none."""
    cell = _CELL_WITH_COMMA if 2 * sum(";" in line or "\t" in line for line in tail) > len(tail) else _CELL
    found = Counter(units for line in tail if any(units := _units_of(line, cell, has_g)))
    if 2 * found.total() <= len(tail):
        return None
    usual, bare, has_begun = found.most_common(1)[0][0], list[str](), False
    for index in range(len(lines)):
        units = _units_of(line := lines[index], cell, has_g)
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
    """Where a card's label begins: after three or more numbers that are printed alike."""
    first = re.match(r" *[-+]?(?:\d*\.(\d+)([eEdD][-+]\d\d)?|\d+)(?=[ -])", line)
    if first is None:
        return None
    number = rf"\d*\.\d{{{len(first[1])}}}" + r"[eEdD][-+]\d\d" * bool(first[2]) if first[1] else r"\d+"
    fields = re.match(rf"(?: *[-+]?{number}){{3,}}+(?=[^.]+$)", line.rstrip())
    return fields.end() if fields else None


def _card_number(label: str) -> int | None:
    found = re.search(r"\d{1,9}$", label.rstrip())
    return int(found[0]) if found else None


def _without_labels(lines: Lines, tail: list[str]) -> Lines | None:
    """Cut off the labels that punched cards have after their last fixed field. None if most rows have none."""
    starts = Counter(filter(None, map(_label_start, tail)))
    start, count = starts.most_common(1)[0] if starts else (0, 0)
    labels = [line[start:] for line in tail if _label_start(line) == start]
    # A label that stands apart is a column of text like any other.
    if 2 * count <= len(tail) or all(label[0].isspace() for label in labels):
        return None
    numbers = [number for label in labels if (number := _card_number(label)) is not None]
    step, times = (Counter(b - a for a, b in pairwise(numbers)).most_common(1) or [(0, 0)])[0]
    is_numbered = step > 0 and 2 * times > len(labels)
    # Digits are a label only if they count the cards. Otherwise they are the last number's own.
    if not is_numbered and not all(re.search(r"[^\W\deEdD]", label) for label in labels):
        return None
    cut, first, previous = list[str](), "", None
    for index in range(len(lines)):
        fields, label = lines[index][:start], lines[index][start:].strip()
        if not (label and fields.strip() and _NUMERIC.fullmatch(fields)):
            cut.append(lines[index])
            previous = None
            continue
        number = _card_number(label) if is_numbered else None
        if number is not None and previous is not None and number > previous + step:
            raise InputError(
                "record.cards",
                "card {number} follows card {previous}, so some are missing",
                number=number,
                previous=previous,
            ).at(line=index + 1)
        cut.append(fields.rstrip())
        first, previous = first or label, number
    notice = message(
        "record.labels", "The label at the end of each line, such as “{label}”, was left out.", label=first
    )
    return Lines("\n".join(cut), notices=[notice])
