"""Every number shown of a time history, against the same model stepped through by `support.exact.Mechanics`."""

import functools
import math
from collections import namedtuple
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import scipy

import yure
from support.checks import (
    DESIGN_HEADINGS,
    Within,
    check_fields,
    check_figure,
    check_listing,
    check_table,
    close,
    in_every_unit,
    printed_json,
)
from support.exact import G, Section, drift_row, from_above, half_cycles, held
from support.lopsided import lopsided
from support.made import noise
from yure.analysis.history import display as history
from yure.analysis.history import figures as history_figures
from yure.model.file import save_model
from yure.motion.export import write_csv

STEP, DEGREES, SWING = 0.005, 25.0, 1.0
SCALES = {"shear": 5.0, "eccentric": 4.0, "mss": 5.0, "pier": 0.03, "frame": 2.0}
MOTION = noise(seed=3, samples=201)
QUANTITIES = {
    "displacement": ("Displacement", "m"),
    "velocity": ("Velocity", "m/s"),
    "acceleration": ("Absolute acceleration", "m/s²"),
    "storey_drift": ("Storey drift", "m"),
    "storey_shear": ("Storey shear", "kN"),
    "storey_total": ("Shear with damping", "kN"),
}
# On each section: the top mass, and the shaft above the middle of its element.
PIER_WEIGHTS = np.repeat(G * 300 + 24 * 2.8 * np.array([7.5, 4.5, 1.5]), 2)
Level = namedtuple("Level", "heading cells places names")
every_kind = pytest.mark.parametrize("kind", SCALES)


def peak(values):
    return np.abs(values).max(axis=0)


def longest(values):
    return np.linalg.norm(values[..., :2], axis=-1).max(axis=0)


def work(forces, moved):
    return np.append(0, np.cumsum(((forces[1:] + forces[:-1]) / 2 * np.diff(moved, axis=0)).sum(axis=1)))


def ground_motion(scale, seconds):
    time = np.arange(round(seconds / STEP) + 1) * STEP
    cos, sin = math.cos(math.radians(DEGREES)), math.sin(math.radians(DEGREES))
    x, y = (scale * np.interp(time, MOTION.time, each, right=0) for each in MOTION.acceleration)
    return time, np.column_stack([cos * x - sin * y, sin * x + cos * y])


@functools.cache
def case(kind):
    """Yure's result, and everything that it should show."""
    model, parts = lopsided(kind)
    settings = {"scale": SCALES[kind], "step": STEP, "incidence": math.radians(DEGREES), "free_vibration": SWING}
    time, ground = ground_motion(SCALES[kind], MOTION.duration + SWING)
    u, v, a, resisted, forces = parts.shake(ground, STEP, model.damping.ratio)
    mass, felt = parts.masses.ravel(), ground @ parts.influence.T

    def by_floor(values):
        return values.reshape(-1, parts.floors, parts.axes)

    total = parts.shears(by_floor(-mass * (a + felt)))
    values = {"displacement": by_floor(u), "velocity": by_floor(v), "acceleration": by_floor(a + felt)}
    values |= {"storey_drift": parts.drifts(by_floor(u)), "storey_shear": total}
    if kind != "pier":
        values["storey_shear"] = parts.shears(by_floor(resisted))
    else:
        del values["storey_drift"]
    # The dashpots' share is shown only where it changes a peak by 1 %.
    if np.any(0.01 * longest(values["storey_shear"]) < np.abs(peak(total) - peak(values["storey_shear"]))[:, :2].T):
        values["storey_total"] = total
    energy = {
        "input": work(-mass * felt, u),
        "kinetic": v**2 @ mass / 2,
        "damping": work(2 * model.damping.ratio / parts.omegas[0] * v @ parts.stiffness, u),
        "strain": work(resisted, u),
    }
    stretches = u @ parts.rows.T
    return SimpleNamespace(
        result=yure.time_history(model, MOTION, **settings),
        parts=parts,
        time=time,
        ground=ground,
        values=values,
        total=total,
        energy=energy,
        cycles=half_cycles(time, *((each * mass) @ parts.influence for each in (u, v)), energy["input"]),
        stretches=stretches,
        forces=forces,
        ductilities=ductilities(kind, stretches, u),
        # The springs have stopped yielding, so the rest is an elastic step from the end.
        residual=parts.drifts(by_floor(u[-1] - np.linalg.solve(parts.stiffness, resisted[-1]))[0]),
        axes="XY"[: parts.sways],
        levels=levels(kind, parts.floors),
        labels=QUANTITIES | ({"storey_shear": ("Shear", "kN")} if kind == "pier" else {}),
        tolerance=2e-3 if kind == "pier" else 1e-4,
        **(pier_strains(model, stretches) if kind == "pier" else {}),
    )


def levels(kind, count):
    """For floors and for storeys: the heading, the cells from the top, the places on an axis, and the names."""
    numbers = np.arange(count) + 1
    if kind != "pier":
        return [Level(word, numbers[::-1], numbers, [f"{word} {n}" for n in numbers]) for word in ("Floor", "Storey")]
    spans = ["0–3", "3–6", "6–9"]
    return [
        Level("Height (m)", [9, 6, 3], 3 * numbers, [f"z = {3 * n} m" for n in numbers]),
        Level("Height (m)", spans[::-1], 3 * numbers - 1.5, [f"z = {span} m" for span in spans]),
    ]


def ductilities(kind, stretches, moved):
    """Of an MSS and of a pier's section, the largest is that of the whole deformation and the rest in proportion."""
    model, parts = lopsided(kind)
    if kind == "mss":
        return peak(stretches) / peak(stretches).max() * longest(moved) / (130 / 12000)
    if kind != "pier":
        return peak(stretches) * parts.k / parts.strength
    section, angles = Section(model), np.radians(np.arange(0, 180, 5))
    bearings, yields = (
        np.array([np.cos(angles), np.sin(angles)]),
        [section.first_yield(a, section.weight) for a in angles],
    )
    curvatures = stretches.reshape(len(stretches), -1, 2)
    whole = (peak(curvatures @ bearings) / peak((bearings * yields).T @ bearings)).max(axis=1)
    alone = peak(curvatures) / (yields[0], yields[18])
    return (alone * (whole / alone.max(axis=1))[:, None]).ravel()


def pier_strains(model, curvatures):
    """Plane sections, shortened by the weight above. No bar is ever in tension."""
    section = Section(model)
    shortening = PIER_WEIGHTS / (3e7 * 2.8 + 2e8 * 0.024)
    bent = curvatures.reshape(len(curvatures), -1, 2) @ section.faces.T
    return {"shortening": shortening, "concrete": shortening + bent.max(axis=(0, 2))}


def test_the_reference_integrator_agrees_with_scipy():
    parts, (time, ground) = lopsided("frame")[1], ground_motion(1.0, 2.0)
    fine = np.arange(1000) * STEP / 10
    ground = np.column_stack([np.interp(fine, time, each) for each in ground.T])
    spring, unit = parts.stiffness / parts.masses.reshape(-1, 1), np.eye(6)
    a = np.block([[0 * unit, unit], [-spring, -2 * 0.03 / parts.omegas[0] * spring]])
    system = a, np.vstack([0 * parts.influence, -parts.influence]), np.eye(6, 12), np.zeros((6, 2))
    close(parts.shake(ground, STEP / 10, 0.03)[0], scipy.signal.lsim(system, ground, fine)[1], 1e-3)


@pytest.mark.parametrize("kind", ["shear", "eccentric", "mss"])
def test_the_spring_models_yield_and_keep_a_set(kind):
    assert case(kind).ductilities.max() > 2 and peak(case(kind).residual.ravel()) > 1e-4


@every_kind
@in_every_unit
def test_summary(kind):
    it = case(kind)
    mass, largest = it.parts.masses[:, 0].sum(), it.cycles[2]
    rows = {"Outcome": "completed", "Peak top displacement (m)": longest(it.values["displacement"])[-1]}
    if kind == "pier":
        rows["Peak top displacement over height (rad)"] = rows["Peak top displacement (m)"] / it.parts.heights.sum()
        rest = np.linalg.norm(it.residual.sum(axis=0))
        rows["Residual top displacement (m)"] = Within(rest, 0, 1e-4 * rows["Peak top displacement (m)"] + 1e-7)
    elif kind != "mss":
        rows["Peak drift angle at the centre of mass (rad)"] = max(
            longest(it.values["storey_drift"]) / it.parts.heights
        )
    if kind == "pier":
        rows |= {"Peak concrete strain": it.concrete.max(), "Peak steel strain": 0.0}
    rows["Peak base shear (kN)"] = longest(it.values["storey_shear"])[0]
    if "storey_total" in it.values:
        rows["Peak base shear with damping (kN)"] = longest(it.total)[0]
    rows["Largest ductility"] = Within(it.ductilities.max(), 0.02 if kind == "pier" else it.tolerance)
    # What is left at the end is small, so it is judged on the scale of the input.
    rows |= {
        f"{name.title()} energy (kJ)": Within(values[-1], 0, it.tolerance * it.energy["input"][-1])
        for name, values in it.energy.items()
    }
    shown = it.result.energy
    error = peak(shown.input - shown.kinetic - shown.damping - shown.strain) / shown.input.max()
    rows |= {
        "Largest momentary input energy (kJ)": largest,
        "V_I (m/s)": math.sqrt(2 * it.energy["input"][-1] / mass),
        "V_ΔE (m/s)": math.sqrt(2 * largest / mass),
        "Error in the energy balance": round(error, 6),
        "Time step (s)": STEP,
    }
    check_listing(history.summary(it.result), "Summary", rows, it.tolerance)


def peak_columns(it, *keys):
    return {
        f"{it.labels[key][0]}{f' {axis}' * (len(it.axes) > 1)} ({QUANTITIES[key][1]})": peak(it.values[key])[::-1, i]
        for key in keys
        if key in it.values
        for i, axis in enumerate(it.axes)
    }


@every_kind
@in_every_unit
def test_floor_and_storey_peaks_are_listed_from_the_top(kind):
    it = case(kind)
    parts, moved, (_, floor_table, storey_table, *_) = it.parts, it.values["displacement"], history.tables(it.result)
    floors, storeys = ({level.heading: level.cells} for level in it.levels)
    storeys |= peak_columns(it, "storey_drift")
    if parts.heights is not None and kind != "pier":
        floors["Height (m)"] = np.cumsum(parts.heights)[::-1]
        angles = peak(it.values["storey_drift"]).T / parts.heights
        storeys |= {f"Drift angle {axis}": angles[i, ::-1] for i, axis in enumerate(it.axes)}
    floors |= peak_columns(it, "displacement")
    if parts.axes > 1:
        floors["Resultant (m)"] = longest(moved)[::-1]
    if parts.axes > 2:
        floors["Twist (rad)"] = peak(moved)[::-1, 2]
    storeys |= peak_columns(it, "storey_shear", "storey_total")
    for i, axis in enumerate(it.axes):
        rest, allowed = it.residual[:, i], 1e-4 * longest(moved)[-1] + 1e-7
        if kind == "pier":
            floors[f"Residual displacement {axis} (m)"] = Within(rest.cumsum()[::-1], 0, allowed)
        else:
            storeys[f"Residual drift {axis} (m)"] = Within(rest[::-1], 0, allowed)
    titles = ("Peaks by height", "Shear by height") if kind == "pier" else ("Floor peaks", "Storey peaks")
    check_table(floor_table, titles[0], floors | peak_columns(it, "velocity", "acceleration"), it.tolerance)
    check_table(storey_table, titles[1], storeys, it.tolerance)


def spring_words(kind):
    others = {
        "pier": ("Sections", "Curvature (1/m)", "Moment (kN·m)"),
        "mss": ("Springs: ductility of the system, state of each", "Deformation (m)", "Force (kN)"),
        "frame": ("Hinges", "Rotation (rad)", "Moment (kN·m)"),
    }
    return others.get(kind, ("Springs", "Deformation (m)", "Force (kN)"))


@every_kind
@in_every_unit
def test_spring_peaks(kind):
    it, (title, deformation, force) = case(kind), spring_words(kind)
    columns = {
        **({} if kind == "pier" else {"Storey": it.parts.storeys + 1}),
        "Name": it.parts.names,
        deformation: peak(it.stretches),
        force: peak(it.forces),
        "Ductility": Within(it.ductilities, 0.02 if kind == "pier" else it.tolerance),
        "State": ["yielded" if each else "elastic" for each in peak(it.forces) > it.parts.strength],
    }
    check_table(history.tables(it.result)[3], title, columns, it.tolerance)


@every_kind
@in_every_unit
def test_histories_are_plotted_and_exported(kind):
    it = case(kind)

    def check(quantity, floor, title, unit, names, values):
        series = [(name, it.time, values[:, i]) for i, name in enumerate(names)]
        check_figure(
            history_figures.history(it.result, quantity, floor), (title, "Time (s)", f"({unit})"), series, it.tolerance
        )

    assert list(history.quantities(it.result)) == list(it.values)
    check("ground", 0, "Ground acceleration", "m/s²", it.axes, it.ground)
    columns = {"Time (s)": it.time} | {
        f"Ground acceleration {a} (m/s²)": it.ground[:, i] for i, a in enumerate(it.axes)
    }
    for key, values in it.values.items():
        label, unit = it.labels[key]
        for floor in range(it.parts.floors):
            check(key, floor, f"{label}, {it.levels['storey' in key].names[floor]}", unit, it.axes, values[:, floor])
            columns |= {f"{label} {floor + 1} {a} ({unit})": values[:, floor, i] for i, a in enumerate(it.axes)}
    for floor in range(it.parts.floors if it.parts.axes == 3 else 0):
        check("twist", floor, f"Twist, Floor {floor + 1}", "rad", "θ", it.values["displacement"][:, floor, 2:])
        columns[f"Twist {floor + 1} (rad)"] = it.values["displacement"][:, floor, 2]
    columns |= {f"{name.title()} energy (kJ)": values for name, values in it.energy.items()}
    check_table(history.histories_table(it.result), "Time histories", columns, it.tolerance)


@every_kind
@in_every_unit
def test_orbits_and_the_loop_of_the_most_ductile_spring(kind):
    it = case(kind)
    top, (ground, moved, orbit, loop) = it.values["displacement"][:, -1], history_figures.figures(it.result)[:4]
    assert (ground.title, moved.title) == ("Ground acceleration", f"Displacement, {it.levels[0].names[-1]}")
    words = "Ground acceleration orbit", "X (m/s²)", "Y (m/s²)"
    check_figure(history_figures.ground_orbit(it.result), words, [("", *it.ground.T)])
    if kind == "shear":
        words = "Top: velocity against displacement", "X (m)", "Velocity (m/s)"
        check_figure(orbit, words, [("", top[:, 0], it.values["velocity"][:, -1, 0])], it.tolerance)
    else:
        check_figure(orbit, ("Top displacement orbit", "X (m)", "Y (m)"), [("", *top.T[:2])], it.tolerance)
    worst = it.ductilities.argmax()
    name = f"Storey {it.parts.storeys[worst] + 1}: " * (kind not in ("mss", "pier")) + it.parts.names[worst]
    series = [("", it.stretches[:, worst], it.forces[:, worst])]
    check_figure(loop, (f"Loop of {name}", *spring_words(kind)[1:]), series, it.tolerance)


@every_kind
def test_energies_are_stacked_and_split_into_half_cycles(kind):
    it = case(kind)
    supplied, _, damping, strain = it.energy.values()
    stacked, momentary = history_figures.figures(it.result)[4:6]
    bands = [
        ("Strain", it.time, strain, 0 * strain),
        ("Damping", it.time, strain + damping, strain),
        ("Kinetic", it.time, supplied, strain + damping),
    ]
    check_figure(stacked, ("Energy", "Time (s)", "(kJ)"), [*bands, ("Input", it.time, supplied)], 2 * it.tolerance)
    bars = [("", *held(*it.cycles[:2]))]
    check_figure(momentary, ("Momentary input energy", "Time (s)", "(kJ)"), bars, 10 * it.tolerance)


@pytest.mark.parametrize("kind", ["shear", "eccentric", "pier", "frame"])
@in_every_unit
def test_profiles_rise_from_the_first_storey(kind):
    it = case(kind)
    *profiles, last = history_figures.profiles(it.result)
    for figure, key in zip(profiles, [key for key in it.values if key != "storey_total"], strict=True):
        (label, unit), (heading, _, levels, _) = it.labels[key], it.levels["storey" in key]
        series = [(axis, peak(it.values[key])[:, i], levels) for i, axis in enumerate(it.axes)]
        if key == "storey_shear" and "storey_total" in it.values:
            series += [(f"{axis} with damping", peak(it.total)[:, i], levels) for i, axis in enumerate(it.axes)]
        check_figure(figure, (label, f"Peak ({unit})", heading), series, it.tolerance)
    if kind == "pier":
        places = (np.array([[1.5], [4.5], [7.5]]) + np.array([-1.5, 1.5]) / 3**0.5).ravel()
        series = [("concrete", it.concrete, places), ("steel", np.zeros(6), places)]
        check_figure(last, ("Largest strain", "Peak", "Height (m)"), series, it.tolerance)
    else:
        series = [("", it.ductilities, it.parts.storeys + 1)]
        check_figure(last, ("Spring ductility", "Ductility", "Storey"), series, it.tolerance)


def design_quantities(kind):
    it, parts = case(kind), case(kind).parts
    nothing, storeys = np.full(parts.floors, np.nan), range(parts.floors)
    heights = nothing if parts.heights is None else parts.heights
    moved, shears = it.values["displacement"], it.values["storey_shear"]
    drifts, rest, spans = it.values.get("storey_drift"), it.residual, heights
    if kind == "pier":
        drifts, rest, spans = moved, np.cumsum(rest, axis=0), np.cumsum(heights)

    def largest(values):
        return np.array([values[parts.storeys == storey].max() for storey in storeys])

    frames, left = nothing, np.linalg.norm(rest[:, :2], axis=1)
    if parts.axes == 3:
        model = lopsided(kind)[0]
        lines = [(f.direction == "y", f.position) for f in model.storeys[0].frames] if kind == "eccentric" else []
        lines = lines or [*((1, x) for x in model.grid_x), *((0, y) for y in model.grid_y)]
        rows = np.array([[drift_row(parts.centres, s, int(axis), (at, at)) for axis, at in lines] for s in storeys])
        frames = np.abs(rows @ moved.reshape(len(moved), -1).T).max(axis=(1, 2))
        x, y = np.transpose(parts.centres)
        leaning = [
            rest[:, 1] + rest[:, 2] * (at - x) if axis else rest[:, 0] - rest[:, 2] * (at - y) for axis, at in lines
        ]
        left = np.abs([left, *leaning]).max(axis=0)
    capacity = parts.strength**2 / parts.k
    # With kinematic hardening the slip does work against the yield force, and the rest is stored.
    slips = it.stretches - it.forces / parts.k
    spent = parts.strength * np.abs(np.diff(slips, axis=0)).sum(axis=0)
    spent += parts.hardening / (1 - parts.hardening) * parts.k * slips[-1] ** 2 / 2
    whole = {"shear": it.ductilities, "mss": [it.ductilities.max()]}.get(kind, nothing)
    if kind == "eccentric":
        reached, limits = (each.reshape(2, 5) for each in (capacity * it.ductilities, capacity))
        whole = np.max(
            [reached[:, way].sum(axis=1) / limits[:, way].sum(axis=1) for way in (slice(2), slice(2, 5))], axis=0
        )
    plastic = {"pier": nothing, "mss": [spent.sum() / (130**2 / 12000)]}.get(kind)
    return {
        "drift_angle": longest(drifts) / spans,
        "frame_drift_angle": frames / heights,
        "displacement": longest(moved),
        "acceleration": longest(it.values["acceleration"]),
        "shear": longest(shears),
        "shear_coefficient": longest(shears) / (G * from_above(parts.masses[:, 0])),
        "overturning": longest(from_above(shears * heights[:, None], axis=1)),
        "ductility": whole,
        "member_ductility": nothing
        if kind in ("shear", "mss")
        else Within(largest(it.ductilities), 0.02 if kind == "pier" else it.tolerance),
        "plastic_ratio": Within(largest(spent / capacity) if plastic is None else plastic, 0.01, 1e-6),
        "residual_drift_angle": Within(left / spans, 0, 1e-4 * longest(moved)[-1] + 1e-7),
    }


@every_kind
@in_every_unit
def test_design_quantities(kind):
    it, expected = case(kind), design_quantities(kind)
    columns, levels = {it.levels[1].heading: it.levels[1].cells}, it.levels[1].places
    figures = iter(history_figures.design_profiles(it.result))
    for key, (label, unit) in DESIGN_HEADINGS.items():
        values = expected[key] if isinstance(expected[key], Within) else Within(expected[key], it.tolerance)
        if key not in ("displacement", "acceleration", "shear") and not np.isnan(values.values).all():
            columns[f"{label} {unit}".strip()] = replace(values, values=values.values[::-1])
            # A pier's drift angles are its nodes'.
            places = it.levels[0].places if kind == "pier" and key.endswith("drift_angle") else levels
            check_figure(next(figures), (label, unit, it.levels[1].heading), [("", values, places)])
    check_table(history.tables(it.result)[-1], "Design quantities", columns)
    assert next(figures, None) is None


@pytest.mark.parametrize("kind", ["shear", "eccentric"])
def test_peaks_are_marked_on_the_storeys_curves(kind):
    it = case(kind)
    for axis, figure in enumerate(history_figures.storey_curves(it.result)):
        *curves, peaks = figure.series
        along = np.abs(it.parts.rows[:, axis :: it.parts.axes]).sum(axis=1) > 0
        for storey, curve in enumerate(curves):
            k, strength, ratio = (
                each[along & (it.parts.storeys == storey)]
                for each in (it.parts.k, it.parts.strength, it.parts.hardening)
            )
            drifts = np.linspace(0, curve.x[-1], 50)[:, None]
            close(
                np.interp(drifts[:, 0], curve.x, curve.y),
                np.minimum(k * drifts, strength * (1 - ratio) + ratio * k * drifts).sum(axis=1),
                1e-9,
            )
        close(peaks.x, peak(it.values["storey_drift"])[:, axis], it.tolerance)
        close(peaks.y, peak(it.values["storey_shear"])[:, axis], it.tolerance)


def test_floor_spectra_are_those_of_the_floors_acceleration():
    it = case("eccentric")
    table, figure = history.floor_spectra_table(it.result), history_figures.floor_spectra(it.result, 0, 0.02)
    assert table.headings == ["Period (s)", *(f"Sa {floor} {axis} (m/s²)" for floor in "12" for axis in "XY")]
    for row in (60, 90):
        period = table.columns[0].values[row]

        def sa(floor, axis, damping, omega=2 * np.pi / period):
            system = [2 * damping * omega, omega**2], [1, 2 * damping * omega, omega**2]
            shaking = np.pad(it.values["acceleration"][:, floor, axis], (0, 200))
            return peak(scipy.signal.lsim(system, shaking, STEP * np.arange(len(shaking)))[1])

        close(
            [column.values[row] for column in table.columns[1:]], [sa(f, a, 0.05) for f in (0, 1) for a in (0, 1)], 0.01
        )
        close([series.y[row] for series in figure.series], [sa(0, axis, 0.02) for axis in (0, 1)], 0.01)


@every_kind
def test_history_command(kind, tmp_path):
    it, files = case(kind), (tmp_path / "model.toml", tmp_path / "wave.csv")
    save_model(lopsided(kind)[0], files[0])
    write_csv(MOTION, files[1])
    options = "--scale", SCALES[kind], "--step", STEP, "--angle", DEGREES, "--free-vibration", SWING
    supplied = it.energy["input"][-1]
    expected = {
        "outcome": "completed",
        "step": STEP,
        "peak_displacement": longest(it.values["displacement"])[-1],
        "peak_deformations": peak(it.stretches),
        "ductilities": it.ductilities,
        "spring_names": list(it.parts.names),
        "peak_forces": peak(it.forces),
        "peak_accelerations": peak(it.values["acceleration"]),
        "peak_storey_drifts": peak(it.parts.drifts(it.values["displacement"])),
        "peak_storey_shears": peak(it.values["storey_shear"]),
        "peak_total_shears": peak(it.total),
        "residual_drifts": Within(it.residual, 0, 1e-4 * longest(it.values["displacement"])[-1]),
        "storeys": design_quantities(kind),
        "energy": {name: Within(each[-1], 0, it.tolerance * supplied) for name, each in it.energy.items()},
        "largest_momentary_energy": it.cycles[2],
    }
    if kind == "pier":
        curvatures = peak(it.stretches).reshape(-1, 2)
        expected |= {
            "spring_names": [name[:-1] + part for name in it.parts.names[::2] for part in "NXY"],
            "peak_forces": np.c_[PIER_WEIGHTS, peak(it.forces).reshape(-1, 2)].ravel(),
            "peak_deformations": np.c_[it.shortening, curvatures].ravel(),
            "ductilities": Within(np.c_[np.zeros(6), it.ductilities.reshape(-1, 2)].ravel(), 0.02),
            "peak_concrete_strain": it.concrete.max(),
            "peak_steel_strain": 0.0,
            "peak_curvatures": curvatures,
        }
    printed = printed_json("history", *files, *options)
    if kind == "frame":
        # `core/concrete` checks the values of these two.
        assert printed.pop("column_strains") and printed.pop("rigid_joints")
    check_fields(printed, expected, it.tolerance)
