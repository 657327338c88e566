"""The checks in this folder fail on a column or series that they do not expect. These fail on a new function."""

import re
from pathlib import Path

import pytest

from support.checks import (
    check_fields,
    check_figure,
    check_listing,
    check_table,
    display_functions,
    makes_a_table_or_figure,
)
from yure.analysis.kinds import KINDS
from yure.show.figure import Axis, Figure, Series
from yure.show.result import _PRESENTERS
from yure.show.table import Column, Table, listing
from yure.show.units import Unit

# These are checked as parts of a result's `tables` or `figures`, or of a model's `input_tables`.
PARTS = {
    "analysis.details": "supports_table",
    "analysis.capacity": "curve_table",
    "analysis.equivalent": "against_demand",
    "analysis.estimate": "check_figures modal_figures",
    "analysis.history": "governing_column momentary_energy response_orbit",
    "analysis.ida": "fragility_figure",
    "analysis.members": "walls_table",
    "analysis.modal": "storeys_table",
    "analysis.orbits": "response_orbits",
    "analysis.pushover": "comparisons",
    "analysis.springs": "moment_curvature_figure springs_tables",
    "analysis.static": "equivalent_curves",
    "model.frames": "walls_table",
    "model.inputs": "rows_table schedule_table storey_rows",
    "model.joints": "panels_table",
    "motion.fit": "fit_ratios fit_spectrum fit_table",
    "motion.spectra": "target_series",
}


def test_every_function_that_makes_a_table_or_a_figure_is_called_by_a_check():
    files = Path(__file__).parent.rglob("test_*.py")
    called = set(re.findall(r"(\w+)\(", "".join(path.read_text(encoding="utf-8") for path in files)))
    uncalled = {
        name
        for name, each in display_functions().items()
        if makes_a_table_or_figure(each) and each.__name__ not in called
    }
    assert uncalled == {f"{module}.{name}" for module, names in PARTS.items() for name in names.split()}


def test_no_result_has_been_given_tables_and_figures_unchecked():
    """Their functions may be private. The kinds of analysis are counted with the exports."""
    others = {each.__name__ for each in _PRESENTERS.keys() - {kind.result for kind in KINDS.values()}}
    assert others == {
        "CompoundFit",
        "EnergySpectrum",
        "MatchResult",
        "Measures",
        "Modes",
        "MomentCurvature",
        "Path",
        "ResponseSpectrum",
    }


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
