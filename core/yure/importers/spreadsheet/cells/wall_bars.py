"""A wall's bars as drawings list them, such as D13@200ダブル, converted to the ratios that the model takes."""

import re
from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.base.number_parsing import is_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.cells.drawings import EMPTY
from yure.importers.spreadsheet.quantities import HEADINGS, plain
from yure.model.components.rebar import BAR_AREAS

# The heading of each ratio, by the headings of its bars.
_RATIOS = {
    r"壁?(?:横筋|水平筋)|壁筋|(?:縦横|タテヨコ)(?:筋|共)?|配筋": "横筋比(%)",
    r"(?:horizontal|wall)(?:bars|rebars?|reinforcement)": "Horizontal ratio (%)",
    r"壁?(?:縦筋|鉛直筋)": "縦筋比(%)",
    r"vertical(?:bars|rebars?|reinforcement)": "Vertical ratio (%)",
}
_BOTH_WAYS, _UPRIGHT = re.compile(r"壁筋|縦横.?|タテヨコ.?|配筋|wall.*"), re.compile(r"縦筋|鉛直筋|vertical")
_BARS = re.compile(
    r"(?i)(?:(?P<count>[12]) ?-)? ?D(?P<size>\d\d)(?: ?[・,+/]? ?D(?P<other>\d\d))?"
    r" ?-? ?@ ?(?P<spacing>[1-5]\d\d|[5-9]\d)"
    r" ?\(?(?:(?P<two>ダブル|double|ef|w|d)|シングル|single|s|(?:チドリ|千鳥)(?:ダブル|配筋)?)?\)?"
)


def _area_per_length(found: re.Match[str]) -> float | None:
    """In mm² for each mm of wall. Two sizes, as in D10・D13@200, alternate."""
    areas = [BAR_AREAS.get(int(size), 0.0) for size in (found["size"], found["other"] or found["size"])]
    layers = 1 if re.search("チドリ|千鳥", found[0]) else int(found["count"] or (2 if found["two"] else 1))
    return layers * sum(areas) / 2 / int(found["spacing"]) if all(areas) else None


def as_ratios(headings: list[str], rows: list[list[str]]) -> Iterator[Message]:
    """Replace each column of bars by their ratio to the wall's section. One with any other cell is left as it is."""
    names = [plain(units.split(each)[0]) for each in headings]
    thick = [at for at, name in enumerate(names) if re.fullmatch(rf"(?:{HEADINGS['thickness']}|thickness)t?|tw?", name)]
    if len(thick) != 1 or not (unit := units.stated(units.split(headings[thick[0]])[1], units.LENGTH)):
        return
    if any(re.fullmatch(f"{HEADINGS['steel_ratio']}|{HEADINGS['vertical_ratio']}|ps", name) for name in names):
        return
    converted = list[str]()
    for place, name in enumerate(names):
        heading = next((each for pattern, each in _RATIOS.items() if re.fullmatch(pattern, name)), None)
        given = [row for row in rows if row[place] not in EMPTY]
        areas = [(found := _BARS.fullmatch(row[place])) and _area_per_length(found) for row in given]
        if not heading or not given or not all(is_number(row[thick[0]]) and float(row[thick[0]]) for row in given):
            continue
        if not all(areas):
            continue
        headings[place] = heading
        is_both_ways = _BOTH_WAYS.fullmatch(name) and not any(_UPRIGHT.search(each) for each in names)
        for row, area in zip(given, areas, strict=True):
            percent = 100 * (area or 0.0) / (1000 * unit.size * float(row[thick[0]]))
            converted.append(f"{row[place]}, {row[thick[0]]} {unit.label} → {percent:.2f} %")
            row[place] = f"{percent:.6g}"
        if is_both_ways:
            headings.append("縦筋比(%)")
            for row in rows:
                row.append(row[place])
    if converted:
        yield message(
            "sheet.wall-bars",
            "The walls' bars were taken as these ratios, in one layer unless they say ダブル or double and are not "
            "staggered: {ratios}",
            ratios="; ".join(dict.fromkeys(converted)),
        )
