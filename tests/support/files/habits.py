"""A known record, written in a mix of the habits that people and programs have."""

from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from support.files.layouts import rows

FORMS = "%.3f", "%10.3f", "%14.6E", "%g"
TITLES = (
    "SAMPLE WAVE",
    "Made-up earthquake 2001 No. 3",
    "観測記録 2000年1月1日",
    "# processed by nobody",
    "STATION A B C D E F G",
    "ONE TWO THREE",
    "Level 2 wave",
    "-" * 20,
    "",
)
STATEMENTS = (
    ["UNITS: CM/SEC/SEC", "NO. OF POINTS: {count}  EQUALLY SPACED INTERVALS OF: {dt} SEC"],
    ["単位: gal", "時間刻み: {dt}", "データ数: {count}"],
    ["Time Increment (s) : {dt}", "Number of Data : {count}", "Acceleration time series in cm/s/s"],
    ["# unit = gal", "# sampling rate = {rate:g} Hz"],
)


class Written(NamedTuple):
    lines: list[str]
    waves: dict[str, np.ndarray]
    """In gal, by direction, in the file's order."""
    dt: float
    options: dict
    """What the file does not state."""
    is_labelled: bool


def wave(seed, count):
    noise = np.random.default_rng(seed).normal(size=count + 40)
    return np.round(np.convolve(noise, np.hanning(41), "valid") * 20, 3)


def _stamp(kind, seconds):
    """Across midnight."""
    moment = str(np.datetime64("2021-02-13T23:59:59") + np.timedelta64(round(1000 * seconds), "ms"))
    return {"iso": moment + "Z", "date": moment.replace("T", " "), "clock": moment[11:]}[kind]


def _in_columns(draw, waves, dt):
    clock, form = draw(st.sampled_from([None, "seconds", "iso", "date", "clock"])), draw(st.sampled_from(FORMS))
    separator = draw(st.sampled_from([",", "\t", ";", " ", "   "]))
    if len(waves) > 1 and draw(st.booleans()) and (separator.strip(" ") or form == "%10.3f"):
        name = draw(st.sampled_from(sorted(waves)))
        waves[name] = waves[name][: draw(st.integers(20, len(waves[name]) - 5))]
    cells = [[form % value for value in values] for values in waves.values()]
    count, blank = max(map(len, cells)), " " * 10 * (form == "%10.3f")
    cells = [each + [blank] * (count - len(each)) for each in cells]
    if clock:
        cells.insert(0, [f"{dt * i:8.3f}" if clock == "seconds" else _stamp(clock, dt * i) for i in range(count)])
    lines = [separator.join(row) for row in zip(*cells, strict=True)]
    if separator == ";" and draw(st.booleans()):
        lines = [line.replace(".", ",") for line in lines]
    names, first = list(waves), ["time"] * bool(clock)
    heading, has_unit = draw(
        st.sampled_from(
            [
                ([], False),
                ([first + names], False),
                ([["time (s)"] * bool(clock) + [f"{name} (gal)" for name in names]], True),
                ([first + [f"acc_{name}[cm/s^2]" for name in names]], True),
                ([first + names, ["s"] * bool(clock) + ["gal"] * len(names)], True),
                (
                    [
                        first + ["Acceleration"] * len(names),
                        ["-"] * bool(clock) + names,
                        ["(s)"] * bool(clock) + ["(gal)"] * len(names),
                    ],
                    True,
                ),
            ]
        )
    )
    return [separator.join(row) for row in heading] + lines, bool(heading), has_unit, bool(clock)


def _in_blocks(draw, waves, dt):
    form, each = draw(st.sampled_from(["%10.3f", "%14.6E", "%9.3f"])), draw(st.sampled_from([1, 2, 3, 5, 8, 10]))
    label = draw(st.sampled_from(["# {} component", "COMP. {}", "{}成分", "*** {} ***", ""]))
    sizes = draw(st.sampled_from([[], ["{count}"], ["{count}", "{dt}"], ["{dt}", "{count}"], ["{count} {dt}"]])) * bool(
        label or len(waves) == 1
    )
    lines = []
    for name, values in waves.items():
        lines += [
            label.format(name),
            *(size.format(count=len(values), dt=dt) for size in sizes),
            *rows(values, form, each),
        ]
    return lines, bool(label), False, "{dt}" in "".join(sizes)


@st.composite
def written_records(draw):
    count, dt = draw(st.integers(120, 400)), draw(st.sampled_from([0.005, 0.01, 0.02]))
    names = draw(st.permutations(["NS", "EW", "UD"]))[: draw(st.integers(1, 3))]
    waves = {name: wave(draw(st.integers(0, 10**6)) + 10**7 * index, count) for index, name in enumerate(names)}
    lines, is_labelled, has_unit, has_step = draw(st.sampled_from([_in_columns, _in_blocks]))(draw, waves, dt)
    header = draw(st.lists(st.sampled_from(TITLES), max_size=3))
    if draw(st.booleans()):
        header += [line.format(count=count, dt=dt, rate=1 / dt) for line in draw(st.sampled_from(STATEMENTS))]
        has_unit = has_step = True
    options = {**({} if has_unit else {"unit": "gal"}), **({} if has_step else {"dt": dt})}
    return Written([*header, *lines, *draw(st.sampled_from([[], [""], ["END"]]))], waves, dt, options, is_labelled)
