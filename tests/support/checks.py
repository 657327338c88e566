"""Holding a table, a figure or printed JSON to expected values, heading for heading.

Expected values are in kN, m, t and s, under headings in those units. A table or figure must have exactly the columns,
rows or series expected, so one that is added fails until it is given a value.
"""

import contextlib
import functools
import importlib
import inspect
import io
import json
import pkgutil
import re
from dataclasses import dataclass, replace

import numpy as np

import yure
from yure.motion.export import write_csv
from yure.show import units
from yure_app.cli.commands import run

# What a label promises: the basic unit, and how many of the labelled one make it.
LABELS = {
    "mm": ("m", 1000),
    "cm": ("m", 100),
    "cm/s": ("m/s", 100),
    "gal": ("m/s²", 100),
    "mrad": ("rad", 1000),
    "%": ("", 100),
    "kN/mm": ("kN/m", 1e-3),
    "kN/cm": ("kN/m", 1e-2),
    "MN·m": ("kN·m", 1e-3),
}

DESIGN_HEADINGS = {
    "drift_angle": ("Drift angle", "(rad)"),
    "frame_drift_angle": ("Drift angle of the worst frame", "(rad)"),
    "displacement": ("Displacement", "(m)"),
    "acceleration": ("Absolute acceleration", "(m/s²)"),
    "shear": ("Shear", "(kN)"),
    "shear_coefficient": ("Shear coefficient", ""),
    "overturning": ("Overturning moment", "(kN·m)"),
    "ductility": ("Storey ductility", ""),
    "member_ductility": ("Member ductility", ""),
    "plastic_ratio": ("Cumulative plastic deformation ratio", ""),
    "residual_drift_angle": ("Residual drift angle", "(rad)"),
}


def in_every_unit(test):
    @functools.wraps(test)
    def repeated(*arguments, **named):
        try:
            for choice in (("cm", "gal"), ("mm", "m/s2")):
                units.set_display_units(*choice)
                test(*arguments, **named)
        finally:
            units.set_display_units("mm", "m/s2")

    return repeated


def _basic(label, unit):
    basic, factor = LABELS.get(unit, (unit, 1))
    return (f"{label} ({basic})".strip() if basic else label), factor


def close(shown, expected, tolerance, what=""):
    """Within a share of the largest expected value. NaN and None stand for an empty place."""
    shown, expected = np.array(shown, dtype=float), np.array(expected, dtype=float)
    assert shown.shape == expected.shape, what
    share, margin = tolerance if isinstance(tolerance, tuple) else (tolerance, 1e-12)
    allowed = share * np.abs(np.nan_to_num(expected)).max(initial=0) + margin
    np.testing.assert_allclose(shown, expected, rtol=0, atol=allowed, err_msg=what)


@dataclass
class Within:
    """An expected value with a tolerance of its own, and an absolute margin if it may be next to nothing."""

    values: object
    tolerance: float
    margin: float = 1e-12


def _unwrapped(expected, tolerance):
    if isinstance(expected, Within):
        return expected.values, (expected.tolerance, expected.margin)
    return expected, tolerance


def _check_cells(cells, expected, factor, tolerance, what):
    assert len(cells) == len(expected), what
    numbers = []
    for cell, wanted in zip(cells, expected, strict=True):
        if isinstance(wanted, str):
            assert cell == wanted, what
        elif isinstance(cell, str):
            assert cell == "0" or abs(float(cell.removeprefix("1/")) - 1 / cell.number) <= 0.5, (what, cell)
            numbers.append((cell.number, wanted))
        else:
            numbers.append((None if cell is None else cell / factor, wanted))
    if numbers:
        close(*zip(*numbers, strict=True), tolerance, what)


def check_table(table, title, columns, tolerance=1e-6):
    """`columns` are by heading, as a dict or as pairs. A number is also held against a cell such as 1/200."""
    columns = list(columns.items() if isinstance(columns, dict) else columns)
    shown = [_basic(column.label, column.unit.label) for column in table.columns]
    assert (table.title, [heading for heading, _ in shown]) == (title, [heading for heading, _ in columns])
    for column, (heading, factor), (_, expected) in zip(table.columns, shown, columns, strict=True):
        values, allowed = _unwrapped(expected, tolerance)
        _check_cells([column.cell(row) for row in range(len(table))], values, factor, allowed, f"{title}: {heading}")


def check_listing(table, title, rows, tolerance=1e-6):
    shown = [(*_basic(label, unit), value) for label, value, unit in table.rows()]
    assert (table.title, [heading for heading, _, _ in shown]) == (title, list(rows))
    for heading, factor, cell in shown:
        value, allowed = _unwrapped(rows[heading], tolerance)
        _check_cells([cell], [value], factor, allowed, heading)


def check_figure(figure, words, series, tolerance=1e-6):
    """`words` are the title and the two axes. Each series is (name, x, y), and then the lower edge if it is a band."""
    axes = [figure.x, figure.y, figure.y]
    headings, factors = zip(*(_basic(axis.label, axis.unit.label) for axis in axes), strict=True)
    drawn = [each for each in figure.series if not each.guide]
    assert (figure.title, *headings[:2]) == words
    assert [each.name for each in drawn] == [each[0] for each in series]
    for each, (name, *expected) in zip(drawn, series, strict=True):
        parts = [each.x, each.y] + [each.lower] * (each.lower is not None)
        for index, (part, wanted) in enumerate(zip(parts, expected, strict=True)):
            shown = np.multiply(part, axes[index].unit.per_core_unit / factors[index])
            close(shown, *_unwrapped(wanted, tolerance), f"{figure.title}: {name}, {headings[index]}")


def thinned(figure, every):
    """With only some points of its long curves, for a reference that is slow to work out."""
    series = [
        each if len(each.x) < 100 else replace(each, x=each.x[::every], y=each.y[::every]) for each in figure.series
    ]
    return replace(figure, series=series)


def check_fields(printed, expected, tolerance=1e-6, what=""):
    expected, tolerance = _unwrapped(expected, tolerance)
    if isinstance(expected, dict):
        assert printed.keys() == expected.keys(), (what, printed.keys() ^ expected.keys())
        for key in expected:
            check_fields(printed[key], expected[key], tolerance, f"{what}.{key}")
    elif isinstance(expected, list) and expected and isinstance(expected[0], dict):
        for each, wanted in zip(printed, expected, strict=True):
            check_fields(each, wanted, tolerance, what)
    elif expected is None or isinstance(expected, bool):
        assert printed is expected, (what, printed)
    elif np.asarray(expected).dtype.kind == "U":
        assert printed == expected, (what, printed)
    else:
        close(printed, expected, tolerance, what)


def printed_json(*words):
    """Without the notices, which are sentences."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert run([*map(str, words), "--json"]) == 0
    return {key: value for key, value in json.loads(out.getvalue()).items() if not key.startswith("notice")}


def saved(folder, *entries):
    """A file for each model or motion, named after it."""
    paths = [folder / f"{each.name}.{'csv' if isinstance(each, yure.Motion) else 'toml'}" for each in entries]
    for entry, path in zip(entries, paths, strict=True):
        (write_csv if isinstance(entry, yure.Motion) else yure.save_model)(entry, path)
    return paths


def display_functions():
    """The public functions of every `display` or `figures` module, by a name such as `analysis.ida.figures`."""
    parts = re.compile(r"\.(display|figures)\b")
    modules = [each.name for each in pkgutil.walk_packages(yure.__path__, "yure.") if parts.search(each.name)]
    return {
        f"{parts.sub('', module.removeprefix('yure.'))}.{name}": function
        for module in modules
        for name, function in inspect.getmembers(importlib.import_module(module), inspect.isfunction)
        if function.__module__ == module and not name.startswith("_")
    }


def makes_a_table_or_figure(function):
    return bool(re.search(r"\b(Table|Figure|Series)\b", str(inspect.signature(function).return_annotation)))
