"""Reading a target spectrum from a table.

The table may give period or frequency, against acceleration, pseudo-velocity or displacement.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.formats import unread
from yure.motion.formats.columns import quantity_named
from yure.motion.formats.fields import UNIT_SIZES, is_value, units_mentioned
from yure.motion.formats.headings import WORDS, Heading, headings, is_unit, quantity_of_unit
from yure.motion.formats.lines import Lines
from yure.motion.formats.marks import multiplier_notices
from yure.motion.formats.table import Table
from yure.motion.source import Source
from yure.motion.targets.table import TableTarget
from yure.motion.trace import UPWARD, component_in_name, is_surely_vertical, is_vertical

ASSUMED_UNIT = "target.assumed-unit"
# The largest plausible spectral acceleration in m/s², about 20 g. A table that exceeds it is surely in gal.
_LARGEST = 200.0
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "kine": 0.01, "カイン": 0.01, "in": 0.0254, "ft": 0.3048}
_KINDS = {
    "frequency": r"fr[eé][qc]u?en|freq|频率|(?<![a-z])hz|^f(?![a-z])|omega|ω|rad/s|振動数|周波数",
    "period": r"p[eé]r[ií]od|^tn?(?![a-z])|周期|^\(s(?:ec)?\)$",
    "velocity": rf"(?<![a-z])p?s[_ ]?v(?![a-z])|{WORDS['velocity']}",
    "displacement": rf"(?<![a-z])s[_ ]?de(?![a-z])|(?<![a-z])sd(?![a-z\d])|{WORDS['displacement']}",
    "acceleration": rf"(?<![a-z])p?s[_ ]?[ae](?![a-z])|{WORDS['acceleration']}",
}
_RATIO = r"(?P<number>\d{1,2}(?:\.\d{1,9})?|\.\d{1,9}) ?"
_STATED_DAMPING = (
    rf"(?:(?<![a-z])h(?:eq?|[01](?= ?=))?(?![a-z])|[ξζβ]|damping(?: ratio| factor)?|dämpfung|amortissement"
    rf"|減衰[定数比率]*)(?: ?[(\[][^)\]\d]{{1,4}}[)\]])*[ \t=:,;は]*(?<=[^h]){_RATIO}%?(?![\d.])",
    rf"{_RATIO}%[- ]?(?:damp|減衰|(?:of )?critical)",
    rf"(?:\) |(?:スペクトル|spectr(?:um|a)|sa) ?\(){_RATIO}%(?! ?(?:g|in\b|/))",
)
# A ratio without a label is damping only if it is below 0.5 and touches no symbol, unlike the factor in 0.8Sa.
_RATIO_IN_HEADING = re.compile(
    r"(\d{1,2}(?:\.\d{1,9})?) ?%(?! ?(?:g|in\b|/ ?\d))"
    r"|(?:h ?= ?|(?:^|\) )(?=0\.[0-4]))(0\.\d{1,9})(?![\d.A-Z]| ?[a-z%×*])"
)
_ELASTIC_SYMBOLS = "p?s(?:a[em]?|e|)[hxy]?"
_PLAIN_WORDS = (
    r"\W|pseudo|spectr(?:al|um|a)|response|acc(?:el(?:eration)?)?|velocity|displacement|elastic|horizontal|target|p?sa"
    r"|擬似|疑似|加速度|速度|変位|応答|スペクトル|目標|水平"
)
_OTHER_SPECTRUM = re.compile(r"^(?:P?S[adD][A-Za-z]?|C[sd])$|(?i:reduc|inelastic)|低減")
_AXES = "period", "frequency"
_PEAK_ROW = re.compile(r'[\s"]*(PGA|ZPA|最大加速度)(?=[\s",;|])', re.IGNORECASE)


def _kind(heading: Heading) -> str | None:
    """The quantity that a heading names, as a key of `_KINDS`. Its unit takes precedence over its words."""
    named = next((kind for kind, pattern in _KINDS.items() if re.search(pattern, heading.text, re.IGNORECASE)), None)
    by_unit = "acceleration" if heading.unit else next(filter(None, map(quantity_of_unit, heading.unit_words)), None)
    return by_unit or named


def _is_known(cell: str) -> bool:
    return _kind(Heading(cell)) is not None or not np.isnan(_ratio_in(cell))


def suits_target(damping: float, sheet: str, text: str) -> tuple[bool, bool]:
    """Rank a workbook's sheet as a target: first by a name that gives this damping, then by a heading of periods."""
    has_axis = re.search(f"(?im){_KINDS['period']}|{_KINDS['frequency']}", text[:2000].replace("\t", "\n"))
    return bool(np.isclose(_ratio_in(sheet), damping)), has_axis is not None


def _with_peak_at_zero(source: Source, notices: list[Message]) -> Lines:
    """The source's lines, with a first row labelled PGA turned into a row for a period of 0.

    Hazard studies list the peak ground acceleration in that way.
    """
    table = Table(source.lines)
    index = table.header_lines - 1
    line = source.lines[index] if index >= 0 else ""
    cells, found = table.dialect.cells(line), _PEAK_ROW.match(line)
    is_row = len(cells) == table.width and all(map(is_value, cells[1:]))
    first = headings(table.header[:-1], table.dialect, table.width, _is_known)[0]
    if not (found and is_row) or _kind(first) == "frequency" or table.first_values(0).min() <= 0:
        return source.lines
    notices.append(message("target.peak-row", "The row “{word}” was taken as that at a period of 0.", word=found[1]))
    return source.lines.with_line(index, line.replace(found[1], "0", 1))


def read_table(source: Source, damping: float = 0.05, unit: str | None = None) -> TableTarget:
    """Read a target from a table. `unit` is the unit of acceleration to use if the file names none."""
    with source.reading():
        notices = list(source.notices)
        table = Table(_with_peak_at_zero(source, notices))
        column_headings = table.with_cell_units(headings(table.header, table.dialect, table.width, _is_known))
        notices += table.rows_above(lambda cells: _is_known(cells[0]) or bool([*_damping_notices(" ".join(cells), -1)]))
        axis, ordinate = _columns(table, column_headings, damping, notices)
        around = "\n".join([source.sheet, *table.header, *table.footer])
        # Empty lines among the rows are harmless here. A line of text might be a damaged row, so it is refused.
        table.has_time_column = not table.remarks
        abscissae, values = table.column(axis), table.column(ordinate)
        is_frequency = (_kind(column_headings[axis]) or _sole_kind(around, _AXES)) == "frequency"
        abscissae = abscissae / _per_unit(column_headings[axis])
        quantity = (
            _kind(column_headings[ordinate])
            or _sole_kind(around, ("acceleration", "velocity", "displacement"))
            or "acceleration"
        )
        if (
            not _kind(column_headings[axis])
            and _is_monotonic(values)
            and not _is_monotonic(abscissae)
            and values[0] < values[-1]
        ):
            raise InputError("target.swapped", "the columns seem to be in the wrong order: the period comes first").at(
                line=table.line_of(0)
            )
        if not (_kind(column_headings[axis]) or _sole_kind(around, _AXES)) and (
            column_headings[axis].text or abscissae[0] > abscissae[-1]
        ):
            notices.append(
                message(
                    "target.assumed-period",
                    "The first column was taken as period in s. If it is frequency, head it “Hz”.",
                )
            )
        # A frequency of 0 has no period, and at a period of 0 a velocity or displacement gives no acceleration.
        rows = np.flatnonzero((abscissae != 0) | (not is_frequency and quantity == "acceleration"))
        if len(rows) < len(values):
            notices.append(
                message(
                    "target.zero-row",
                    "The row at zero, on line {line}, was left out.",
                    line=table.line_of(int(np.argmin(np.abs(abscissae)))),
                )
            )
        with np.errstate(over="ignore"):
            periods, values = 1 / abscissae[rows] if is_frequency else abscissae[rows], values[rows]
            if quantity == "acceleration":
                values = values * UNIT_SIZES[_acceleration_unit(column_headings[ordinate], around, unit, notices)]
            else:
                values = (
                    values
                    * _length_unit(column_headings[ordinate], around, quantity)
                    * (2 * np.pi / periods) ** (1 if quantity == "velocity" else 2)
                )
                notices.append(
                    message(
                        "target.converted",
                        "The table gives {quantity}; it was taken as a pseudo-value and converted to acceleration.",
                        quantity=quantity_named(quantity),
                    )
                )
        _check(table, rows, periods, values)
        notices += _kind_notices(source, table, column_headings[ordinate], quantity, damping)
        notices += multiplier_notices(table.header)
        used = [column_headings[axis], column_headings[ordinate]]
        notices += unread.notices(table.header, used, _without_ratio, column_headings)
        if not any(each.code in ("table.multiplier", "table.unread-heading") for each in notices):
            notices += _number_notices(column_headings[ordinate])
        order, name = np.argsort(periods), Path(source.path).name
        return TableTarget(
            name=name,
            periods=periods[order].tolist(),
            accelerations=values[order].tolist(),
            damping=damping,
            notices=[
                message(each.code, "{name}: {notice}", name=name, notice=each) for each in (*notices, *table.leftovers)
            ],
        )


def _kind_notices(source: Source, table: Table, heading: Heading, quantity: str, damping: float) -> Iterator[Message]:
    """Notices of whatever says that this is not the elastic, horizontal spectrum for `damping`."""
    around = "\n".join([source.sheet, *table.header, *table.text_beside, *table.footer])
    file = Path(source.path.removesuffix(f"#{source.sheet}"))
    title = re.sub(r"_|(?<=in)(?=\d)", " ", file.stem)
    if _is_vertical(heading) or _is_of_vertical_alone(around):
        yield message("target.vertical", "Its heading says that this is a vertical spectrum.")
    else:
        is_named = any(map(is_surely_vertical, (source.sheet, title))) or is_vertical(component_in_name(file.name)[1])
        if is_named and not re.search("(?i)水平|horizontal", f"{heading.text} {source.sheet}"):
            yield message("target.vertical", "Its name says that this is a vertical spectrum.")
        yield from _other_spectrum_notices(heading, quantity)
    # The damping is that in the column's heading, or else in the sheet's name, or else anywhere else.
    ratio = next((each for each in map(_ratio_in, (heading.text, source.sheet)) if not np.isnan(each)), None)
    if "%" in title and not np.isnan(of_file := _ratio_in(title)):
        title = f"h={100 * of_file:g}%"
    yield from _damping_notices(f"{around}\n{title}" if ratio is None else f"h={100 * ratio:g}%", damping)


def _number_notices(heading: Heading) -> list[Message]:
    """A notice if the heading of the spectral values has a number that is neither its damping nor part of its unit."""
    words = re.findall(r"[^\s,;:()\[\]]+", _without_ratio(heading.text))
    parts = (part for word in words if not is_unit(word) for part in word.split("_") if not is_unit(part))
    return [unread.heading_notice(heading, each) for each in parts if re.search(r"\d", each)][:1]


def _is_vertical(heading: Heading) -> bool:
    """Whether a heading names the vertical, by a word or by a subscript as in Sve and SaV.

    Sv is a velocity, unless its unit is that of an acceleration.
    """
    symbol = (
        r"(?i)(?<![a-z])p?s[_ ]?(?:v[,_]?[aed]|[aed][me]?[,_]?[vz]|ae[,_]?d"
        + ("|v" if heading.unit else "")
        + r")(?![a-z\d])"
    )
    return is_vertical(heading.name) or re.search(symbol, heading.name) is not None


def _other_spectrum_notices(heading: Heading, quantity: str) -> Iterator[Message]:
    """Quote a heading that says more than “elastic spectrum”.

    Design codes mark a reduced spectrum by a subscript alone: Sd in Eurocode 8, SaR in Turkey's code. So any symbol
    that is not known to be elastic gets a caution.
    """
    name = _without_damping(re.sub(r"\( ?Tn? ?(?:,[^)]*)?\)", " ", heading.text))
    elastic = _ELASTIC_SYMBOLS + ("" if quantity == "acceleration" else "|p?sde?|p?sv")
    words = [each for each in re.findall(r"[^\s,;:()\[\]]+", name) if not is_unit(each)]
    bare = (re.sub(r"[_\d.%]|/g$", "", each) for each in words)
    others = [each for each in bare if not re.fullmatch(rf"(?i){elastic}|(?:{_PLAIN_WORDS})*", each)]
    if any(_OTHER_SPECTRUM.search(each) for each in others):
        yield message(
            "target.reduced",
            "“{heading}” may be a design spectrum that is reduced for ductility. It was taken as the elastic one. If "
            "it is reduced, give the elastic spectrum instead.",
            heading=heading.text,
        )
    elif others:
        yield message(
            "target.heading", "“{heading}” was taken as an elastic, horizontal spectrum.", heading=heading.text
        )


def _is_of_vertical_alone(text: str) -> bool:
    return bool(re.search(f"(?i){UPWARD}|vertical(?! array)", text)) and not re.search("(?i)水平|horizontal", text)


def _without_damping(line: str) -> str:
    for pattern in _STATED_DAMPING:
        line = re.sub(pattern, " ", line, flags=re.IGNORECASE)
    return line


def _without_ratio(line: str) -> str:
    return _RATIO_IN_HEADING.sub(" ", _without_damping(line))


def _damping_notices(text: str, damping: float) -> Iterator[Message]:
    """Yield a notice if `text` states a damping ratio other than `damping`. Of several, the first such is named."""
    stated = [found for pattern in _STATED_DAMPING for found in re.finditer(pattern, text, re.IGNORECASE)]
    ratios = [float(each["number"]) / (100 if "%" in each[0] or float(each["number"]) >= 1 else 1) for each in stated]
    for ratio in [each for each in ratios if not np.isclose(each, damping)][:1]:
        yield message(
            "target.damping",
            "The table says {stated:.3g} % damping, but was taken to be for {used:.3g} %.",
            stated=100 * ratio,
            used=100 * damping,
        )


def _ratio_in(heading: str) -> float:
    """The damping ratio in a heading such as `5 %` or `h=0.05`. NaN if there is none."""
    found = _RATIO_IN_HEADING.search(heading)
    return np.nan if found is None else float(found[1]) / 100 if found[1] else float(found[2])


def _per_unit(axis: Heading) -> float:
    """The divisor that converts the column of periods to s, or the column of frequencies to Hz."""
    if re.search(r"omega|ω|rad/s|[円角](?:振動|周波)数|circular|angular", axis.text, re.IGNORECASE):
        return 2 * np.pi
    return 1000.0 if {"ms", "msec"} & set(axis.unit_words) else 1.0


def _is_monotonic(values: Floats) -> bool:
    return len({*np.sign(np.diff(values))}) == 1


def _sole_kind(text: str, kinds: tuple[str, ...]) -> str | None:
    """The one of `kinds` that `text` names, or None. This serves where the columns have no headings of their own."""
    words = re.findall(r"[(\[]([^)\]]{1,12})[)\]]", text)
    named = {kind for kind in kinds if re.search(_KINDS[kind], text, re.IGNORECASE)}
    named |= {*map(quantity_of_unit, words), *(["acceleration"] if units_mentioned(text) else [])} & set(kinds)  # type: ignore[arg-type]
    return named.pop() if len(named) == 1 else None


def _columns(table: Table, column_headings: list[Heading], damping: float, notices: list[Message]) -> tuple[int, int]:
    """The index of the period or frequency column, and the index of the spectral values for `damping`."""
    kinds = {index: _kind(column_headings[index]) for index in table.numeric}
    axes = sorted((index for index, kind in kinds.items() if kind in _AXES), key=lambda index: kinds[index] != "period")
    ordinates = [index for index, kind in kinds.items() if kind not in (None, *_AXES)]
    ordinates = [index for index in ordinates if kinds[index] == "acceleration"] or ordinates
    if len(kinds) == 2 and len(axes) < 2 > len([kind for kind in kinds.values() if kind not in (None, *_AXES)]):
        first, second = kinds
        return (second, first) if second in axes or first in ordinates else (first, second)
    ordinates = [index for index in ordinates if not _is_vertical(column_headings[index])] or ordinates
    dampings = {
        index: ratio for index in ordinates or kinds if not np.isnan(ratio := _ratio_in(column_headings[index].text))
    }
    ordinates = [index for index, ratio in dampings.items() if np.isclose(ratio, damping)] or ordinates
    if len(dampings) > 1 and len(ordinates) != 1 and not np.isclose([*dampings.values()], damping).any():
        listed = ", ".join(f"{100 * ratio:g}" for ratio in dampings.values())
        raise InputError(
            "target.dampings",
            "has columns for {listed} % damping, and none for {used:g} %",
            listed=listed,
            used=100 * damping,
        )
    if len(kinds) < 2:
        raise InputError("target.columns", "needs two columns of plain numbers, period and acceleration, and has one")
    if not axes or len(ordinates) != 1:
        raise InputError(
            "target.columns", "its headings do not single out two columns, period and acceleration; remove the others"
        ).at(line=table.line_of(0))
    unused = ", ".join(str(index + 1) for index in kinds if index not in (axes[0], ordinates[0]))
    used = column_headings[ordinates[0]].text or str(ordinates[0] + 1)
    notices.append(
        message(
            "target.unused", "The column “{used}” was read. These were not used: {numbers}.", used=used, numbers=unused
        )
    )
    return axes[0], ordinates[0]


def _acceleration_unit(heading: Heading, around: str, given: str | None, notices: list[Message]) -> str:
    """The unit in the column's heading, or else the only one in the text `around` the table, or else `given`."""
    # A peak's unit, or that of any other number in a title, need not be the table's.
    around = re.sub(r"(?im)^.*(?:pga|peak|最大).*$|\d ?[a-zガ][\w/^*']*", "", around)
    # A lone g in running text is as often part of a formula or a name.
    mentioned = units_mentioned(
        re.sub(
            r"(?i)(?<![(\[])(?<![:=,] )(?<![:=,])(?<!in )(?<!of )(?<!units )(?<!unit )(?<![\w/%])g(?![\w/])", "", around
        )
    )
    if heading.unit or len(mentioned) == 1:
        if not heading.unit:
            notices.append(
                message("target.header-unit", "The unit, {unit}, is the one that the header names.", unit=mentioned[0])
            )
        return heading.unit or mentioned[0]
    if given:
        return given
    if mentioned:
        raise InputError(
            "target.units",
            "names several units ({units}); name the table's own in its heading, as in “Sa (g)”",
            units=", ".join(mentioned),
        )
    notices.append(
        message(ASSUMED_UNIT, "No unit is named, so m/s² was assumed. Name it in the heading, as in “Sa (g)”.")
    )
    return "m/s2"


def _length_unit(heading: Heading, around: str, quantity: str) -> float:
    """The unit of length in a column of velocities or displacements, in m."""
    words = heading.unit_words or re.findall(r"[^\s()\[\],;:=]+", around)
    sizes = {_LENGTHS[word.lower().partition("/")[0]] for word in words if quantity_of_unit(word) == quantity}
    if len(sizes) != 1:
        raise InputError(
            "target.quantity",
            "gives {quantity}, not acceleration, and its unit is not clear; name that in the heading",
            quantity=quantity_named(quantity),
        )
    return sizes.pop()


def _check(table: Table, rows: np.ndarray, periods: Floats, values: Floats) -> None:
    order = np.argsort(periods, kind="stable")
    repeated = np.zeros(len(periods), dtype=bool)
    repeated[order[1:]] = periods[order[1:]] == periods[order[:-1]]
    for wrong, error in (
        (repeated | (periods < 0), InputError("target.period", "the period is negative or given twice")),
        (values <= 0, InputError("target.value", "the acceleration must be greater than zero")),
        (
            values > _LARGEST,
            InputError("target.unit", "is too large for m/s²; name the unit in the heading, as in “Sa (gal)”"),
        ),
    ):
        if wrong.any():
            raise error.at(line=table.line_of(int(rows[wrong.argmax()])))
