"""The checks in this folder fail on a column or series that they do not expect. This one fails on a new function."""

import inspect
import re
from pathlib import Path

import pytest

from support.checks import check_fields, check_figure, check_listing, check_table
from yure.analysis.history import display as history
from yure.analysis.modal import display as modes
from yure.analysis.pushover import display as pushover
from yure.analysis.springs import display as springs
from yure.model.display import frames, piers, plans
from yure.model.display import looks as structures
from yure.motion.display import fit, spectra
from yure.motion.display import waveforms as motion
from yure.show.figure import Axis, Figure, Series
from yure.show.table import Column, Table, listing
from yure.show.units import Unit

# These are checked as parts of a module's `tables` or `figures`.
PARTS = {"springs_tables", "response_orbit", "energies", "momentary_energy", "equivalent_curves", "target_series"}


def test_every_function_that_makes_a_table_or_a_figure_is_called_by_a_check():
    files = [
        path
        for kind in ("history", "pushover", "model", "motion")
        for path in Path(__file__).parent.glob(f"test_{kind}_*")
    ]
    called = set(re.findall(r"(\w+)\(", "".join(path.read_text(encoding="utf-8") for path in files)))
    makers = {
        name
        for module in (fit, frames, history, modes, motion, piers, plans, pushover, spectra, springs, structures)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__
        and not name.startswith("_")
        and re.search("Table|Figure|Series", str(inspect.signature(function).return_annotation))
    }
    assert makers - called == PARTS


def test_a_column_row_series_or_field_without_an_expected_value_fails():
    column, series, plain = Column("a", [1.0]), Series("a", [0], [1]), Unit()
    checks = (
        lambda n: check_table(Table("", [column] * n), "", {"a": [1]}),
        lambda n: check_listing(listing("", [("a", 1.0, plain)] * n), "", {"a": 1}),
        lambda n: check_figure(Figure("", Axis("x"), Axis("y"), [series] * n), ("", "x", "y"), [("a", [0], [1])]),
        lambda n: check_fields(dict.fromkeys("ab"[:n], 1), {"a": 1}),
    )
    for check in checks:
        check(1)
        with pytest.raises(AssertionError):
            check(2)
