"""Lopsided bilinear models, their response worked out without Yure, and a strict comparison of tables and figures.

The comparison is also the guard of completeness: a table, column, row, series or label that is not expected fails it.
"""

import json
import re
from types import SimpleNamespace

import numpy as np
from scipy import linalg, optimize

import yure
from support.made import bilinear
from yure.model.file import model_from
from yure.motion.export import write_csv
from yure.show import units
from yure_app.cli.commands import run

DAMPING = {"kind": "initial", "ratio": 0.03}


def tower():
    rows = [(4.5, 120.0, 60e3, 1150.0, 0.1), (3.0, 100.0, 42e3, 760.0, 0.15), (3.6, 70.0, 30e3, 700.0, 0.2)]
    storeys = [{"height": height, "mass": mass, "spring": bilinear(*spring)} for height, mass, *spring in rows]
    return model_from({"kind": "shear", "name": "tower", "damping": DAMPING, "storeys": storeys})


def block():
    """Two storeys with different centres of mass. The frames are not listed in the order of their positions."""

    def storey(height, mass, inertia, centre, rows):
        frames = [
            {"name": name, "direction": name[0].lower(), "position": position, "spring": bilinear(*spring, 0.2)}
            for name, position, *spring in rows
        ]
        return {"height": height, "mass": mass, "inertia": inertia, "centre": centre, "frames": frames}

    lower = [("Y1", 9.0, 24e3, 620.0), ("Y2", -8.0, 42e3, 900.0), ("X1", -6.0, 60e3, 1100.0), ("X2", 7.0, 36e3, 800.0)]
    upper = [("X3", 7.0, 25e3, 640.0), ("Y3", -8.0, 30e3, 900.0), ("Y4", 9.0, 15e3, 290.0), ("X4", -6.0, 38e3, 800.0)]
    storeys = [storey(4.2, 200.0, 6500.0, (0.6, -0.3), lower), storey(3.1, 140.0, 4200.0, (1.4, 0.9), upper)]
    return model_from({"kind": "eccentric", "name": "block", "damping": DAMPING, "storeys": storeys})


def _at(storey, direction, position):
    """What a floor's x, y and twist move a frame by."""
    x, y = storey.centre
    return np.array([1.0, 0.0, y - position] if direction == "x" else [0.0, 1.0, position - x])


class Hand:
    """`stretch` turns displacements into the springs' deformations, and `drift` into (storey, X or Y) drifts."""

    def __init__(self, model):
        storeys = getattr(model, "storeys", [model])
        count, self.ratio, shares = len(storeys), model.damping.ratio, (1, 1)
        self.heights, floors = np.array([each.height or np.nan for each in storeys]), np.eye(count)
        if model.kind == "eccentric":

            def line(index, *place):
                below = np.kron(floors[index - 1], _at(storeys[index - 1], *place)) if index else 0
                return np.kron(floors[index], _at(storeys[index], *place)) - below

            frames = [(index, frame) for index, storey in enumerate(storeys) for frame in storey.frames]
            springs, self.names = [each.spring for _, each in frames], [each.name for _, each in frames]
            self.storeys = [index + 1 for index, _ in frames]
            self.mass = np.ravel([(each.mass, each.mass, each.inertia) for each in storeys])
            self.stretch = np.array([line(index, each.direction, each.position) for index, each in frames])
            self.drift = np.array(
                [(line(i, "x", each.centre[1]), line(i, "y", each.centre[0])) for i, each in enumerate(storeys)]
            )
            axes = np.eye(2, 3)
        elif model.kind == "mss":
            angles = np.pi * np.arange(model.springs) / model.springs
            springs, shares = [model.spring] * model.springs, (2 / model.springs, 1 / np.abs(np.cos(angles)).sum())
            self.mass, self.stretch = np.full(2, model.mass), np.column_stack([np.cos(angles), np.sin(angles)])
            axes, self.drift = np.eye(2), np.eye(2)[None]
        else:
            springs, self.mass = [each.spring for each in storeys], np.array([each.mass for each in storeys])
            axes, self.stretch = np.eye(2, 1), floors - np.eye(count, k=-1)
            self.drift = self.stretch[:, None] * axes
        self.ground, self.top = np.kron(np.ones(count), axes), np.kron(floors[-1], axes)
        self.k = shares[0] * np.array([each.stiffness for each in springs])
        self.strength = shares[1] * np.array([each.yield_force for each in springs])
        self.hardening = np.array([each.post_yield_ratio for each in springs])
        self.yields = self.strength / self.k

    def stiffness(self, k):
        return self.stretch.T * k @ self.stretch

    def modes(self, k=None):
        squares, shapes = linalg.eigh(self.stiffness(self.k if k is None else k), np.diag(self.mass))
        return np.sqrt(squares), shapes.T

    def along(self, angle):
        return np.array([np.cos(angle), np.sin(angle)]) @ self.ground

    def forces(self, deformations, earlier=0.0, earlier_forces=0.0):
        middle, reach = self.hardening * self.k * deformations, (1 - self.hardening) * self.strength
        return middle + np.minimum(
            np.maximum(earlier_forces + self.k * (deformations - earlier) - middle, -reach), reach
        )

    def shake(self, grounds, dt=0.01):
        """Average acceleration at half of `dt`. `grounds` is (run, X or Y, sample); histories are (time, run, ...)."""
        grounds, step = np.asarray(grounds), dt / 2
        samples = np.repeat(np.moveaxis(grounds, 2, 0), 2, axis=0)
        loads = -((samples[:-1] + samples[1:]) / 2) @ self.ground[: grounds.shape[1]] * self.mass
        stiffness = self.stiffness(self.k)
        damping = 2 * self.ratio / self.modes()[0][0] * stiffness
        flexibility = linalg.inv(np.diag(4 * self.mass / step**2) + 2 * damping / step + stiffness)
        u, v, a, forces = np.zeros_like(loads), np.zeros_like(loads), loads[0] / self.mass, 0.0
        restoring = np.zeros_like(loads)
        for now in range(1, len(loads)):
            earlier, move = u[now - 1] @ self.stretch.T, step * v[now - 1]
            for _ in range(4):
                v[now], new_a = 2 * move / step - v[now - 1], 4 * (move - step * v[now - 1]) / step**2 - a
                trial = self.forces(earlier + move @ self.stretch.T, earlier, forces)
                restoring[now], u[now] = trial @ self.stretch, u[now - 1] + move
                move = move + (loads[now] - self.mass * new_a - v[now] @ damping - restoring[now]) @ flexibility
            a, forces = new_a, trial
        work = ((loads[1:] + loads[:-1]) / 2 * np.diff(u, axis=0)).sum(axis=2)
        energy, time = np.vstack([0 * work[0], work.cumsum(axis=0)]), step * np.arange(len(u))
        sway = self.ground * self.mass
        ends = [_half_cycle_ends(u[:, run] @ sway.T, v[:, run] @ sway.T) for run in range(len(grounds))]
        deformations = np.abs(u @ self.stretch.T).max(axis=0)
        drifts = np.linalg.norm(np.einsum("sad,trd->trsa", self.drift, u), axis=3).max(axis=0)
        peaks = {
            "Top displacement (mm)": np.linalg.norm(u @ self.top.T, axis=2).max(axis=0),
            "Drift angle (rad)": (drifts / self.heights).max(axis=1),
            "Ductility": (deformations / self.yields).max(axis=1),
            "Input energy (kJ)": energy[-1],
            "Momentary input energy (kJ)": np.array([np.diff(energy[at, run]).max() for run, at in enumerate(ends)]),
        }
        return SimpleNamespace(
            time=time, u=u, restoring=restoring, energy=energy, ends=ends, deformations=deformations, peaks=peaks
        )

    def push(self, pattern, gauge, reach, steps=60):
        """The displacements and loads at each step, with loads in proportion to `pattern` until gauge·u = reach."""
        u, factor, earlier, path = np.zeros(len(self.mass)), 0.0, (0.0, 0.0), []
        for target in np.linspace(0, reach, steps + 1):
            for _ in range(6):
                deformations = self.stretch @ u
                forces = self.forces(deformations, *earlier)
                plastic = np.abs(earlier[1] + self.k * (deformations - earlier[0]) - forces) > 1e-9
                tangent = self.stiffness(self.k * np.where(plastic, self.hardening, 1))
                rest, unit = np.linalg.solve(tangent, np.array([factor * pattern - forces @ self.stretch, pattern]).T).T
                more = (target - gauge @ (u + rest)) / (gauge @ unit)
                u, factor = u + rest + more * unit, factor + more
            earlier = deformations, forces
            path.append((u, factor * pattern))
        return np.array(path)

    def equivalent(self, shape, along, u, loads):
        """D* = φᵀ·M·u / φᵀ·M·α and A* = φᵀ·R / φᵀ·M·α."""
        return np.array([u @ (self.mass * shape), loads @ shape]) / (shape @ (self.mass * along))

    def linearised(self, u, displacement, acceleration, level):
        """D*, A*, T, h and the demand, with each spring's damping weighted by its strain energy."""
        deformations = self.stretch @ u
        own = 0.25 * (1 - np.maximum(np.abs(deformations) / self.yields, 1) ** -0.5)
        damping = self.ratio + np.average(own, weights=deformations * self.forces(deformations))
        period = 2 * np.pi * np.sqrt(displacement / acceleration)
        return np.array([displacement, acceleration, period, damping, level * demand(period, damping)])


def _half_cycle_ends(positions, velocities):
    """Where the mass stops moving away from the previous end; with the record's first and last step."""
    ends, start = [0], (0.0, 0.0)
    for step, ((x, y), (vx, vy)) in enumerate(zip(positions.tolist(), velocities.tolist(), strict=True)):
        if (x - start[0]) * vx + (y - start[1]) * vy < 0:
            ends, start = [*ends, step], (x, y)
    return [*ends, len(positions) - 1]


def demand(period, damping):
    """The notification's very rare motion on ground 2, times Fh."""
    bedrock = np.minimum(np.minimum(3.2 + 30 * period, 8.0), 5.12 / period)
    return bedrock * np.clip(1.5 * period / 0.64, 1.5, 2.025) * 1.5 / (1 + 10 * damping)


def meeting(state):
    """The D* at which `state(D*)`, a row of `Hand.linearised`, has A* equal to the demand."""
    return optimize.brentq(lambda reach: np.subtract(*state(reach)[[1, 4]]), 1e-4, 0.25, xtol=1e-8)


def swell(seed):
    """Four seconds of two unlike components, made from a displacement that starts and ends at rest."""
    time, random = 0.01 * np.arange(401), np.random.default_rng(seed)
    frequencies, phases = random.uniform(4, 22, (2, 2, 6, 1))
    sway = (np.sin(frequencies * time + phases) / frequencies**2).sum(axis=1) * np.sin(np.pi * time / 4) ** 4
    acceleration = np.gradient(np.gradient(sway, 0.01, axis=1), 0.01, axis=1) * [[0.8], [1.1]]
    return yure.Motion(name=f"swell {seed}", dt=0.01, acceleration=acceleration)


def run_fields(peaks, run, scale):
    """One run of `Hand.shake` as a study's JSON has it. A model without heights has no drift angle."""
    keys = "displacement", "drift", "ductility", "input_energy", "momentary_energy"
    demands = {key: values[run] for key, values in zip(keys, peaks.values(), strict=True)}
    return {"scale": scale, "outcome": "completed", "concrete_strain": None, **demands}


def with_outcomes(result, outcomes):
    """A study in which the runs given by their rows ended otherwise."""
    changed = np.array([outcomes.get(row, each) for row, each in enumerate(result.runs.outcomes)])
    return result.model_copy(update={"runs": result.runs.model_copy(update={"outcomes": changed})})


def turned(motion, angle):
    x, y = motion.acceleration
    return np.array([x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle)])


def states(ductilities):
    return ["yielded" if each > 1 else "elastic" for each in ductilities]


FACTORS = {"mm": 1000, "cm": 100, "gal": 100, "cm/s": 100, "%": 100, "°": 180 / np.pi, "mrad": 1000}
DISPLAYS = [
    (("mm", "m/s2"), {}),
    (("cm", "gal"), {"mm": "cm", "m/s²": "gal", "m/s": "cm/s"}),
    (("m", "m/s2"), {"mm": "m"}),
]


def in_each_display(check):
    """`check` is given what turns a heading in the default units into the one shown, and its factor on core units."""
    try:
        for choice, renamed in DISPLAYS:
            units.set_display_units(*choice)

            def shown(heading, renamed=renamed):
                label, unit = re.fullmatch(r"(.*?)(?: ?\(([^()]+)\))?", heading).groups()
                unit = renamed.get(unit, unit)
                return (f"{label} ({unit})", FACTORS.get(unit, 1)) if unit else (label, 1)

            check(shown)
    finally:
        units.set_display_units(*DISPLAYS[0][0])


def same(found, expected, rel, factor=1, what=""):
    """Each number within `rel` of itself, or of a twentieth of the largest. A function judges for itself."""
    if callable(expected):
        assert expected(np.array(found, dtype=float) / factor), what
        return
    assert len(found) == len(expected), what
    for texts in zip(found, expected, strict=True):
        assert not any(isinstance(each, str) for each in texts) or texts[0] == texts[1], (what, *texts)
    found, expected = (
        np.array([None if isinstance(each, str) else each for each in cells], dtype=float)
        for cells in (found, expected)
    )
    floor = rel * np.nanmax(np.abs(expected), initial=0) / 20
    np.testing.assert_allclose(found / factor, expected, rtol=rel, atol=floor, err_msg=what)


def check_tables(make, expected, rel):
    """`expected` is {title: {heading: values in core units}}. For a listing, the headings are those of its rows."""

    def check(shown):
        tables = make()
        assert [table.title for table in tables] == list(expected)
        for table, columns in zip(tables, expected.values(), strict=True):
            columns = list(columns.items()) if isinstance(columns, dict) else columns
            headings, cells = table.headings, list(zip(*table.rows(), strict=True))
            if headings == ["Quantity", "Value", "Unit"]:
                headings = [f"{label} ({unit})" if unit else label for label, _, unit in table.rows()]
                cells, columns = [[value] for value in cells[1]], [(label, [value]) for label, value in columns]
            assert headings == [shown(heading)[0] for heading, _ in columns]
            for found, (heading, values) in zip(cells, columns, strict=True):
                same(found, values, rel, shown(heading)[1], f"{table.title}: {heading}")

    in_each_display(check)


def check_figure(make, title, axes, series, rel, labels=()):
    """`series` lists (name, x, y), and for a band its lower edge too, in core units. Guides count as series."""

    def check(shown):
        figure = make()
        assert figure.title == shown(title)[0]
        for axis, heading in zip((figure.x, figure.y), axes, strict=True):
            assert (units.titled(axis.label, axis.unit), axis.unit.per_core_unit) == shown(heading)
        assert [each.name for each in figure.series] == [name for name, *_ in series]
        for found, (name, *edges) in zip(figure.series, series, strict=True):
            drawn = [found.x, found.y, *([] if found.lower is None else [found.lower])]
            for axis, (values, expected) in enumerate(zip(drawn, edges, strict=True)):
                same(values, expected, rel, what=f"{title}: {name}: {'xyy'[axis]}")
        assert [each.text for each in figure.labels] == list(labels)

    in_each_display(check)


def demand_curve(level, damping):
    """Sd and Sa at the periods that are drawn."""
    periods = np.geomspace(0.01, 30, 500)
    accelerations = level * demand(periods, damping)
    return accelerations * (periods / (2 * np.pi)) ** 2, accelerations


def capacity_series(rows, point, level):
    """From rows of `Hand.linearised`: those of the steps, and that of the point."""
    displacements, accelerations, periods, _, demands = rows.T
    return [
        ("demand, h = 5.0%", *demand_curve(level, 0.05)),
        (f"demand, h = {point[3]:.1%}", *demand_curve(level, point[3])),
        ("demand at each step's T and h", demands * (periods / (2 * np.pi)) ** 2, demands),
        ("capacity", displacements, accelerations),
        ("peak response", point[:1], point[1:2]),
    ]


def point_columns(point):
    labels = "displacement D* (mm)", "acceleration A* (m/s²)", "period (s)", "damping (%)"
    columns = {f"Equivalent {label}": values for label, values in zip(labels, point, strict=False)}
    return {**columns, "Reduction factor Fh": 1.5 / (1 + 10 * point[3])}


def printed_json(capsys, folder, line, model, motion=None):
    """Of a command, with the model's file, and the motion's, after its name."""
    name, *options = line.split()
    files = [folder / "model.toml", *([] if motion is None else [folder / "wave.csv"])]
    yure.save_model(model, files[0])
    if motion is not None:
        write_csv(motion, files[1])
    assert run([name, *map(str, files), *options, "--json"]) == 0
    return {key: value for key, value in json.loads(capsys.readouterr().out).items() if not key.startswith("notice")}
