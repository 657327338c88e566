"""Notices of whatever says that a table is not the spectrum that was asked for."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from yure.base.messages import Message, message
from yure.motion.formats import unread
from yure.motion.formats.headings import Heading, headings, is_unit
from yure.motion.formats.table import Table
from yure.motion.source import Source
from yure.motion.targets.words import (
    STATED_DAMPING,
    is_known,
    names_vertical,
    ratio_in,
    without_damping,
    without_ratio,
)
from yure.motion.trace import UPWARD, component_in_name, is_surely_vertical, is_vertical

_ELASTIC_SYMBOLS = "p?s(?:a[em]?|e|)[hxy]?"
_PLAIN_WORDS = (
    r"\W|pseudo|spectr(?:al|um|a)|response|acc(?:el(?:eration)?)?|velocity|displacement|elastic|horizontal|target|p?sa"
    r"|擬似|疑似|加速度|速度|変位|応答|スペクトル|目標|水平"
)
_DAMPING_COLUMN = re.compile(r"(?i)(?:.*(?:damp|減衰).*|h(?:eq?)?|[ξζβ]|xi|zeta) ?%?")
_OTHER_SPECTRUM = re.compile(r"^(?:P?S[adD][A-Za-z]?|C[sd])$|(?i:reduc|inelastic)|低減")


def kind_notices(source: Source, table: Table, heading: Heading, quantity: str, damping: float) -> Iterator[Message]:
    """Notices of whatever says that this is not the elastic, horizontal spectrum for `damping`."""
    around = "\n".join([source.sheet, *table.header, *table.text_beside, *table.footer])
    file = Path(source.path.removesuffix(f"#{source.sheet}"))
    title = re.sub(r"_|(?<=in)(?=\d)", " ", file.stem)
    if names_vertical(heading) or _is_of_vertical_alone(around):
        yield message("target.vertical", "Its heading says that this is a vertical spectrum.")
    else:
        is_named = any(map(is_surely_vertical, (source.sheet, title))) or is_vertical(component_in_name(file.name)[1])
        if is_named and not re.search("(?i)水平|horizontal", f"{heading.text} {source.sheet}"):
            yield message("target.vertical", "Its name says that this is a vertical spectrum.")
        yield from _other_spectrum_notices(heading, quantity)
    # The damping is that in the column's heading, or else in the sheet's name, or else anywhere else.
    ratio = next((each for each in map(ratio_in, (heading.text, source.sheet)) if not np.isnan(each)), None)
    if "%" in title and not np.isnan(of_file := ratio_in(title)):
        title = f"h={100 * of_file:g}%"
    stated = f"{around}\n{title}" if ratio is None else f"h={100 * ratio:g}%"
    yield from damping_notices("\n".join([stated, *_dampings_in_columns(table)]), damping)


def _dampings_in_columns(table: Table) -> Iterator[str]:
    """Each ratio in a column of damping ratios, written as a title would state it."""
    for index, heading in enumerate(headings(table.header, table.dialect, table.width, is_known)):
        if _DAMPING_COLUMN.fullmatch(heading.name) and not is_known(heading.text):
            cells = dict.fromkeys("".join(table.row(row)[index:][:1]) for row in range(len(table)))
            yield from (f"h={cell}{'%' * ('%' in heading.text)}" for cell in cells)


def number_notices(heading: Heading) -> list[Message]:
    """A notice if the heading of the spectral values has a number that is neither its damping nor part of its unit."""
    words = re.findall(r"[^\s,;:()\[\]]+", without_ratio(heading.text))
    parts = (part for word in words if not is_unit(word) for part in word.split("_") if not is_unit(part))
    return [unread.heading_notice(heading, each) for each in parts if re.search(r"\d", each)][:1]


def _other_spectrum_notices(heading: Heading, quantity: str) -> Iterator[Message]:
    """Quote a heading that says more than “elastic spectrum”.

    Design codes mark a reduced spectrum by a subscript alone: Sd in Eurocode 8, SaR in Turkey's code. So any symbol
    that is not known to be elastic gets a caution.
    """
    name = without_damping(re.sub(r"\( ?Tn? ?(?:,[^)]*)?\)", " ", heading.text))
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


def damping_notices(text: str, damping: float) -> Iterator[Message]:
    """Yield a notice if `text` states a damping ratio other than `damping`. Of several, the first such is named."""
    stated = [found for pattern in STATED_DAMPING for found in re.finditer(pattern, text, re.IGNORECASE)]
    ratios = [float(each["number"]) / (100 if "%" in each[0] or float(each["number"]) >= 1 else 1) for each in stated]
    for ratio in [each for each in ratios if not np.isclose(each, damping)][:1]:
        yield message(
            "target.damping",
            "The table says {stated:.3g} % damping, but was taken to be for {used:.3g} %.",
            stated=100 * ratio,
            used=100 * damping,
        )
