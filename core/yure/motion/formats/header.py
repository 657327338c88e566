"""What a table's header plainly states: a labelled unit, step, count, direction or quantity."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from yure.base.number_parsing import NUMBER
from yure.motion.formats.fields import unit_named, units_mentioned, value_of
from yure.motion.formats.headings import WORDS, Quantity, is_direction, quantity_of_unit
from yure.motion.trace import UPWARD, azimuth, is_vertical

# Between a label and its value: a range of channels, a unit, and punctuation.
_TO_VALUE = r"(?:,? C1-C6)?\s?(?:[(\[](?P<unit>[\w/ ]{1,12})[)\]])?[\s:=,/\"]*+"
_STEP = (
    r"(?<![a-z])dt|delta ?t|Δt|time[ _]?(?:step|increment|interval)|sampl\w+[ _](?:interval|period)|intervals? of|"
    r"spaced at|(?<![a-z])(?:step of|every)|intervalo de muestreo|"
    r"時間刻み|時間間隔|時間増分|刻み(?:時間|幅)?|サンプリング(?:間隔|周期)|"
    r"(?:sampling|サンプリング)(?=[\s:=,]*[\d.]+ ?(?:m?s|m?sec|秒)(?![a-z]))"
)
# Where the number comes first, as in “at 0.02 s intervals”.
_STEP_FIRST = rf"(?i)(?<![\w.])({NUMBER}) ?(ms|s|sec\w*|秒)\.? ?(?:(?:time )?(?:intervals?|steps?)(?![a-z])|刻み|間隔)"
_STEP_FRACTION = re.compile(
    rf"(?i)(?P<label>(?:{_STEP}){_TO_VALUE})?(?<![\d./])1(?:\.0*)? ?/ ?(?P<rate>[1-9]\d{{0,3}}(?:\.0*)?)(?![\d./])"
    r"(?(label)|(?= ?(?:s|sec\w*|秒)\.? ?(?:interval|step|刻み|間隔)))"
)
_RATE = (
    r"sampl\w+[ _](?:rate|freq\w*)|サンプリング(?:周波数|レート)"
    r"|(?:sampled at|sampling|サンプリング)(?=[\s:=,]*[\d.]+ ?k?hz)"
)
_RATE_FIRST = (
    r"(?i)(?<![\d.])([1-9]\d{0,4}(?:\.0*)?) ?(?:sps|samples/s|pts/s|(?:samples|points) per s|hz ?(?:sampl|サンプ))"
)
_COUNT = (
    r"npts|ndata|n(?:umber|o\.?|um\.?) of (?:data )?(?:points|data|samples|steps|values)|num\. total de muestras|"
    r"データ(?:点|個)?数|サンプル数"
)
UNIT_LABEL = r"(?:(?<![a-z])units?(?: of| are| in)?|unidades de los datos|単位)"
_UNIT = r"[\s:=,\"(\[]*+([^\s,;()\[\]\"]+)"
_PEAK = re.compile(r"peak|pg[avd]|max|最大", re.IGNORECASE)
_FACTOR = re.compile(r"(?:(?<![a-z])x|×|(?<!\*)\*) ?\d|\d ?(?:×|倍)|1/10", re.IGNORECASE)
_COMPONENT = r"(?:(?<![a-z])comp(?:onent|\.)?|orientation|direction|成分|方向)\s*[\s:=,]\s*([^\s,;]+)"
_DIRECTION = (
    r"(?<![A-Za-z])(?:(?i:N-?S|E-?W|U-?D|vertical(?! array))|UP|DWN|[BH][NH][ENZ])(?![A-Za-z])|"
    rf"{UPWARD}|東西|南北"
)
_TITLE = re.compile(r'(?:file ?name|wave ?name|地震波名|波形名) ?[=:] ?"?([^"]+)"?', re.IGNORECASE)
_SCALE = re.compile(
    r"(?i)(?:scal(?:e|ing)[ _]?factor|スケールファクター?|換算係数) ?"
    r"[(\[](?P<unit>[^)\]]{1,12}?)(?:/(?:count|digit|lsb))?[)\]]"
    rf"[\s:=,;\"]*(?P<factor>{NUMBER})[\s,;\"]*$"
)
_OF_THE_SITE = re.compile(r"wave vel|shear|vs\d*\b|rupture|[SP]波", re.IGNORECASE)


class Stated(NamedTuple):
    """What a header states. A field is None where the header is silent or contradicts itself."""

    unit: str | None = None
    dt: float | None = None
    samples: int | None = None
    component: str | None = None
    quantity: Quantity | None = None
    title: str = ""
    """The wave's name, where a line is labelled as that."""
    peaks: tuple[tuple[float, str], ...] = ()
    """Numbers on a line about a peak, each with the unit that the line names."""

    def over(self, general: Stated) -> Stated:
        """This block's header, with a missing unit or time step taken from the file's first header, `general`."""
        return self._replace(unit=self.unit or general.unit, dt=self.dt or general.dt)

    def unit_of_peak(self, peak: float) -> str | None:
        """The unit of a stated peak that is within a factor of 1.5 of the values' own `peak`, or None.

        The usual units differ about tenfold or more, so such a match shows that the values are in the same unit.
        """
        return _only(unit for value, unit in self.peaks if peak / 1.5 < value < 1.5 * peak)


def _only[T](values: Iterable[T | None]) -> T | None:
    """The one distinct value that is not None. None if there are several, or none."""
    found = {value for value in values if value is not None}
    return found.pop() if len(found) == 1 else None


def _labelled(label: str, lines: Sequence[str]) -> list[tuple[float, str]]:
    """Each number that follows the pattern `label`, with the unit written before or after it."""
    pattern = re.compile(rf"(?:{label}){_TO_VALUE}(?P<value>{NUMBER}) ?(?P<after>ms|msec|ミリ秒|khz)?", re.IGNORECASE)
    return [
        (value_of(each["value"]), (each["unit"] or each["after"] or "").lower())
        for line in lines
        for each in pattern.finditer(line)
    ]


def without_stated(line: str) -> str:
    """A header's line without the time step, the sampling rate and the count that it states."""
    line = _STEP_FRACTION.sub(_as_decimal, line[:300])
    line = re.sub(rf"(?i)(?:{_STEP}|{_RATE}|{_COUNT}|muestreo.{{0,24}}?){_TO_VALUE}{NUMBER}(?:/{NUMBER})*", " ", line)
    line = re.sub(rf"(?i)^\s*\d+[ ,]+{NUMBER}[ ,]+NPTS", " ", line)
    return re.sub(_RATE_FIRST, " ", re.sub(_STEP_FIRST, " ", line))


def _as_decimal(step: re.Match[str]) -> str:
    return f"{step['label'] or ''}{1 / float(step['rate'])!r}"


def stated(header: Sequence[str]) -> Stated:
    lines = [_STEP_FRACTION.sub(_as_decimal, " ".join(line.split())[:300]) for line in header]
    lines = [
        re.sub(r"(?<=\d) ?[×x*] ?10\^(?=-\d)", "e", line) if re.search(_STEP, line, re.IGNORECASE) else line
        for line in lines
    ]
    text = "\n".join(lines)
    steps = [value / (1000 if unit.startswith(("ms", "ミリ")) else 1) for value, unit in _labelled(_STEP, lines)]
    steps += [value_of(value) / (1000 if unit.lower() == "ms" else 1) for value, unit in re.findall(_STEP_FIRST, text)]
    steps += [(0.001 if unit == "khz" else 1) / value for value, unit in _labelled(_RATE, lines) if value]
    steps += [
        1 / float(rate)
        for rate in re.findall(
            _RATE_FIRST,
            text,
        )
    ]
    counts = [value for value, _ in _labelled(_COUNT, lines)]
    counts += map(float, re.findall(r"(?im)^\W*(\d{2,9}) (?:data )?(?:points|samples)(?![/\w]| per)", text))
    if older := re.search(rf"(?im)^(\d{{1,9}})[ ,]+({NUMBER})[ ,]+NPTS", text):
        counts, steps = [float(older[1])], [value_of(older[2])]
    plain = [line for line in lines if not _PEAK.search(line)]
    units = [word for line in lines for word in re.findall(UNIT_LABEL + _UNIT, line, re.IGNORECASE)]
    described = rf"(?:{WORDS['acceleration']}|(?<![a-z])(?:ns|ew|ud))[\w .]{{0,40}}?(?: in |[(\[:]){_UNIT}"
    units += [word for line in plain for word in re.findall(described, line, re.IGNORECASE) if unit_named(word)]
    unit = _only(map(unit_named, units))
    # If the header also mentions another unit or a multiplier, the unit is taken as not stated.
    others = {*units_mentioned("\n".join(plain))} - {unit, "g", "mg"}
    if unit and (others or any(_FACTOR.search(line) and units_mentioned(line) for line in plain)):
        unit, units = None, []
    return Stated(
        unit=unit,
        dt=_only(round(step, 12) for step in steps if 1e-5 <= step <= 0.2),
        samples=_only(int(count) for count in counts if count.is_integer() and 2 <= count < 1e10),
        component=_component(lines),
        quantity="acceleration" if unit else _only(map(quantity_of_unit, units)) or _quantity(plain, text),
        title=next((found[1].strip() for line in lines if (found := _TITLE.fullmatch(line))), ""),
        peaks=tuple(
            (abs(value_of(number)), named[0])
            for line in lines
            if _PEAK.search(line) and len(named := units_mentioned(line)) == 1
            for number in re.findall(rf"(?<![\w/^.]){NUMBER}", line[_PEAK.search(line).end() :])  # type: ignore[union-attr]
        ),
    )


class Scale(NamedTuple):
    """The acceleration that one count stands for, as a line such as `Scale Factor (g),0.001` states it."""

    factor: float
    unit: str
    line: str


def stated_scale(header: Sequence[str]) -> Scale | None:
    return _only(
        Scale(value_of(found["factor"]), unit, line)
        for line in header
        if (found := _SCALE.search(line)) and (unit := unit_named(found["unit"])) and value_of(found["factor"]) > 0
    )


def _component(lines: Sequence[str]) -> str | None:
    """The direction that the header gives. None if it names several, since it then only lists the components."""
    labelled = [
        word
        for line in lines
        for word in re.findall(_COMPONENT, line.replace('"', " "), re.IGNORECASE)
        if is_direction(word) and not word.isdigit()
    ]
    loose = [word for line in lines for word in re.findall(_DIRECTION, line)]
    if len({(is_vertical(word), azimuth(word)) for word in (*labelled, *loose)}) == 1:
        return str((labelled or loose)[0])
    return _only(labelled) if len(loose) <= 1 else None


def _quantity(lines: Sequence[str], text: str) -> Quantity | None:
    if re.search(WORDS["acceleration"], text, re.IGNORECASE) or set(units_mentioned(text)) - {"g", "mg"}:
        return None
    own = "\n".join(line for line in lines if not _OF_THE_SITE.search(line))
    return _only(each for each, pattern in WORDS.items() if re.search(pattern, own, re.IGNORECASE))
