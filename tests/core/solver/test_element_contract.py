"""Every type of element, held to `yure.solver.elements.contract`. A new type needs a model that has it in `MODELS`."""

import functools

import numba
import numpy as np
import pytest

import yure
from support.made import example, trap
from support.member_cases import reference_model
from yure.assembly import assemble
from yure.solver import elements
from yure.solver.elements.contract import Placement
from yure.solver.snapshot import empty_snapshot

TWO_OVER_DT = 200.0


def _with_devices():
    model = example("eccentric-4-bilinear")
    oil = yure.OilDamper(
        stiffness=2e5, coefficient=2e4, relief_force=500.0, post_relief_ratio=0.05, direction="y", position=3.0
    )
    bearing = yure.BilinearBearing(stiffness=9e4, yield_force=300.0, post_yield_ratio=0.1, position=(2.0, -4.0))
    lowest, second, *others = model.storeys
    return model.replace(storeys=[lowest, second.replace(dampers=[oil], bearings=[bearing]), *others])


MODELS = {
    "devices": _with_devices,
    "frame": lambda: trap("walled-3"),
    "members": lambda: reference_model("steel-hinges"),
    "interacting": lambda: trap("walled-3").replace(column_hinges="interacting"),
    "pier": lambda: example("pier-10"),
}
# For each type, deformations that take it well past yield. The others are in m or rad.
SIZES = {"section": (2e-4, 2e-3, 2e-3), "fibre_beam": (0.01, 0.01, 0.01, 0.01, 1e-3), "damper": (1e-3,)}
NAMES = {each.__name__.rpartition(".")[2]: each for each in elements.TYPES}


@functools.cache
def structures():
    return [assemble(make()) for make in MODELS.values()]


def samples(element_type):
    """The first and the last of that type, so that neither starts at 0 in its group."""
    found = [each.spec for structure in structures() for each in structure.elements.elements]
    own = [spec for spec in found if elements.type_of(spec) is element_type]
    return [own[0], own[-1]]


@numba.njit(_nrt=False)
def _update_trial(chain, committed, trial, two_over_dt):
    return elements.update_trial(chain, committed, trial, two_over_dt)


@numba.njit(_nrt=False)
def _commit(chain, accepted):
    elements.commit(chain, accepted)


class Specimens:
    """A group by itself. Other deformations and entries lie before its own, and must stay as they are."""

    def __init__(self, element_type):
        specs, spare = samples(element_type), 3
        hinges, size = 2 * len(specs[0].HINGES), len(specs[0].RESPONSES)
        first, count = 2 * spare + hinges, 2 * spare + hinges + 2 * size
        self.own = first + np.arange(2 * size).reshape(2, size)
        self.entries = np.zeros((2, size, size), dtype=int)
        self.entries[:, np.eye(size, dtype=bool)] = self.own
        self.entries[:, ~np.eye(size, dtype=bool)] = count + spare + np.arange(2 * size * (size - 1)).reshape(2, -1)
        tangent = np.zeros(count + spare + 2 * size * (size - 1))
        tangent[self.entries] = self.initial = np.array([spec.stiffness() for spec in specs])
        tangent[spare : spare + hinges] = [law.stiffness for spec in specs for law in spec.laws()[: hinges // 2]]
        self.others = [*range(spare), *range(spare + hinges, first)]
        groups = [element_type.pack(specs, Placement(2, spare, first, count + spare))]
        variables = max(elements.asked_of("variable_count", groups), default=0)
        self.committed, self.trial = (empty_snapshot(0, count, variables, tangent) for _ in range(2))
        self.chain = elements.new_chain(groups)

    def tried(self, deformations):
        """The forces and the tangents."""
        self.trial.deformation[self.own] = deformations
        changed = _update_trial(self.chain, self.committed, self.trial, TWO_OVER_DT)
        assert changed or np.allclose(self.trial.tangent[self.entries], self.committed.tangent[self.entries])
        assert not self.trial.force[self.others].any() and not self.trial.variables[self.others].any()
        return self.trial.force[self.own], self.trial.tangent[self.entries]

    def commit(self):
        moved = self.trial.deformation - self.committed.deformation
        self.trial.deformation_rate[:] = TWO_OVER_DT * moved - self.committed.deformation_rate
        _commit(self.chain, self.trial)
        self.committed, self.trial = self.trial, self.committed


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_an_element_keeps_the_contract(name):
    plain, disturbed, random = Specimens(NAMES[name]), Specimens(NAMES[name]), np.random.default_rng(1)
    size = np.broadcast_to(SIZES.get(name, 0.03), plain.own.shape)
    assert not plain.tried(0 * size)[0].any()
    softest = np.inf
    for _ in range(25):
        deformations = size * random.uniform(-1, 1, size.shape)
        forces, tangents = plain.tried(deformations)
        plain.commit()
        # The twin is also given trials that are rejected: one far away, and those for the finite differences.
        disturbed.tried(3 * size * random.uniform(-1, 1, size.shape))
        # A circular hinge's tangent sets its damping. It is that of further flow, not the slope of a whole step.
        for column, step in enumerate(1e-6 * size[0] * np.eye(size.shape[1]) if name != "circular_beam" else ()):
            slopes = (disturbed.tried(deformations + step)[0] - disturbed.tried(deformations - step)[0]) / (
                2 * step.sum()
            )
            scales = np.sqrt(np.abs(tangents[:, column, [column]] * np.diagonal(tangents, 0, 1, 2)))
            assert np.all(np.abs(slopes - tangents[:, :, column]) <= 1e-3 * scales + 1e-7 * np.abs(plain.initial).max())
        assert disturbed.tried(deformations)[0] == pytest.approx(forces, rel=1e-7, abs=1e-6)
        disturbed.commit()
        softest = min(softest, tangents[0, 0, 0])
    assert softest < 0.5 * np.abs(disturbed.initial[0, 0, 0]) or name == "damper"


def test_no_element_is_deformed_by_a_rigid_motion():
    """The ground stays still, so the elements that stand on it are left out."""
    seen = set()
    for name, structure in zip(MODELS, structures(), strict=True):
        # Storey springs stand for a building that is rigid against rocking.
        shift, turn = np.array([0.3, -0.7, 0.2]), np.array([0.02, -0.05, 0.03]) * {"devices": (0, 0, 1)}.get(name, 1)
        moves = np.array([[*(shift + np.cross(turn, node.position)), *turn] for node in structure.nodes])
        deformations = structure.deformations(moves.flat[structure.equation_keys])
        is_above = structure.elements.storeys > 0
        assert np.abs(deformations[is_above]).max() < 1e-12 < np.abs(deformations[~is_above]).max()
        seen |= {elements.type_of(each.spec) for each in structure.elements.elements if each.storey > 0}
    assert seen == set(elements.TYPES)
