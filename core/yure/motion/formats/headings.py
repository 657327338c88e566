"""The rows above a table that name its columns. A title is not one of them, however many words it has."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from yure.motion.formats.body import COMMENT
from yure.motion.formats.dialect import Dialect
from yure.motion.formats.fields import is_value, unit_named
from yure.motion.trace import azimuth, is_vertical, spaced

Quantity = Literal["acceleration", "velocity", "displacement", "counts"]

_BRACKETED = re.compile(r"\s?[(\[]([^)\]]*)[)\]]")
BARE_FACTOR = re.compile(r"[(\[]?[×xX*]? ?(?:1/)?[\d.,]+(?:(?:\^|\*\*|[eE])\(?[-+]?\d+\)?)?倍?[)\]]?")
_LENGTH = r"(?:[cm]?m|in|ft)"
WORDS: dict[Quantity, str] = {
    "acceleration": r"ac+e?l[ae]r|(?<![a-z])acc|加速度",
    "velocity": r"(?<![a-z])vel(?:oc\w*)?(?![a-z])|(?<!加)速度",
    "displacement": r"(?<![a-z])disp(?:l|lac\w*)?(?![a-z])|変位",
    "counts": r"(?<![a-z])counts(?![a-z])",
}
_UNITS: dict[Quantity, str] = {
    "velocity": rf"kine|カイン|{_LENGTH}/s(?:ec)?",
    "displacement": _LENGTH,
    "counts": r"counts?|digits?",
}
TIME = re.compile(r"^t(?![a-z])|time|(?<![a-z])(?:m?s|m?sec\w*)(?![a-z/])|時[間刻]|秒", re.IGNORECASE)
PERIOD = re.compile(r"^(?:natural )?(?:period|freq\w*)\b|^(?:固有)?(?:周期|振動数|周波数)", re.IGNORECASE)
_OTHER_NAMES = re.compile(
    r"(?:no|n|step|index|date|[lt]|long\w*|tran\w*|h|a|ch|chan\w*|canal|番号)[-_. ]?\d*|(?:comp\w*|成分)[-_. ]?\d+|-",
    re.IGNORECASE,
)
_OF_A_SENTENCE = re.compile(r"=|:(?:\s|$)|^(?:in|of|at|the|series|history|components?)$", re.IGNORECASE)
_PROSE = re.compile(r"^(?:and|but|which)\s|\s(?:is|are|was|were|has|have)\s|(?:です|ます|である|。)$", re.IGNORECASE)
# Labels of a row that gives each column a number of its own: a direction, or a damping ratio.
_OF_COLUMNS = re.compile(r"azim|comp|dir|orient|angle|方[向位]|成分|角度|damp|減衰|[ξζ]|^h\b", re.IGNORECASE)
_MOST_ROWS, _LONGEST = 6, 200


class Heading(NamedTuple):
    text: str = ""
    is_comment: bool = False

    @property
    def name(self) -> str:
        """The heading without its bracketed unit. A direction in brackets is kept."""
        return _BRACKETED.sub(lambda part: part[0] * is_direction(part[1]), self.text).strip()

    @property
    def unit_words(self) -> list[str]:
        """The words of the heading that might be its unit. A word beside a number, as in 0.1 gal, is left out."""
        bare = _BRACKETED.sub("", self.text)
        loose = (
            []
            if re.search(r"(?<![\w/^*-])[\d.]*\d\s*[a-z%ガ]|[×*]\s*\d", bare, re.IGNORECASE)
            else re.split(r"[\s_:]+|/(?=g$)", bare)[1:]
        )
        return [part.strip() for each in _BRACKETED.findall(self.text) for part in re.split("[,:=]", each)] + loose

    @property
    def unit(self) -> str | None:
        """The unit of acceleration that the heading names. None if it names none, or two that contradict each other."""
        named = set(filter(None, map(unit_named, self.unit_words)))
        if re.search(r"/ ?g,? ?[(\[] ?% ?[)\]]", self.text):
            named = named - {"g"} | {"%g"}
        return named.pop() if len(named) == 1 else None

    @property
    def quantity(self) -> Quantity | None:
        """The quantity in the column, judged from the heading's unit or else from its words."""
        by_unit = filter(None, map(quantity_of_unit, self.unit_words))
        by_word = (each for each, pattern in WORDS.items() if re.search(pattern, spaced(self.text), re.IGNORECASE))
        return "acceleration" if self.unit else next(by_unit, None) or next(by_word, None)


def quantity_of_unit(word: str) -> Quantity | None:
    """The quantity that a unit measures: velocity, displacement or counts. None for any other word."""
    return next(
        (each for each, pattern in _UNITS.items() if word != "in" and re.fullmatch(pattern, word, re.IGNORECASE)), None
    )


def is_direction(text: str) -> bool:
    return unit_named(text) is None and not TIME.fullmatch(text) and (is_vertical(text) or azimuth(text) is not None)


def is_unit(cell: str) -> bool:
    bare = cell.strip("()[] ")
    return bool(unit_named(bare) or quantity_of_unit(bare) or re.fullmatch(r"m?s|m?sec\w*|秒|hz", bare, re.IGNORECASE))


def is_same_unit(one: str, other: str) -> bool:
    def spelt(word: str) -> str:
        return unit_named(word) or re.sub(r"sec\w*|秒", "s", word.lower()).replace("kine", "cm/s")

    return spelt(one) == spelt(other)


def names_a_record_column(cell: str) -> bool:
    return bool(Heading(cell).quantity or TIME.search(cell) or is_direction(cell) or _OTHER_NAMES.fullmatch(cell))


def _ways_to_split(line: str, dialect: Dialect) -> Iterator[tuple[list[str], bool]]:
    """Yield each way to split a line into cells, with whether it uses the table's own separator."""
    if dialect.has_stamps:
        line = re.sub(r"(?i)(date|日付)[\"\s,;]+(time|時刻)", r"\2", line)
    if dialect.separator and dialect.separator in line:
        yield Dialect(dialect.separator).cells(line), True
    line = line.replace('"', " ").strip(" \t,;")
    for divider in (r"\t", r"[,;]", r"\s{2,}", r"(?<![\s)\]])\s++(?![(\[])|(?<=[)\]])\s+", r"(?<=[)\]])\s+", r"\s+"):
        yield [cell.strip() for cell in re.split(divider, line)], False


def headings(
    header: Sequence[str],
    dialect: Dialect,
    width: int,
    is_known: Callable[[str], bool] = names_a_record_column,
    *,
    sparse: bool = False,
) -> list[Heading]:
    """One heading for each column, joined from the last few rows of the header.

    `is_known` tells a column's name from any other word. If `sparse`, the header holds no title, so one of its rows may
    name only a few of the columns.
    """
    found = [Heading()] * width
    worded = [line for line in header if re.search(r"[\w%]" if sparse else r"\w", line)]
    for distance, line in enumerate(reversed(worded[-_MOST_ROWS:])):
        comment = COMMENT.match(line)
        for cells, is_separated in _ways_to_split(line[comment.end() :] if comment else line, dialect):
            cells = [cell[:_LONGEST] for cell in cells] + [""] * (width - len(cells)) * is_separated
            if is_separated and len(cells) == width:
                cells = _spanned(cells, found, is_known)
            # The time column may have no heading.
            cells = (
                [""]
                if len(cells) == width - 1 > 1 and all(is_direction(cell) or is_unit(cell) for cell in cells)
                else []
            ) + cells
            is_trusted = (sparse and is_separated) or (
                is_separated
                and not comment
                and (not any(each.name for each in found) or _names_waves(cells, found))
                and distance < 3
                and all(cells[1:])
            )
            if len(cells) == width and _is_heading_row(cells, is_trusted, is_known):
                only_units = all(is_unit(cell) or cell in ("", "-") for cell in cells)
                cells = [f"({cell.strip('()[]')})" if only_units and cell else cell for cell in cells]
                found = [
                    Heading(f"{cell} {below.text}".strip(), below.is_comment or bool(comment and not below.unit))
                    for cell, below in zip(cells, found, strict=True)
                ]
                break
    return [
        listed if listed.text and not own.text else own
        for own, listed in zip(found, _listed(header, width), strict=True)
    ]


def _names_waves(cells: list[str], below: list[Heading]) -> bool:
    """Whether this row has a wave's name over each direction, as `El Centro` over NS and `Taft` over EW."""
    is_over_directions = len(cells) == len(below) > 2 and all(is_direction(each.name) for each in below[1:])
    return is_over_directions and not cells[0] and not any(map(is_value, cells[1:]))


def _spanned(cells: list[str], below: list[Heading], is_known: Callable[[str], bool]) -> list[str]:
    """Repeat each merged cell's text over the empty cells to its right.

    Text that stands over the time column alone is a title, and is not repeated. A bare factor such as ×10³ belongs to
    its own column.
    """
    if not all(is_known(cell) and not is_value(cell) for cell in cells if cell):
        return cells
    cells = list(cells)
    for place in range(1, len(cells)):
        is_clock = any(
            TIME.search(text) and not Heading(text).quantity for text in (cells[place - 1], below[place - 1].text)
        )
        if is_clock or BARE_FACTOR.fullmatch(cells[place - 1]):
            continue
        if below[place].text and (place > 1 or any(cells[2:]) or is_direction(cells[0])):
            cells[place] = cells[place] or cells[place - 1]
    return cells


def _listed(header: Sequence[str], width: int) -> list[Heading]:
    """The headings given by lines such as `Column 2: UD (gal)`.

    A list such as `Components: UD, NS, EW` names the last columns.
    """
    text, names = "\n".join(header), dict[int, str]()
    for listing in re.findall(r"(?im)(?:components|channels|columns|成分)\s?[:=]\s?(.+)$", text):
        words = re.split(r"\s?[,;/](?!s)\s?" if re.search("[,;]", listing) else r"[\s/]+", listing.strip(" ,;\t"))
        if 1 < len(words) <= width and all(map(names_a_record_column, words)):
            names = dict(enumerate(words, width - len(words)))
    for number, name in re.findall(r"(?im)(?:col(?:umn)?\.? ?|第)(\d{1,2})列?\s?[:=]\s?([^,;\n]+)", text):
        names[int(number) - 1] = name.strip()
    return [Heading(names.get(index, "")[:_LONGEST], is_comment=True) for index in range(width)]


def _is_heading_row(cells: list[str], is_trusted: bool, is_known: Callable[[str], bool]) -> bool:
    filled = [cell for cell in cells if cell]
    has_decimals = any(is_value(cell) and not cell.isdigit() and not is_known(cell) for cell in filled)
    if not filled or all(map(is_value, filled)) or has_decimals or any(map(_PROSE.search, filled)):
        return False
    # A label and its value, such as `Gain,10`, is an entry of the header. An azimuth stands beside a column's name.
    is_entry = cells[0] and all(map(is_value, filled[1:])) and len(filled) > 1
    is_label = not is_known(cells[0]) or (len(filled) == 2 and Heading(cells[0]).unit)
    if is_entry and is_label and not _OF_COLUMNS.search(cells[0]):
        return False
    if len(cells) == 1:
        # A lone column's heading is told from a title by its shortness.
        return (
            len(Heading(cells[0]).name.split()) <= 2
            and not re.search(r"[=:]|\d\.\d", cells[0])
            and (is_unit(cells[0]) or is_known(cells[0]))
        )
    known = sum(is_unit(cell) or is_known(cell) for cell in filled)
    return is_trusted or (
        not any(map(_OF_A_SENTENCE.search, filled)) and known > len(filled) / 2 and 2 * len(filled) >= len(cells)
    )
