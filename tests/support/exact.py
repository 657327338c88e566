"""Holding what is shown to values worked out elsewhere, and the textbook mechanics that work them out.

Expected values are in kN, m, t and s, under headings in those units. A table or figure must have exactly the columns,
rows or series expected, so one that is added fails until it is given a value here.
"""

import contextlib
import functools
import io
import json
from dataclasses import dataclass, replace

import numpy as np
import scipy

from yure.model.file import model_from
from yure_app.cli.commands import run
from yure_app.present import units

G = 9.80665
# What a label promises: the basic unit, and how many of the labelled one make it.
LABELS = {
    "mm": ("m", 1000),
    "cm": ("m", 100),
    "cm/s": ("m/s", 100),
    "gal": ("m/s²", 100),
    "mrad": ("rad", 1000),
    "1/km": ("1/m", 1000),
    "%": ("", 100),
}


def in_every_unit(test):
    @functools.wraps(test)
    def repeated(*arguments, **named):
        try:
            for choice in (("cm", "gal"), ("mm", "m/s2")):
                units.choose(*choice)
                test(*arguments, **named)
        finally:
            units.choose("mm", "m/s2")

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
            assert cell.startswith("1/") and abs(float(cell[2:]) - 1 / wanted) <= 0.5 + tolerance / wanted, (what, cell)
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
        assert printed.keys() == expected.keys()
        for key in expected:
            check_fields(printed[key], expected[key], tolerance, f"{what}.{key}")
    elif isinstance(expected, list) and expected and isinstance(expected[0], dict):
        for each, wanted in zip(printed, expected, strict=True):
            check_fields(each, wanted, tolerance, what)
    elif expected is None or isinstance(expected, str):
        assert printed == expected, what
    else:
        close(printed, expected, tolerance, what)


def printed_json(*words):
    """Without the notices, which are sentences."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert run([*map(str, words), "--json"]) == 0
    return {key: value for key, value in json.loads(out.getvalue()).items() if key != "notices"}


def from_above(values, axis=0):
    """Sums over each floor and those above it."""
    return np.flip(np.cumsum(np.flip(values, axis), axis), axis)


def ai_shears(masses, period):
    """Over the base shear."""
    share = from_above(np.asarray(masses)) / np.sum(masses)
    return share * (1 + (share**-0.5 - share) * 2 * period / (1 + 3 * period))


def kokuji(periods):
    """The notification's very rare spectrum on bedrock."""
    return np.minimum(np.minimum(3.2 + 30 * periods, 8.0), 5.12 / periods)


def half_cycles(time, positions, velocities, supplied):
    """The ends, the input in each, and the largest input, counting the unfinished one at the end."""
    ends, start = [], np.zeros(positions.shape[1])
    for step in range(1, len(time)):
        if (positions[step] - start) @ velocities[step] < 0:
            ends.append(step)
            start = positions[step]
    gained = np.diff(supplied[[0, *ends, -1]])
    return time[ends], gained[:-1], gained.max()


def held(ends, values):
    """The corners of a bar for each half cycle."""
    bars = zip([0, *ends[:-1]], ends, values, strict=True)
    return np.array([corner for start, end, value in bars for corner in ((start, value), (end, value))]).T


def oscillate(ground, dt, period, damping, parts=1, after=0.0):
    """Time, and (time, component) of ground acceleration, displacement, velocity and absolute acceleration."""
    omega, samples = 2 * np.pi / period, np.arange(ground.shape[1]) * dt
    time = np.arange(round((samples[-1] + after) / dt) * parts + 1) * dt / parts
    felt = np.column_stack([np.interp(time, samples, each, right=0.0) for each in ground])
    # Exact for a ground acceleration that is linear between samples, as scipy.signal.lsim is, but far quicker.
    system = [[0, 1], [-(omega**2), -2 * damping * omega]], [[0], [-1]], np.eye(2), np.zeros((2, 1))
    stepped = scipy.signal.cont2discrete(tuple(map(np.array, system)), dt / parts, method="foh")[:4]
    tops, bottom = scipy.signal.ss2tf(*stepped)
    # The filter ramps up to the first sample and down from the last. Halving those two makes up for it.
    load = felt.copy()
    load[[0, (len(samples) - 1) * parts][: 1 + (after > 0)]] /= 2
    moved, speed = (scipy.signal.lfilter(top, bottom, load, axis=0) for top in tops)
    return time, felt, moved, speed, -2 * damping * omega * speed - omega**2 * moved


def pier_model(concrete, damping=0.03, **changes):
    """2 m along X by 1.4 m, with four bundles of bars in the corners and four further in."""
    bars = [
        {"count": 4, "area": 0.004, "width": 1.8, "depth": 1.2},
        {"count": 4, "area": 0.002, "width": 0.7, "depth": 1.1},
    ]
    fields = {"kind": "pier", "height": 9.0, "top_mass": 300.0, "elements": 3, "width": 2.0, "depth": 1.4}
    steel = {"modulus": 2e8, "yield_stress": 345e3, "post_yield_ratio": 0.01}
    others = {"unit_weight": 24.0, "concrete": concrete, "steel": steel, "bars": bars}
    return model_from({**fields, **others, "damping": {"kind": "initial", "ratio": damping}, **changes})


def kent_park(strength, peak, residual, last):
    keys = "strength", "peak_strain", "residual_strength", "residual_strain"
    return {"kind": "kent-park", **dict(zip(keys, (strength, peak, residual, last), strict=True))}


# So far from its peak that it is linear, at 3·10⁷ kN/m², and still without tension.
LINEAR_CONCRETE = kent_park(2.85e6, 0.19, 2.85e6, 0.2)


class Section:
    """A solid rectangle with bars in the corners of rectangles, on its envelopes. Compression is positive."""

    def __init__(self, pier, cells=40):
        self.pier, corners = pier, np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
        middles = (np.arange(cells) + 0.5) / cells - 0.5
        self.faces = corners * (pier.width, pier.depth)
        self.cells = np.array([(x * pier.width, y * pier.depth) for x in middles for y in middles])
        self.bars = np.vstack([corners * (each.width, each.depth) for each in pier.bars])
        self.points = np.vstack([self.cells, self.bars])
        self.areas = np.append(
            np.full(cells**2, pier.width * pier.depth / cells**2), np.repeat([each.area for each in pier.bars], 4)
        )
        self.weight = G * pier.top_mass + pier.unit_weight * pier.width * pier.depth * pier.height

    def forces(self, strain, curvature):
        """The axial force, and the moments that go with the curvatures along X and Y."""
        concrete, steel = self.pier.concrete, self.pier.steel
        share = np.maximum(strain + self.cells @ curvature, 0) / concrete.peak_strain
        falling = np.interp(
            share, (1, concrete.residual_strain / concrete.peak_strain), (concrete.strength, concrete.residual_strength)
        )
        trial = steel.modulus * (strain + self.bars @ curvature)
        bars = np.clip(trial, -steel.yield_stress, steel.yield_stress)
        stresses = np.append(
            np.where(share < 1, concrete.strength * share * (2 - share), falling),
            bars + steel.post_yield_ratio * (trial - bars),
        )
        return stresses @ self.areas, (stresses * self.areas) @ self.points

    def moment(self, curvature, angle, axial):
        along = np.array([np.cos(angle), np.sin(angle)])
        strain = scipy.optimize.brentq(lambda e: self.forces(e, curvature * along)[0] - axial, -0.1, 0.001)
        return self.forces(strain, curvature * along)[1] @ along

    def _curvature_at(self, points, strain, angle, axial):
        along = np.array([np.cos(angle), np.sin(angle)])
        arm = (points @ along).max()
        return scipy.optimize.brentq(lambda k: self.forces(strain + k * arm, k * along)[0] - axial, 0, 0.003)

    def decompression(self, angle, axial):
        return self._curvature_at(self.faces, 0.0, angle, axial)

    def first_yield(self, angle, axial):
        return self._curvature_at(self.bars, -self.pier.steel.yield_stress / self.pier.steel.modulus, angle, axial)


def _carried(centre, direction, point):
    """The movement along X (0) or Y (1) of a point on a rigid floor, for its two sways and its twist."""
    return np.array([1, 0, centre[1] - point[1]] if direction == 0 else [0, 1, point[0] - centre[0]], dtype=float)


def drift_row(centres, storey, direction, point):
    row = np.zeros((len(centres), 3))
    row[storey] = _carried(centres[storey], direction, point)
    if storey:
        row[storey - 1] = -_carried(centres[storey - 1], direction, point)
    return row.ravel()


class Mechanics:
    """A model as matrices over (floor, axis), with bilinear springs that deform by `rows` times the displacements."""

    def __init__(self, masses, heights, rows, springs, storeys, names, centres=None, stiffness=None):
        self.masses, self.heights, self.centres = np.array(masses, dtype=float), heights and np.array(heights), centres
        self.rows, self.storeys, self.names = np.array(rows), np.array(storeys), names
        self.k, self.strength, self.hardening = np.array(springs, dtype=float).T
        self.stiffness = self.rows.T @ (self.k[:, None] * self.rows) if stiffness is None else stiffness
        self.floors, self.axes = self.masses.shape
        self.sways = min(self.axes, 2)
        self.influence = np.tile(np.eye(self.axes, 2), (self.floors, 1))
        squares, self.shapes = scipy.linalg.eigh(self.stiffness, np.diag(self.masses.ravel()))
        self.omegas = np.sqrt(squares)

    def resist(self, moved, slips):
        """Forces on the floors, forces in the springs, and the springs' new slips."""
        stretch = self.rows @ moved
        reach = self.strength / self.k
        slips = np.clip(slips, stretch - reach, stretch + reach)
        lost = (1 - self.hardening) * self.k * slips
        return self.stiffness @ moved - self.rows.T @ lost, self.k * stretch - lost, slips

    def drifts(self, moved):
        """(…, storey, axis), under the centre of mass of the floor above."""
        drifts = np.diff(moved, axis=-2, prepend=0.0)
        for storey, centre in enumerate(self.centres or ()):
            for axis in (0, 1):
                row = drift_row(self.centres, storey, axis, centre)
                drifts[..., storey, axis] = moved.reshape(*moved.shape[:-2], -1) @ row
        return drifts

    def shears(self, loads):
        """(…, storey, axis) under these loads, with the torque about the centre of mass of the floor above."""
        shears = from_above(loads, axis=-2)
        for storey, centre in enumerate(self.centres or ()):
            arms = np.subtract(self.centres[storey:], centre)
            shears[..., storey, 2] += loads[..., storey:, 1] @ arms[:, 0] - loads[..., storey:, 0] @ arms[:, 1]
        return shears

    def shake(self, ground, step, ratio):
        """By the trapezoidal rule. Rows in time of displacement, velocity, acceleration, resistance, spring force."""
        mass, damping = self.masses.ravel(), 2 * ratio / self.omegas[0] * self.stiffness
        flexibility = np.linalg.inv(self.stiffness + 2 / step * damping + 4 / step**2 * np.diag(mass))
        u, v, slips = np.zeros(len(mass)), np.zeros(len(mass)), np.zeros(len(self.k))
        a = -self.influence @ ground[0]
        kept = [(u, v, a, u, slips)]
        for felt in ground[1:] @ self.influence.T:
            move = step * v
            for _ in range(100):
                speed, rate = 2 / step * move - v, 4 / step**2 * (move - step * v) - a
                resisted, forces, slipped = self.resist(u + move, slips)
                change = flexibility @ (-mass * (felt + rate) - damping @ speed - resisted)
                if np.abs(change).max() < 1e-12:
                    break
                move = move + change
            u, v, a, slips = u + move, speed, rate, slipped
            kept.append((u, v, a, resisted, forces))
        return [np.array(each) for each in zip(*kept, strict=True)]


def _bilinear(stiffness, strength, ratio):
    return {"kind": "bilinear", "stiffness": stiffness, "yield_force": strength, "post_yield_ratio": ratio}


def _model(kind, ratio, **fields):
    return model_from({"kind": kind, "damping": {"kind": "initial", "ratio": ratio}, **fields})


def _shear():
    masses, heights = (140.0, 90.0, 60.0), (4.5, 3.0, 3.6)
    springs = (9e4, 420, 0.08), (5e4, 330, 0.12), (4e4, 900, 0.05)
    storeys = [
        {"height": h, "mass": m, "spring": _bilinear(*s)} for h, m, s in zip(heights, masses, springs, strict=True)
    ]
    rows = np.eye(3) - np.eye(3, k=-1)
    return _model("shear", 0.04, storeys=storeys), Mechanics(np.c_[[masses]].T, heights, rows, springs, range(3), "XXX")


def _eccentric():
    floors = (4.2, 200.0, 9000.0, (1.0, -0.5)), (3.1, 120.0, 4000.0, (-1.5, 1.2))
    lines = (0, -6.0, 9e4, 260), (0, 5.0, 4e4, 170), (1, -8.0, 3e4, 150), (1, 2.0, 2e4, 900), (1, 9.0, 11e4, 300)
    centres, storeys, rows, springs = [floor[3] for floor in floors], [], [], []
    for index, floor in enumerate(floors):
        frames = []
        for name, (axis, place, stiffness, strength) in zip("ABCDE", lines, strict=True):
            springs.append((stiffness * (1 - index * (0.3 + 0.02 * place)), strength * (1 - 0.4 * index), 0.1))
            rows.append(drift_row(centres, index, axis, (place, place)))
            frames.append({"name": name, "direction": "xy"[axis], "position": place, "spring": _bilinear(*springs[-1])})
        storeys.append(dict(zip(("height", "mass", "inertia", "centre"), floor, strict=True), frames=frames))
    masses = [(mass, mass, inertia) for _, mass, inertia, _ in floors]
    mechanics = Mechanics(masses, (4.2, 3.1), rows, springs, [0] * 5 + [1] * 5, "ABCDE" * 2, centres)
    return _model("eccentric", 0.03, storeys=storeys), mechanics


def _mss():
    """Four springs, each of stiffness 2K/4 and strength Qy/(1 + √2)."""
    angles, spring = np.radians([0, 45, 90, 135]), (12000 / 2, 130 / (1 + 2**0.5), 0.06)
    model = _model("mss", 0.05, mass=80.0, springs=4, spring=_bilinear(12000, 130, 0.06))
    rows, names = np.c_[np.cos(angles), np.sin(angles)], ("0°", "45°", "90°", "135°")
    return model, Mechanics([(80, 80)], None, rows, [spring] * 4, [0] * 4, names)


def _pier():
    """An uncracked cantilever. Its "springs" are the two curvatures at each Gauss point, against the moments."""
    model, levels = pier_model(LINEAR_CONCRETE), np.array([3.0, 6.0, 9.0])
    section = Section(model, cells=20)
    rigidity = (np.append([3e7] * 400, [2e8] * 8) * section.areas) @ section.points**2
    places = [level - 1.5 + side * 1.5 / 3**0.5 for level in levels for side in (-1, 1)]
    curvatures = np.kron(np.maximum(levels - np.c_[places], 0), np.diag(1 / rigidity))
    stiffness = np.linalg.inv(1.5 * curvatures.T @ (np.tile(rigidity, 6)[:, None] * curvatures))
    masses = np.repeat(24 * 2.8 * 3 / G * np.c_[[1, 1, 0.5]] + np.c_[[0, 0, 300]], 2, axis=1)
    springs, names = (
        [(each, np.inf, 0) for each in np.tile(rigidity, 6)],
        [f"z = {z:.2f} m, {a}" for z in places for a in "XY"],
    )
    rows = curvatures @ stiffness
    return model, Mechanics(masses, (3.0,) * 3, rows, springs, np.arange(12) // 4, names, stiffness=stiffness)


def _frame():
    """One bay each way and two storeys, by slope–deflection. The hinges are too strong to yield in these tests."""
    grids, heights, centres = ((0.0, 7.0), (0.0, 5.0)), (4.0, 3.2), [(4.0, 2.0), (2.8, 3.1)]
    masses, modulus = [(70, 70, 500), (45, 45, 280)], 33.5e6 * (23 / 24) ** 2 * (24 / 60) ** (1 / 3)
    nodes = [(level, i, j) for level in (1, 2) for i in (0, 1) for j in (0, 1)]
    sizes, beams = [(0.7, 0.5), (0.45, 0.55)], [(0.35, 0.7), (0.3, 0.55)]
    unit, stiffness, rows, springs, storeys, names = np.eye(30), np.zeros((30, 30)), [], [], [], []

    def joint(node, part):
        """Parts 0 and 1 are the slopes along X and Y, and 2 is the rise."""
        return unit[6 + 3 * nodes.index(node) + part] if node[0] else np.zeros(30)

    def place(node):
        return f"X{node[1] + 1}/Y{node[2] + 1}"

    def member(name, start, end, axis, across, length, width, depth):
        ends = np.array([across / length - joint(node, axis) for node in (start, end)])
        bending = modulus * width * depth**3 / 12 / length
        moments = bending * np.array([[4, 2], [2, 4]]) @ ends
        stiffness[:] += ends.T @ moments
        rows.extend(moments / (6 * bending))
        springs.extend([(6 * bending, 2000, 0)] * 2)
        storeys.extend([end[0] - 1] * 2)
        names.extend(f"{name} {each}" for each in "ij")

    for level, height in enumerate(heights, 1):
        for node in (each for each in nodes if each[0] == level):
            foot, size, point = (level - 1, *node[1:]), sizes[node[1]], (grids[0][node[1]], grids[1][node[2]])
            stretch = joint(node, 2) - joint(foot, 2)
            stiffness += modulus * size[0] * size[1] / height * np.outer(stretch, stretch)
            for axis in (0, 1):
                drift = np.append(drift_row(centres, level - 1, axis, point), np.zeros(24))
                member(f"{place(node)} {'XY'[axis]}", foot, node, axis, drift, height, size[1 - axis], size[axis])
        for axis, line in ((0, 0), (0, 1), (1, 0), (1, 1)):
            start, end = ((level, line, at) if axis else (level, at, line) for at in (0, 1))
            fall = joint(start, 2) - joint(end, 2)
            member(f"{place(start)}–{place(end)}", start, end, axis, fall, grids[axis][1], *beams[axis])
    spread = np.vstack([np.eye(6), -np.linalg.solve(stiffness[6:, 6:], stiffness[6:, :6])])
    strong, bars = {"yield_moment": 2000.0}, "4-D22"
    schedules = {
        "concrete_strength": 24000.0,
        "columns": [
            {"x": str(i), "width": b, "depth": d, "bars_x": bars, "bars_y": bars, **strong}
            for i, (b, d) in enumerate(sizes, 1)
        ],
        "beams": [
            {"direction": way, "width": b, "depth": d, "top": bars, "bottom": bars, **strong}
            for way, (b, d) in zip("xy", beams, strict=True)
        ],
    }
    floors = [
        {"height": height, "mass": mass[0], "inertia": mass[2], "centre": centre, **schedules}
        for height, mass, centre in zip(heights, masses, centres, strict=True)
    ]
    plain = {"hinges": "bilinear", "rigid_zones": False, "shear_deformation": False}
    model = _model("frame", 0.03, grid_x=grids[0], grid_y=grids[1], storeys=floors, **plain)
    condensed = spread.T @ stiffness @ spread
    return model, Mechanics(masses, heights, np.array(rows) @ spread, springs, storeys, names, centres, condensed)


@functools.cache
def lopsided(kind):
    """A model in which no two things are alike, and its mechanics."""
    return {"shear": _shear, "eccentric": _eccentric, "mss": _mss, "pier": _pier, "frame": _frame}[kind]()
