"""One uneven model of each kind, with its mechanics built by hand."""

import functools

import numpy as np

from support.exact import LINEAR_CONCRETE, G, Mechanics, Section, drift_row, pier_model
from yure.model.file import model_from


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
