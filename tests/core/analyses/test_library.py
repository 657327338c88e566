"""The library, as an engineer in a notebook uses it."""

import functools
import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest
from matplotlib import pyplot

import yure
from support import member_cases
from support.made import example, pulse
from support.records import DATA
from yure.analysis.kinds import KINDS

TARGET = "kokuji:very-rare:2"
MARKUP = "<b>x</b> $a^$"


def short():
    return yure.trimmed(pulse(), 0, 6).replace(name=MARKUP)


def star():
    return example("mss-1.0").replace(name=MARKUP)


ANALYSES = {
    "check": lambda: yure.design_check(example("office-10"), [short()], pgv=np.array([0.25, 0.5])),
    "history": lambda: yure.time_history(example("eccentric-c-w1"), short(), scale=np.float32(0.5)),
    "sequence": lambda: yure.sequence(star(), short(), scales=np.array([1, 0.5]), rest=np.float32(5)),
    "pushover": lambda: yure.pushover(
        example("shear-5-standard"), ["ai", "map2"], until_drift=0.02, steps=np.int64(40)
    ),
    "cyclic": lambda: yure.cyclic(star(), np.array([0, 0.1, -0.1]), measured=[0, 5, np.float32(-5)]),
    "capacity": lambda: yure.capacity_spectrum(example("shear-5-standard"), TARGET),
    "estimate": lambda: yure.estimate(
        example("eccentric-c-w1"), TARGET, levels=np.array([0.5, 1]), check=True, motions=[short()]
    ),
    "energy": lambda: yure.energy_estimate(example("oscillator-h09"), short(), ductility=np.int32(3)),
    "ida": lambda: yure.ida(star(), [short(), pulse()], measure="pgv", levels=[0.2, 0.4], collapse_limit=0.05),
    "orbits": lambda: yure.orbit_study([star()], short(), "jra:1:I", count=np.int64(2)),
    "sweep": lambda: yure.direction_sweep(star(), short(), count=np.int64(4)),
    "inelastic": lambda: yure.inelastic_spectrum(short(), ductilities=np.arange(1, 3), count=3),
    "static": lambda: yure.static(member_cases.frame(name=MARKUP), p_delta=True),
    "one push": lambda: yure.pushover(example("shear-5-standard"), "map2", until_drift=0.02, steps=40),
}
OTHERS = {
    "modes": lambda: yure.modes(example("eccentric-4-bilinear"), np.int64(3)),
    "section": lambda: yure.moment_curvature(example("pier-10")),
    "measures": lambda: yure.measures(short()),
    "spectrum": lambda: yure.response_spectrum(short(), [1, 0, 0.5]),
    "energy spectrum": lambda: yure.energy_spectrum(short(), [1, 0.5], by_history=True),
    "fit": lambda: yure.check_fit(short(), TARGET),
}


@functools.cache
def result_of(name):
    return (ANALYSES | OTHERS)[name]()


def test_every_kind_is_tried_here():
    assert ANALYSES.keys() > KINDS.keys()


@pytest.mark.parametrize("name", [*ANALYSES, *OTHERS])
def test_every_result_shows_itself(name):
    result = result_of(name)
    assert result.outcome == ("unreached" if name == "fit" else "completed")
    assert all(notice.code for notice in result.notices)
    assert len(repr(result)) < 100 and len(repr(result.tables())) < 1000
    assert "<table>" in result._repr_html_() and MARKUP not in result._repr_html_()
    for table in result.tables(long=True):
        frame = table.to_pandas()
        assert (list(frame.columns), len(frame)) == (table.headings, len(table))
    sheet = result.plot()
    sheet.canvas.draw()
    assert len(sheet.axes) == len(result.figures()) > 0 or name == "static"
    pyplot.close(sheet)
    assert pickle.loads(pickle.dumps(result)).tables()[0].headings == result.tables()[0].headings


def test_a_figure_is_drawn_in_the_unit_of_its_label():
    spectrum = result_of("spectrum")
    axes = spectrum.figures()[0].draw(pyplot.figure().add_subplot())
    assert axes.get_ylabel() == "Sd (mm)"
    assert axes.lines[0].get_xydata() == pytest.approx(np.c_[[0, 0.5, 1], 1000 * spectrum.sd[0, [1, 2, 0]]])
    pyplot.close(axes.figure)


def test_results_make_a_project_that_reopens_and_is_up_to_date(tmp_path):
    project = yure.Project.of(*map(result_of, ANALYSES), example("pier-10"), title="Study")
    yure.save_project(project, tmp_path / "a.yure")
    opened = yure.open_project(tmp_path / "a.yure")
    assert opened == project and opened.to_run() == [] and len(repr(opened)) < 2000
    assert (len(opened.models), len(opened.motions), len(opened.results)) == (7, 2, 14)
    assert opened.result("Pushover 2").storey_shears == pytest.approx(result_of("one push").storey_shears)


def test_a_result_taken_from_a_project_says_that_it_is_stale():
    project = yure.Project.of(result_of("sweep"))
    (key,) = project.models
    heavier = project.put("models", key, star().replace(mass=2 * star().mass))
    assert "result.stale" in [notice.code for notice in heavier.result("Direction sweep").notices]
    assert heavier.run().result("Direction sweep") == yure.direction_sweep(heavier.models[key], short(), count=4)
    old = yure.open_project(DATA / "format-1" / "project.yure")
    taken = old.result(next(iter(old.analyses.values())).name)
    assert [each.is_superseded for each in yure.Project.of(taken).results.values()] == [True]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_setting_has_a_field(kind):
    assert {field.key for field in kind.settings.fields()} == kind.settings.model_fields.keys() - {"kind"}


def test_options_show_in_help():
    assert inspect.signature(yure.ida).parameters["measure"].default == "scale"
    assert "measure: Intensity" in yure.ida.__doc__


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: yure.time_history("example:mss-1.0", pulse()), "model: must be what yure.load_model returns"),
        (lambda: yure.modes("a.toml"), "model: must be what yure.load_model returns, not 'a.toml'"),
        (lambda: yure.ida(star(), ["a.AT2"], [1]), "motions: must be what yure.read_motion returns"),
        (lambda: yure.response_spectrum(np.zeros(9), [1]), "motion: must be what yure.read_motion returns"),
        (lambda: yure.estimate(star(), 3), "target: must be what yure.design_spectrum returns"),
        (lambda: yure.time_history(star(), pulse(), scal=2), "scal: is not a known key"),
        (lambda: yure.ida(star(), [pulse()], [1], levels=[1]), "either scales or levels"),
        (lambda: yure.ida(star(), [pulse()], -1), "^scales: must be greater"),
        (lambda: yure.ida(star(), [pulse()], [1], executor=4), "^executor: "),
        (lambda: yure.pushover(star(), until_drift=-1), "^until_drift: "),
        (lambda: yure.pushover(star(), "x", until_base_shear=1), "^pattern: "),
        (lambda: yure.modes(star(), 2.5), "count: must be a whole number"),
        (lambda: yure.to_ramberg_osgood(star().spring, 0.1), "^spring: "),
        (lambda: yure.response_spectrum(pulse(), [1], [0.02, 0.05]), "^damping: "),
        (lambda: result_of("history").export("a.json"), "must end in .xlsx or .csv"),
        (lambda: yure.condense(star()), "only a space frame"),
        (lambda: yure.save_motion(pulse(), "a.xls"), "must end in .csv, .xlsx or .AT2"),
        (lambda: yure.Project.of(result_of("modes")), "a project takes"),
        (lambda: result_of("history").table("Peak"), "title: must be one of"),
        (lambda: yure.set_display_units("inch"), "length: must be one of"),
    ],
)
def test_a_slip_is_named(call, told):
    with pytest.raises(yure.InputError, match=told):
        call()


def test_an_option_without_effect_is_noted():
    noted = yure.pushover(star(), "uniform", until_displacement=0.1, own_loads=[1], steps=10).notices
    assert [str(notice) for notice in noted] == ["own_loads has no effect with the other options given."]
    assert not yure.pushover(star(), "own", until_displacement=0.1, own_loads=[1], steps=10).notices


def test_a_generated_motion_fits_and_is_saved_as_it_is(tmp_path):
    motion = yure.generate_motion(TARGET, seed=np.int64(3), components=2, rise=2, hold=8, duration=60, refine=True)
    periods = np.geomspace(0.1, 5, 50)
    ratios = yure.response_spectrum(motion, periods).bidirectional_sa / yure.design_spectrum(TARGET).acceleration(
        periods
    )
    assert ratios == pytest.approx(1, abs=0.15) and yure.check_fit(motion, TARGET).passed
    assert not yure.check_fit(motion.scaled(0.8), TARGET).passed
    for name in ("a.csv", "a.AT2", "a.xlsx"):
        again = yure.read_motion(*yure.save_motion(motion, tmp_path / name))
        assert again.acceleration == pytest.approx(motion.acceleration, abs=1e-5)


@pytest.mark.slow
def test_the_library_needs_no_pandas_matplotlib_or_qt_and_a_report_no_display(tmp_path):
    script = """
import os, sys
sys.modules.update(pandas=None, matplotlib=None)
import yure
result = yure.pushover(yure.load_model("example:mss-1.0"), until_displacement=0.1, steps=10)
assert result._repr_html_() and "PySide6" not in sys.modules
try:
    result.tables()[0].to_pandas()
except ImportError as error:
    print(error)
for name in ("QT_QPA_PLATFORM", "DISPLAY"):
    os.environ.pop(name, None)
print(yure.write_report(result, "a.pdf", length="cm"), "pages", result.tables()[0].headings)
"""
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "pip install pandas" in printed.stdout and "cm" not in printed.stdout
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_motions_of_one_name_are_told_apart():
    motions = [pulse().replace(name="own").scaled(factor) for factor in (1, 2)]
    result = yure.ida(star(), motions, [1])
    assert result.table("Runs").columns[0].values == ["own", "own (2)"]
    assert [motion.name for motion in yure.Project.of(result, *motions).motions.values()] == ["own", "own (2)"]
