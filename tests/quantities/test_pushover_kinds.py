"""Pushes at an angle, of models that twist, and of a pier."""

import math

import numpy as np
import pytest

import yure
from support.checks import check_figure, check_table, close, in_every_unit
from support.exact import Section, from_above, kent_park, pier_model
from support.lopsided import lopsided
from support.made import awkward
from yure.analysis.pushover import display as pushover
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.display import base_section
from yure.analysis.static.display import load_pattern
from yure.base.progress import run_to_end
from yure.model.display.kinds import display_of
from yure.solver.elements.contract import WALL_EDGE_ELONGATION

ANGLE = math.radians(55)
ALONG = np.array([math.cos(ANGLE), math.sin(ANGLE), 0])


def push(model, **settings):
    return run_to_end(run_pushover(model, PushoverSettings(patterns=("uniform",), **settings)))


def settle(parts, loads):
    """The displacements under each row of loads in turn, by iteration on the initial stiffness."""
    flexibility, moved, slips, kept = np.linalg.inv(parts.stiffness), np.zeros(loads.shape[1]), 0.0, []
    for load in loads:
        for _ in range(2000):
            resisted, _, slipped = parts.resist(moved, slips)
            if np.abs(load - resisted).max() < 1e-4:
                break
            moved = moved + flexibility @ (load - resisted)
        slips = slipped
        kept.append(moved)
    return np.reshape(kept, (len(loads), *parts.masses.shape))


@pytest.mark.parametrize(("kind", "shear"), [("eccentric", 900.0), ("mss", 160.0), ("frame", 500.0), ("pier", 40.0)])
@in_every_unit
def test_an_oblique_push_is_shown_along_its_direction(kind, shear):
    model, parts = lopsided(kind)
    result, along = push(model, direction=ANGLE, until="base_shear", base_shear=shear, steps=20), ALONG[: parts.axes]
    shares, base = parts.masses[:, 0] / parts.masses[:, 0].sum(), result.paths[0].storey_shears[:, 0]
    loads = base[:, None, None] * np.outer(shares, along)
    moved, numbers = settle(parts, loads.reshape(len(base), -1)), np.arange(parts.floors) + 1
    drifts, tolerance = parts.drifts(moved)[-1] @ along, 1e-3
    shears, (_, profile, oscillator, *_) = shear * from_above(shares), pushover.figures(result)
    if kind == "pier":
        numbers, sways = 3.0 * numbers, moved[-1] @ along
        columns = {"Height (m)": numbers, "Uniform shear (kN)": shears, "Uniform displacement (m)": sways}
        words, values = ("Displacement at the last step", "Displacement (m)", "Height (m)"), sways
    else:
        columns = {"Storey": numbers, "Uniform shear (kN)": shears, "Uniform drift (m)": drifts}
        heading, values = (
            ("Storey drift (m)", drifts) if kind == "mss" else ("Drift angle (rad)", drifts / parts.heights)
        )
        columns |= {} if kind == "mss" else {"Uniform drift angle": values}
        words = "Drift at the last step", heading, "Storey"
    from_top = {heading: column[::-1] for heading, column in columns.items()}
    check_table(pushover.last_step_table(result), "Last step", from_top, tolerance)
    check_figure(profile, words, [("Uniform", values, numbers)], tolerance)
    excited = (parts.masses * moved * along).sum(axis=(1, 2))[1:]
    curve = [np.append(0, (each * moved).sum(axis=(1, 2))[1:] / excited) for each in (parts.masses * moved, loads)]
    check_figure(oscillator, ("Equivalent oscillator", "D* (m)", "A* (m/s²)"), [("", *curve)], tolerance)
    series = [("first", shares, numbers), ("now", shares, numbers)]
    words = "Load pattern", "Share of base shear", "Height (m)" if kind == "pier" else "Floor"
    check_figure(load_pattern(result.paths[0], 9, display_of(model).levels(floors=True)), words, series, tolerance)


@pytest.mark.parametrize("kind", ["eccentric", "mss"])
def test_the_first_spring_yields_at_the_base_shear_that_elastic_theory_gives(kind):
    model, parts = lopsided(kind)
    loads = np.outer(parts.masses[:, 0] / parts.masses[:, 0].sum(), ALONG[: parts.axes]).ravel()
    shears = parts.strength / np.abs(parts.k * (parts.rows @ np.linalg.solve(parts.stiffness, loads)))
    result = push(model, direction=ANGLE, until="base_shear", base_shear=1.1 * shears.min())
    _, _, shear, name, event = next(pushover.tables(result)[2].rows())
    assert (shear, event) == (pytest.approx(shears.min(), rel=2e-3), "yields")
    assert name == f"Storey {parts.storeys[shears.argmin()] + 1}: " * (kind != "mss") + parts.names[shears.argmin()]


@pytest.mark.parametrize("axis", [0, 1])
def test_a_pier_opens_and_yields_when_its_lowest_section_carries_those_moments(axis):
    """Pushed at the top. The lowest Gauss point is at 0.6·(1 − 1/√3)/2 = 0.13 m.

    An element has one axial strain, so its lower section takes more than the weight. Short elements keep that small.
    """
    model, angle = pier_model(kent_park(24e3, 0.002, 20e3, 0.01), elements=15), axis * math.pi / 2
    settings = PushoverSettings(patterns=("own",), own_loads=[0] * 14 + [1], direction=angle, drift=0.008, steps=200)
    section, rows = Section(model), pushover.tables(run_to_end(run_pushover(model, settings)))[2].rows()
    shown = {event: shear for _, _, shear, name, event in rows if name == f"z = 0.13 m, {'XY'[axis]}"}
    corners = {"decompression": section.decompression, "yields": section.first_yield}
    assert shown.keys() == corners.keys()
    for event, corner in corners.items():
        moment = section.moment(corner(angle, section.weight), angle, section.weight)
        close(shown[event], moment / (9 - 0.127), 0.025, event)


def test_the_base_sections_points_are_those_of_a_separate_integration():
    model = pier_model(kent_park(24e3, 0.002, 20e3, 0.01))
    section, (figures, (table,)) = Section(model), base_section(model)
    shown = {(axis, event): (curvature, moment) for axis, event, curvature, moment in table.rows()}
    assert len(figures) == 2 and f"N = {section.weight:,.0f} kN" in table.title
    for axis, angle in (("X", 0.0), ("Y", math.pi / 2)):
        curvature = section.first_yield(angle, section.weight)
        close(shown[axis, "first yield"][0], curvature, 0.02)
        close(shown[axis, "first yield"][1], section.moment(curvature, angle, section.weight), 0.02)


def test_a_walled_frames_push_lists_its_walls_and_draws_its_hinges():
    result = yure.pushover(awkward("walled-frame"), ["ai", "uniform"], until_drift=0.01, steps=40)
    edges, table = result.springs.quantities == WALL_EDGE_ELONGATION, result.table("Wall edges")
    forces = np.max([np.abs(path.forces[:, edges]).max(axis=0) for path in result.paths], axis=0)
    close(table.columns[3].values, forces, 1e-9)
    assert "all the load patterns" in table.note and len(pushover.drawings(result)) == 2
    events = result.table("Order of cracking and yielding").head(10)
    assert set(events.columns[-1].values) == {"shear failure", "yields"} and len(set(events.columns[0].values)) == 2
