"""Mechanics worked out apart from Yure: closed forms, a section, and a small integrator."""

import numpy as np
import scipy

from yure.model.file import model_from

G = 9.80665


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

    def _central_strain(self, curvature, axial):
        return scipy.optimize.brentq(lambda e: self.forces(e, curvature)[0] - axial, -0.1, 0.001)

    def moment(self, curvature, angle, axial):
        along = np.array([np.cos(angle), np.sin(angle)])
        return self.forces(self._central_strain(curvature * along, axial), curvature * along)[1] @ along

    def face_strain(self, curvature, angle, axial):
        """Of the most compressed corner."""
        bent = curvature * np.array([np.cos(angle), np.sin(angle)])
        return self._central_strain(bent, axial) + (self.faces @ bent).max()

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
