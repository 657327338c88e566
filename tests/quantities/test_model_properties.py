"""What is shown beside a model: modes, storey ratios, hinges and moment–curvature."""

import math

import numpy as np
import pytest
import scipy

import yure
from support.checks import Within, check_fields, check_figure, check_listing, check_table, printed_json
from support.exact import G, Section, ai_shears, drift_row, kent_park, pier_model
from support.lopsided import lopsided
from support.records import DATA
from yure.analysis.modal.display import modes_table
from yure.model.display.frames import floors_table, hinges_table
from yure.model.file import save_model
from yure.model.grid_frame.members import members


def modal(kind):
    """Periods, effective mass ratios, and damping, which in proportion to stiffness grows with frequency."""
    model, parts = lopsided(kind)
    excited = parts.shapes.T @ (parts.masses.reshape(-1, 1) * parts.influence)
    return (
        2 * np.pi / parts.omegas,
        excited,
        excited**2 / parts.masses[:, 0].sum(),
        model.damping.ratio * parts.omegas / parts.omegas[0],
    )


def swayed(parts, axis):
    """Displacements under Ai loads with the floors held from twisting."""
    free, moved = np.arange(parts.floors) * parts.axes + axis, np.zeros(parts.masses.size)
    loads = -np.diff(ai_shears(parts.masses[:, 0], 0.02 * parts.heights.sum()), append=0)
    moved[free] = np.linalg.solve(parts.stiffness[np.ix_(free, free)], loads)
    return moved


def stiffness_ratio(parts, axis):
    reciprocals = parts.heights / np.diff(swayed(parts, axis)[axis :: parts.axes], prepend=0)
    return reciprocals / reciprocals.mean()


def frame_lines(kind, storey):
    """Direction, position and stiffness. A column's is the sum of its end moments, over its height and the drift."""
    model, parts = lopsided(kind)
    if kind == "eccentric":
        return [("xy".index(f.direction), f.position, f.spring.stiffness) for f in model.storeys[storey].frames]
    lines = []
    for axis in (0, 1):
        moved = swayed(parts, axis)
        drift = drift_row(parts.centres, storey, axis, (0, 0)) @ moved
        for moment, name, own in zip(parts.k * (parts.rows @ moved), parts.names, parts.storeys, strict=True):
            if own == storey and f" {'XY'[axis]} " in name:
                position = model.grid_x[int(name[1]) - 1] if axis else model.grid_y[int(name[4]) - 1]
                lines.append((axis, position, moment / parts.heights[storey] / drift))
    return lines


def eccentricities(kind):
    """For each storey Ex, Ey, Jx, Jy, Rex and Rey."""
    parts, rows = lopsided(kind)[1], []
    for storey, centre in enumerate(np.array(parts.centres)):
        axes, places, ks = (np.array(each) for each in zip(*frame_lines(kind, storey), strict=True))
        sway = np.array([ks[axes == axis].sum() for axis in (0, 1)])
        rigidity = np.array([np.average(places[axes == axis], weights=ks[axes == axis]) for axis in (1, 0)])
        weight = np.average(parts.centres[storey:], axis=0, weights=parts.masses[storey:, 0])
        gyration = math.sqrt(parts.masses[storey, 2] / parts.masses[storey, 0])
        about_mass, about_rigidity = (
            np.sqrt(ks @ (places - point[1 - axes]) ** 2 / sway) for point in (centre, rigidity)
        )
        across = np.abs(rigidity - weight)[::-1]
        rows.append([*np.abs(rigidity - centre) / gyration, *about_mass / gyration, *across / about_rigidity])
    return np.array(rows)


@pytest.mark.parametrize("kind", ["shear", "eccentric", "frame"])
def test_modes_and_storeys_are_tabled_and_printed(kind, tmp_path):
    (model, parts), (periods, excited, ratios, dampings) = lopsided(kind), modal(kind)
    axes, modes = "XY"[: parts.sways], yure.modes(model)
    columns = {"Mode": np.arange(len(periods)) + 1, "Period (s)": periods}
    columns |= {f"Mass ratio {axis}": ratios[:, i] for i, axis in enumerate(axes)}
    periods_table, storeys_table, *others = modes.tables()
    check_table(periods_table, "Modes", {**columns, "Damping": dampings})
    assert len(others) == (kind != "shear")

    stiffnesses = np.column_stack([stiffness_ratio(parts, axis) for axis in range(parts.sways)])
    fields = {"periods": periods, "mass_ratios": ratios, "damping_ratios": dampings, "stiffness_ratios": stiffnesses}
    columns = {"Storey": np.arange(parts.floors) + 1}
    if kind != "shear":
        named = list(zip(("Ex", "Ey", "Jx", "Jy", "Rex", "Rey"), eccentricities(kind).T, strict=True))
        columns |= named[4 * (kind == "frame") :]
        fields["eccentricity_ratios"] = eccentricities(kind)[:, 4:]
        fields["principal_angle_deg"] = -math.degrees(math.atan(excited[0, 1] / excited[0, 0]))
        check_listing(others[0], "Principal direction", {"ψ, clockwise from X (°)": fields["principal_angle_deg"]})
    columns |= {f"Rs{axis.lower()}": stiffnesses[:, i] for i, axis in enumerate(axes)}
    check_table(storeys_table, "Storey ratios", columns)
    save_model(model, tmp_path / "model.toml")
    check_fields(printed_json("modes", tmp_path / "model.toml"), fields)


def test_a_pier_sways_as_an_uncracked_cantilever():
    periods, _, ratios, dampings = (each[:2] for each in modal("pier"))
    columns = {"Mode": [1, 2], "Period (s)": periods, "Mass ratio X": ratios[:, 0], "Mass ratio Y": ratios[:, 1]}
    (table,) = yure.modes(lopsided("pier")[0], 2).tables()
    check_table(table, "Modes", {**columns, "Damping": dampings}, 1e-3)


@pytest.mark.parametrize("kind", ["shear", "eccentric", "frame", "pier"])
def test_the_first_four_mode_shapes_rise_from_the_ground_to_a_largest_sway_of_one(kind):
    """A mode's sign is free, but is the same along X and Y. The pier's third is axial, which the reference lacks."""
    (model, parts), periods = lopsided(kind), modal(kind)[0]
    count = 2 if kind == "pier" else None
    figures, series = yure.modes(model, count).figures(), [[] for _ in range(parts.sways)]
    assert len(figures) == parts.sways
    for mode, shape in enumerate(parts.shapes.T[:count][:4]):
        sways = np.vstack([np.zeros(parts.sways), shape.reshape(parts.floors, -1)[:, :2]]).T
        sign = np.sign(np.sum(sways * [figure.series[mode].x for figure in figures]))
        for own, sway in zip(series, sign * sways / np.abs(sways).max(), strict=True):
            drawn = Within(sway, 0, 1e-6)
            own.append(
                (
                    f"T{mode + 1} = {periods[mode]:.3f} s",
                    drawn,
                    np.arange(parts.floors + 1) * (3 if kind == "pier" else 1),
                )
            )
    for figure, axis, own in zip(figures, "XY", series, strict=False):
        check_figure(figure, (f"Mode shapes along {axis}", "", "Height (m)" if kind == "pier" else "Floor"), own)


def condensed_periods(to, degrees):
    """A storey's or a frame line's stiffness is its shear over its drift, under Ai loads on the elastic frame."""
    parts = lopsided("frame")[1]
    if to == "eccentric":
        lines = [(storey, *line) for storey in (0, 1) for line in frame_lines("frame", storey)]
        rows = np.array([drift_row(parts.centres, storey, axis, (place, place)) for storey, axis, place, _ in lines])
        springs, masses = [line[3] for line in lines], parts.masses.ravel()
    else:
        along = np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0])
        rows, masses = np.eye(2) - np.eye(2, k=-1), parts.masses[:, 0]
        shears = ai_shears(masses, 0.02 * parts.heights.sum())
        moved = np.linalg.solve(parts.stiffness, np.outer(-np.diff(shears, append=0), along).ravel())
        springs = shears / (parts.drifts(moved.reshape(2, 3)) @ along)
    return 2 * np.pi / np.sqrt(scipy.linalg.eigvalsh(rows.T * springs @ rows, np.diag(masses)))


@pytest.mark.parametrize(("to", "degrees"), [("shear", 0), ("shear", 90), ("eccentric", None)])
def test_condense_command(to, degrees, tmp_path):
    save_model(lopsided("frame")[0], tmp_path / "frame.toml")
    out, options = tmp_path / "storeys.toml", ["--to", to] if degrees is None else ["--angle", degrees]
    printed = printed_json("condense", tmp_path / "frame.toml", "--out", out, *options)
    check_fields(printed, {"file": str(out), "periods": condensed_periods(to, degrees)})
    assert yure.load_model(out).kind == to


def test_rayleigh_damping_is_met_in_the_first_two_modes():
    """h = h₀·(ω₁ω₂/ω + ω)/(ω₁ + ω₂)"""
    (model, parts), (periods, _, ratios, _) = lopsided("shear"), modal("shear")
    first, second, _ = omegas = parts.omegas
    columns = {"Mode": [1, 2, 3], "Period (s)": periods, "Mass ratio X": ratios[:, 0]}
    columns["Damping"] = 0.04 * (first * second / omegas + omegas) / (first + second)
    check_table(modes_table(yure.modes(model.replace(damping={"kind": "rayleigh", "ratio": 0.04}))), "Modes", columns)


def hinge(width, depth, bars, span, faces, axial=None):
    """The manual's formulas for Fc = 24 N/mm², SD345 and 70 mm cover. `bars` is the area on one face."""
    steel, lever, load = 1.1 * 345e3 * bars, depth - 0.07, (axial or 0) / (width * depth * 24e3)
    strength = 0.9 * steel * lever if axial is None else 0.8 * steel * depth + 0.5 * axial * depth * (1 - load)
    cracking = 560 * math.sqrt(24) * width * depth**2 / 6 + (axial or 0) * depth / 6
    ratio, slenderness = 205 / (33.5 * (23 / 24) ** 2 * 0.4 ** (1 / 3)), min((span - sum(faces)) / 2 / depth, 5)
    assert slenderness >= 2
    sugano = (0.043 + 1.64 * ratio * bars / width / depth + 0.043 * slenderness + 0.33 * load) * (lever / depth) ** 2
    return span - sum(max(face - depth / 4, 0) for face in faces), axial, cracking, strength, sugano


def gravity_shears(sizes, widths, bays):
    """Of one plane of the small frame, by slope deflection: for each storey, its columns' and its beams'.

    A bay is its span, and the distances over which its trapezoids of floor rise.
    """
    count = len(sizes[0])
    stiffness, loads, parts = np.zeros((3 * count, 3 * count)), np.zeros(3 * count), []
    for level, (height, mass) in enumerate(((4.0, 130), (3.5, 110))):
        for i, size in enumerate(sizes[level]):
            parts.append((level * count + i, (level + 1) * count + i, size**4 / height, height, 0, 0))
        for i, (span, rises) in enumerate(bays):
            start, pressure = (level + 1) * count + i, G * mass / 91
            fixed = sum(pressure * a * span**2 / 12 * (1 - 2 * (a / span) ** 2 + (a / span) ** 3) for a in rises)
            simple = sum(pressure * a * (span - a) / 2 for a in rises)
            parts.append((start, start + 1, widths[level] * 0.7**3 / span, span, fixed, simple))
    for a, b, k, _, fixed, _ in parts:
        stiffness[np.ix_([a, b], [a, b])] += k * np.array([[4, 2], [2, 4]])
        loads[[a, b]] += fixed, -fixed
    slopes = np.append(np.zeros(count), np.linalg.solve(stiffness[count:, count:], loads[count:]))
    shears = np.reshape(
        [simple + abs(6 * k * (slopes[a] + slopes[b])) / span for a, b, k, span, _, simple in parts], (2, -1)
    )
    return [(each[:count], each[count:]) for each in shears]


@pytest.mark.parametrize("storey", [0, 1])
def test_hinges_follow_the_formulas_in_the_manual(storey):
    """Bays of 6 and 7 m by one of 7 m: a column carries 3, 6.5 or 3.5 of 26 parts of the weight above."""
    model = yure.load_model(DATA / "small-frame.toml")
    model = model.replace(hinges="takeda", storeys=[each.replace(centre=None) for each in model.storeys])
    d22, d25, rows, bottoms = 387.1e-6, 506.7e-6, {}, [None] * 12
    weight, height = G * (240, 110)[storey], (4.0, 3.5)[storey]
    sizes, joints = (0.55 if storey else 0.7, 0.55, 0.55), (0.35 * storey, 0.35)
    for i, (size, share) in enumerate(zip(sizes, (3, 6.5, 3.5), strict=True)):
        bars = (3 * d22,) * 2 if storey else (4 * d22,) * 2 if i else (5 * d25, 4 * d25)
        for j, axis in np.ndindex(2, 2):
            rows[f"X{i + 1}/Y{j + 1} {'XY'[axis]}"] = hinge(size, size, bars[axis], height, joints, weight * share / 26)
    for i, j in np.ndindex(2, 2):
        faces = sizes[i] / 2, sizes[i + 1] / 2
        rows[f"X{i + 1}/Y{j + 1}–X{i + 2}/Y{j + 1}"] = hinge(0.35, 0.7, (4, 3)[storey] * d22, 6 + i, faces)
        bottoms.append(hinge(0.35, 0.7, 3 * d22, 6 + i, faces)[3])
    for i, size in enumerate(sizes):
        width, bars = ((0.4, 4 * d25), (0.35, 3 * d22))[storey]
        rows[f"X{i + 1}/Y1–X{i + 1}/Y2"] = hinge(width, 0.7, bars, 7, (size / 2,) * 2)
        bottoms.append(hinge(width, 0.7, 3 * (d25, d22)[storey], 7, (size / 2,) * 2)[3])
    headings = "Flexible length (m)", "N (kN)", "Mc (kN·m)", "My (kN·m)", "αy"
    columns = {"Name": list(rows), **dict(zip(headings, zip(*rows.values(), strict=True), strict=True))}
    columns |= {"My, bottom (kN·m)": bottoms, "αy": columns.pop("αy")}
    sums = [top + (bottom or top) for top, bottom in zip(columns["My (kN·m)"], bottoms, strict=True)]
    clear = [height - sum(joints)] * 12 + [6 + i - (sizes[i] + sizes[i + 1]) / 2 for i in (0, 0, 1, 1)]
    clear += [7 - size for size in sizes]
    # Each end of a beam carries half of its triangles or trapezoids, of 91 m² in all.
    areas = [4.5, 4.5, 6.125, 6.125, 6.0, 6.0 + 6.125, 6.125]
    along_x = gravity_shears([(0.7, 0.55, 0.55), (0.55,) * 3], (0.35, 0.35), [(6, [3]), (7, [3.5])])[storey]
    along_y = [
        gravity_shears([(size,) * 2, (0.55,) * 2], (0.4, 0.35), [(7, rises)])[storey]
        for size, rises in ((0.7, [3]), (0.55, [3, 3.5]), (0.55, [3.5]))
    ]
    elastic = [*np.repeat(along_x[1], 2), *(each[1][0] for each in along_y)]
    columns["QL (kN)"] = [
        *(shear for i in range(3) for _ in range(2) for shear in (along_x[0][i], along_y[i][0][0])),
        *np.maximum(elastic, [G * (130, 110)[storey] * area / 91 for area in areas]),
    ]
    columns["Qmu (kN)"] = np.divide(sums, clear)
    columns["Qsu (kN)"] = [each.shear_strength for each in members(model).bending if each.storey == storey]
    check_table(hinges_table(model, storey), f"Hinges of storey {storey + 1}", columns)


@pytest.mark.parametrize(("degrees", "axial"), [(0, None), (90, 9000.0), (35, None)])
def test_moment_curvature_is_that_of_plane_sections(degrees, axial):
    """The reference stays on the envelopes, whereas fibres near the neutral axis unload."""
    pier, angle = pier_model(kent_park(24e3, 0.002, 20e3, 0.01)), math.radians(degrees)
    section, curve = Section(pier), yure.moment_curvature(pier, angle, axial)
    (table,), (figure,) = curve.tables(), curve.figures()
    axial, curvatures = axial or section.weight, figure.series[0].x
    moments = Within([section.moment(each, angle, axial) for each in curvatures], 0.01)
    meshed = Section(pier, cells=20)
    # Past the peak, the neutral axis depends on the mesh by some 5 %, so this reference has the pier's own.
    strains = Within([meshed.face_strain(each, angle, axial) for each in curvatures], 0.01)
    columns = {"Curvature (1/m)": curvatures, "Moment (kN·m)": moments, "Concrete strain": strains}
    check_table(table, "Moment–curvature", columns)
    series = [("", curvatures, moments)]
    for name, corner in (("decompression", section.decompression), ("first yield", section.first_yield)):
        series.append((name, [corner(angle, axial)], [section.moment(corner(angle, axial), angle, axial)]))
    crushing = np.interp(0.004, [meshed.face_strain(each, angle, axial) for each in curvatures], curvatures)
    series.append(("ultimate", [crushing], [section.moment(crushing, angle, axial)]))
    check_figure(figure, ("Moment–curvature", "Curvature (1/m)", "Moment (kN·m)"), series, 0.04)


def test_a_floor_is_a_uniform_slab_unless_its_centre_and_inertia_are_given():
    """The upper floor is 45 t on 7 × 5 m."""
    model = lopsided("frame")[0]
    model = model.replace(storeys=[model.storeys[0], model.storeys[1].replace(centre=None, inertia=None)])
    columns = {"Floor": [1, 2], "Inertia (t·m²)": [500, 45 * (7**2 + 5**2) / 12]}
    check_table(
        floors_table(model), "Floors as computed", columns | {"Centre x (m)": [4, 3.5], "Centre y (m)": [2, 2.5]}
    )
