"""CSV, workbooks and the PDF carry the tables' numbers. The other tests here hold those to calculations by hand."""

import csv
import functools
import re
import unicodedata

import numpy as np
import openpyxl
import pypdf
import pytest

from support.by_hand import block, check_tables, in_each_display, same, tower
from support.checks import display_functions, makes_a_table_or_figure
from support.made import bilinear, noise, oscillator
from yure.analysis.kinds import KINDS
from yure.base.progress import run_to_end
from yure.model.display.kinds import display_of
from yure.project import Project
from yure.project.entries import Analysis, SavedResult
from yure.show import units
from yure.show.export import write_tables
from yure.show.figure import Axis, Figure, Series
from yure.show.table import Column, Table, listing
from yure_app.gui.appearance.application import application
from yure_app.report import content

TARGET = {"kind": "kokuji", "level": "very-rare", "ground": "2"}


@functools.cache
def project():
    found, keys = Project(), {}
    single = oscillator(bilinear(4000.0, 90.0, 0.1), mass=40.0, name="single")
    for part, entries in (("models", (tower(), block(), single)), ("motions", (noise(0), noise(1)))):
        for entry in entries:
            found, keys[entry.name] = found.added(part, entry)
    for model, settings in (
        ("tower", {"kind": "capacity", "target": TARGET, "level": 0.6}),
        ("block", {"kind": "estimate", "target": TARGET, "levels": [0.5]}),
        ("single", {"kind": "energy"}),
        ("tower", {"kind": "ida", "measure": "pgv", "count": 3, "fragility_limit": 0.05}),
        ("block", {"kind": "orbits", "target": TARGET, "count": 1, "step": 0.01}),
        ("block", {"kind": "sweep", "count": 3}),
        ("single", {"kind": "inelastic", "count": 3, "constant": "strength"}),
    ):
        motions = (keys["noise 0"], keys["noise 1"])[: 1 + (settings["kind"] == "ida")]
        analysis = Analysis(name=settings["kind"], settings=settings, models=(keys[model],), motions=motions)
        found, key = found.added("analyses", analysis)
        found = found.put("results", key, SavedResult(inputs=found.inputs(key), result=run_to_end(found.start(key))))
    return found


def parsed(text):
    try:
        return float(text) if text else None
    except ValueError:
        return text.removeprefix("'")


def written(tables, path):
    """Each table's rows as a spreadsheet reads them, headings first."""
    write_tables(tables, path)
    if path.suffix == ".xlsx":
        return [[list(row) for row in sheet.iter_rows(values_only=True)] for sheet in openpyxl.load_workbook(path)]
    parts = path.read_bytes().decode("utf-8-sig").split("\r\n\r\n")
    return [[[*map(parsed, row)] for row in csv.reader(part.splitlines())][len(parts) > 1 :] for part in parts]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("choice", "headings", "row"),
    [
        (("mm", "m/s2"), ["u (mm)", "v (m/s)", "a (m/s²)"], [12.3456789, -0.25, 3.5]),
        (("cm", "gal"), ["u (cm)", "v (cm/s)", "a (gal)"], [1.23456789, -25, 350]),
        (("m", "gal"), ["u (m)", "v (cm/s)", "a (gal)"], [0.0123456789, -25, 350]),
    ],
)
def test_known_numbers_arrive_in_the_display_unit_with_all_their_digits(tmp_path, suffix, choice, headings, row):
    try:
        units.set_display_units(*choice)
        columns = [
            Column("u", [0.0123456789, np.nan], units.length(), decimals=1),
            Column("v", [-0.25], units.velocity()),
            Column("a", [3.5, np.inf], units.acceleration()),
            Column("θ", [np.pi / 6, 1], units.DEGREE),
        ]
        tables = [Table("One", columns), listing("Two", [("u", 0.0123456789, units.length())])]
        first, second = written(tables, tmp_path / f"known.{suffix}")
    finally:
        units.set_display_units("mm", "m/s2")
    assert first[0] == [*headings, "θ (°)"]
    assert first[1:] == [pytest.approx([*row, 30], rel=1e-9), [None, None, None, pytest.approx(57.29577951, rel=1e-9)]]
    assert second == [["Quantity", "Value", "Unit"], ["u", pytest.approx(row[0], rel=1e-9), choice[0]]]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_every_cell_of_every_result_is_exported(tmp_path, suffix):
    def check(_):
        tables = [table for saved in project().results.values() for table in saved.result.tables(long=True)]
        for table, (headings, *rows) in zip(tables, written(tables, tmp_path / f"all.{suffix}"), strict=True):
            assert headings == table.headings
            for found, cells in zip(zip(*rows, strict=True), zip(*table.rows(), strict=True), strict=True):
                same(found, [None if cell == "" else cell for cell in cells], 1e-9, what=table.title)

    in_each_display(check)


def test_a_figures_table_shares_abscissae_and_leaves_out_guides():
    series = [
        Series("guide", [0, 9], [9, 9], guide=True),
        Series("", [0.1, 0.2], [1.0, 2.0]),
        Series("same", [0.1, 0.2], [3.0, 4.0]),
        Series("longer", [0.3, 0.4, 0.5], [5.0, np.nan, 7.0]),
    ]
    columns = [
        ("u (mm)", [0.1, 0.2, None]),
        ("a (m/s²)", [1, 2, None]),
        ("a: same (m/s²)", [3, 4, None]),
        ("u (mm)", [0.3, 0.4, 0.5]),
        ("a: longer (m/s²)", [5, None, 7]),
    ]

    def tables():
        return [Figure("Title", Axis("u", units.length()), Axis("a", units.acceleration()), series).table()]

    check_tables(tables, {"Title": columns}, 1e-12)


def test_a_bands_lower_edge_comes_first():
    figure = Figure("", Axis("x"), Axis("y"), [Series("band", [1.0], [7.0], style="band", lower=[5.0])])
    same(*figure.table().rows(), [1, 5, 7], 0)


def as_printed(column, cell):
    """A pattern for a cell: four significant digits, unless the column has its own decimals."""
    if not isinstance(cell, float):
        return re.escape(squeezed("–" if cell is None else str(cell)))
    digits = column.decimals
    if digits is None:
        digits = max(3 - int(f"{cell:.3e}".split("e")[1]), 0) if cell else 0
    return re.escape(f"{cell:z.{digits}f}")


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def test_the_pdf_has_every_row_of_every_table_in_order(qapp, tmp_path, monkeypatch):
    """A table too wide for the page is cut between columns, so a row is looked for as runs of cells."""
    application()
    monkeypatch.setattr(content.Pages, "pictures", lambda *_: None)
    try:
        units.set_display_units("cm", "gal")
        list(content.write_report(project(), list(project().results), tmp_path / "report.pdf"))
        results = [saved.result for saved in project().results.values()]
        tables = [table for result in results for table in KINDS[result.kind].verdicts(result)[0]]
        opening = [table.title for table in tables]
        tables += [table for model in project().models.values() for table in display_of(model).input_tables()]
        for saved in project().results.values():
            tables += [
                saved.inputs.settings.table([], [], saved.inputs.kind.used(saved.result)),
                *(table for table in saved.result.tables() if table.title not in opening),
            ]
    finally:
        units.set_display_units("mm", "m/s2")
    text, place = squeezed(" ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages)), 0
    for table in map(Table.from_the_top, tables):
        rows = [[as_printed(column, column.cell(row)) for column in table.columns] for row in range(len(table))]
        start = 1
        while rows and start < len(table.columns):
            for end in range(len(table.columns), start, -1):
                pattern = ".{0,400}?".join(row[0] + "".join(row[start:end]) for row in rows)
                if found := re.compile(pattern).search(text, place):
                    break
            assert found, (table.title, table.headings[start])
            start, place = end, found.end()


def test_no_presenter_has_been_added_unchecked():
    """A new column, row or series fails the comparisons of its own test. A new function is caught here."""
    checked = {
        "analysis.capacity": "curve_table figures numbers tables",
        "analysis.check": "case_name case_tables cases_table conclusion envelope_table figures "
        "headline level_tables printed_tables "
        "levels_table "
        "motion_name numbers profile profiles quantity_table shown_quantities storey_curves summary tables used "
        "verdict_table",
        "analysis.cyclic": "figures numbers points tables",
        "analysis.details": "numbers supports_table tables",
        "analysis.energy": "figures numbers tables",
        "analysis.equivalent": "against_demand linearisation_text point_numbers point_rows refined_text",
        "analysis.estimate": "frame_peak_figures check_figures figures modal_figures mode_names numbers peak_pose "
        "drift_angles drift_figures drift_tables "
        "governing_storey governing_text printed_tables tables",
        "analysis.gravity": "drawings numbers part_table pose tables",
        "analysis.history": "magnification part_forces "
        "column_paths governing_column design_profiles floor_spectra floor_spectra_table "
        "storey_curves "
        "energies figures ground_orbit histories_table history loop "
        "design_quantities spectrum_name sway_axes "
        "momentary_energy numbers profiles quantities response_orbit summary tables",
        "analysis.ida": "curves_figure figures fragility_figure numbers printed_tables runs_table summary_tables",
        "analysis.inelastic": "figures numbers tables",
        "analysis.measured": "comparison_figures comparison_numbers comparison_tables value_tables",
        "analysis.members": "identity_columns magnification names peak_numbers peak_tables state_of walls_table "
        "without_noise",
        "analysis.modal": "device_rows figures modes_table shape_drawings storeys_table tables",
        "analysis.orbits": "figures numbers orbit_curves orbit_data profiles response_orbits tables",
        "analysis.pushover": "column_paths comparisons figures last_step_table numbers path_presenter "
        "drawings step_tables tables",
        "analysis.rubber": "figures points property_figures reach_text steady_loops_figure tables",
        "analysis.sequence": "datum_text figures long_tables numbers shock_profiles tables",
        "analysis.springs": "base_section moment_curvature_figure quantity_axes spring_labels springs_tables",
        "analysis.static": "can_crack end_labels curve_axes damage_order equivalent_axes equivalent_curves events_of "
        "load_pattern member_pose of_part path_name pose_at "
        "pier_axes storey_curves",
        "analysis.sweep": "figures numbers tables",
        "model.compounds": "compound_table compound_tables",
        "model.frames": "floors_table hinges_table joints_table walls_table",
        "model.joints": "panels_table",
        "model.inputs": "device_tables rows_table schedule_table storey_rows",
        "model.members.tables": "derived_tables input_tables properties_table weights_table",
        "motion.fit": "fit_ratios fit_spectrum fit_table",
        "motion.spectra": "energy_figures spectrum_figures target_series time_varying",
        "motion.waveforms": "before_and_after measures_table orbit vertical_waveform waveforms",
    }
    # Most functions beside a model or a motion serve forms and editors.
    found = {
        name
        for name, each in display_functions().items()
        if name.startswith("analysis.") or makes_a_table_or_figure(each)
    }
    assert found == {f"{module}.{name}" for module, names in checked.items() for name in names.split()}
    assert {saved.result.kind for saved in project().results.values()} == set(KINDS) - {
        "check",
        "cyclic",
        "history",
        "pushover",
        "sequence",
        "static",
    }
    assert [len(KINDS[each.result.kind].presenter.data(each.result)) for each in project().results.values()] == [
        1,
        0,
        1,
        1,
        3,
        0,
        0,
    ]
