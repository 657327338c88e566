"""Structures made node by node: the order of their equations, their modes, and what is said when they cannot stand."""

import numpy as np
import pytest
import scipy

import yure
from support.frames import regular_frame, shuffled
from support.made import elastic, example, pulse, shear
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import Run, ground_input, ground_samples
from yure.assembly import assemble, described
from yure.assembly.devices import add_bearing, add_damper
from yure.solver.elements import hinged_beam, spring
from yure.solver.elements.contract import BendingPlane
from yure.solver.linear import eigenvalues
from yure.solver.linear import elastic as factorising
from yure.solver.linear.ordering import skyline_work
from yure.solver.recorders.histories import DISPLACEMENT, SHEAR
from yure.solver.sparse import combined
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.modes import eigenpairs, elastic_displacements, main_eigenpairs
from yure.solver.system.nodes import X, Z


def _truss(diagonal):
    """A square of 3 m in the XZ plane, pinned at its two lower corners."""
    builder = SystemBuilder(axes=1)
    a, b = builder.node("A", (0, 0, 0), moves=()), builder.node("B", (3, 0, 0), moves=())
    c, d = builder.node("C", (0, 0, 3), {X: 10.0}, moves=(X, Z)), builder.node("D", (3, 0, 3), moves=(X, Z))
    builder.level(c, 3.0)
    for start, end in [(a, c), (b, d), (c, d), *[(a, d)] * diagonal]:
        builder.add("bar", spring.Spec(1e5), [builder.elongation(start, end)], storey=0)
    return builder.build()


def test_a_truss_has_the_flexibility_of_virtual_work():
    """A unit force at C gives −1 in the top chord, √2 in the diagonal and −1 in the post BD."""
    assert eigenpairs(_truss(diagonal=True)).frequencies == pytest.approx([(1e5 / 4 / 10) ** 0.5])


def test_a_column_with_fixed_ends_bends_and_shears():
    """Its flexibility is h³/(12EI) + h/(G·As)."""
    builder = SystemBuilder(axes=1)
    builder.level(builder.node("", (0, 0, 3), {X: 100.0}, moves=[X], storey=0), 3.0)
    hinge, chord = yure.Elastic(stiffness=6e5 / 3), combined((1 / 3, builder.drift(0, (1, 0))))
    builder.add("C", hinged_beam.Spec(BendingPlane(3.0, 1e5, 4e5), (hinge, hinge)), [chord, chord], storey=0)
    assert eigenpairs(builder.build()).frequencies ** -2 == pytest.approx([100 * (27 / 12e5 + 3 / 4e5)])


@pytest.mark.parametrize("largest_band", [np.inf, 0], ids=["band", "sparse"])
def test_a_mechanism_is_named_by_a_node_and_a_direction(monkeypatch, largest_band):
    monkeypatch.setattr(factorising, "_LARGEST_BAND_WORK", largest_band)
    with pytest.raises(yure.InputError, match=r"nothing holds the node [CD] along X"):
        eigenpairs(_truss(diagonal=False))


def test_the_storey_that_buckles_is_named():
    """The third storey carries 200 t over 3 m, which takes 654 kN/m."""
    model = shear([elastic(5e4), elastic(5e4), elastic(600.0), elastic(5e4)])
    with pytest.raises(yure.InputError, match="the floor at the top of storey 3 gives way along X"):
        yure.time_history(model, pulse(1.0), p_delta=True)
    storeys = [each.replace(name=name) for each, name in zip(model.storeys, ("B1", "1F", "2F", "3F"), strict=True)]
    with pytest.raises(yure.InputError, match=r"storey 3 \(2F\) gives way"):
        yure.time_history(model.replace(storeys=storeys), pulse(1.0), p_delta=True)


def test_the_part_that_bends_or_rocks_is_named_and_not_the_storeys_that_lean_on_it():
    model = shear([elastic(6e5)] * 5)
    storeys = [each.replace(bending_stiffness=2e4 if at == 1 else None) for at, each in enumerate(model.storeys)]
    for weak, place in (
        (model.replace(storeys=storeys), "storey 2 gives way along X"),
        (model.replace(base=yure.Base(rocking_stiffness=1e4)), "Base gives way about Y"),
    ):
        with pytest.raises(yure.InputError, match=place):
            yure.time_history(weak, pulse(1.0), p_delta=True)


def _tower_on_a_podium(storeys, podium_stiffness):
    def storey(mass, stiffness):
        lines = [{"direction": axis, "position": at, "spring": elastic(stiffness)} for axis in "xy" for at in (-15, 15)]
        return yure.EccentricStorey(height=4.0, mass=mass, plan=(30, 30), frames=lines)

    tower = [storey(1000.0, 1e6)] * storeys
    damping = {"kind": "initial", "ratio": 0.02}
    return yure.EccentricBuilding(damping=damping, storeys=[storey(300.0 * storeys, podium_stiffness), *tower])


def test_a_podiums_mode_is_found_under_a_tall_tower():
    """The podium is nearly an oscillator by itself, with ω² = k/m. Its modes are the last of 123."""
    pairs = main_eigenpairs(assemble(_tower_on_a_podium(40, 1e8)))
    podium = 2 + np.argmax(pairs.participation[2:, 0] ** 2)
    assert pairs.frequencies[podium] == pytest.approx((2e8 / 12_000) ** 0.5, rel=0.01)


@pytest.mark.parametrize("count", range(10, 14))
def test_the_last_mode_asked_for_is_not_a_mix_of_two_with_one_period(count):
    ratios = yure.modes(_tower_on_a_podium(59, 1e6), count).mass_ratios[:, :2]
    assert ratios.min(axis=1).max() < 1e-10


@pytest.mark.parametrize("size", [(3, 2, 12), (9, 6, 3)], ids=["tall", "wide"])
def test_shuffled_nodes_give_the_same_modes_for_the_same_work(size):
    model = regular_frame(*size)
    usual, mixed = assemble(model), shuffled(described(model), 0).build()
    assert skyline_work(mixed.tops) <= 1.1 * skyline_work(usual.tops)
    assert eigenpairs(mixed, 6).frequencies == pytest.approx(eigenpairs(usual, 6).frequencies, rel=1e-9)


def test_a_wide_frame_is_ordered_across_its_plan():
    """Across the plan, an equation reaches over one line of 7 joints on each of 3 floors. A level has 70 joints."""
    structure = assemble(regular_frame(9, 6, 3))
    assert skyline_work(structure.tops) < structure.equation_count * (3 * 7 * 3 + 9 + 3) ** 2


def test_the_sparse_factorisation_agrees_with_the_band(monkeypatch):
    structure = assemble(regular_frame(3, 2, 4))
    loads = np.random.default_rng(0).normal(size=(2, structure.equation_count))
    expected = elastic_displacements(structure, loads)
    monkeypatch.setattr(factorising, "_LARGEST_BAND_WORK", 0)
    assert elastic_displacements(structure, loads) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


def test_lanczos_finds_a_long_chains_modes_in_closed_form():
    """n equal masses on equal springs have ω = 2·√(k/m)·sin((2j − 1)·π/(4n + 2))."""
    builder, count = SystemBuilder(axes=1), 2000
    for storey in range(count):
        builder.level(builder.node("", (0, 0, storey + 1), {X: 2.0}, moves=[X], storey=storey), 1.0)
        builder.add("X", spring.Spec(8e6), builder.drifts(storey), storey=storey)
    expected = 4000 * np.sin((2 * np.arange(1, 9) - 1) * np.pi / (4 * count + 2))
    assert eigenpairs(builder.build(), 8).frequencies == pytest.approx(expected, rel=1e-8)


def test_lanczos_finds_both_of_two_modes_with_one_period(monkeypatch):
    """A square frame's modes along X and Y share their periods. The first pass is made to miss one."""
    structure, eigsh = assemble(regular_frame(1, 1, 40)), scipy.sparse.linalg.eigsh
    expected = eigenpairs(structure)

    def missing_one(operator, count, **options):
        values, vectors = eigsh(operator, count + (count > 1), **options)
        return (values[:-1], vectors[:, :-1]) if count > 1 else (values, vectors)

    monkeypatch.setattr(eigenvalues, "_DENSE_UP_TO", 0)
    monkeypatch.setattr(scipy.sparse.linalg, "eigsh", missing_one)
    found = eigenpairs(structure, 5)
    assert found.frequencies[:5] == pytest.approx(expected.frequencies[:5], rel=1e-8)
    assert found.participation[:2] == pytest.approx(expected.participation[:2], abs=1e-6)


def test_only_the_histories_asked_for_are_kept_and_the_envelopes_cover_all():
    damped, ground = DampedModel(example("shear-5-bilinear")), ground_input(ground_samples(pulse()), 0.01, 0.005)
    whole, some = (Run(damped, ground, 1200, 1, outputs).finish() for outputs in (None, [3, 0]))
    assert some.histories.forces == pytest.approx(whole.histories.forces[:, [3, 0]])
    assert some.extremes.forces == pytest.approx(np.abs(whole.histories.forces).max(axis=0))
    assert some.extremes.work == pytest.approx(
        np.trapezoid(whole.histories.forces, whole.histories.deformations, axis=0)
    )


def _isolated_portal(hinge):
    """Two columns of 3 m under a rigid beam of 100 t, with an oil damper. They stand on a slab of 50 t on a bearing."""
    builder = SystemBuilder(axes=1)
    for storey, (mass, height, top) in enumerate([(50.0, 1.0, 1.0), (100.0, 3.0, 4.0)]):
        builder.level(builder.node("", (0, 0, top), {X: mass}, moves=[X], storey=storey), height)
    chord = combined((1 / 3, builder.drift(1, (1, 0))))
    for name in ("C1", "C2"):
        spec = hinged_beam.Spec(BendingPlane(3.0, 1e5, np.inf), (hinge, hinge))
        builder.report(builder.add(name, spec, [chord, chord], storey=1), "i")
    add_damper(builder, "D1", OIL, builder.drift(1, (1, 0)), 1)
    add_bearing(builder, "B1", BEARING, [builder.drift(0, (1, 0)), {}], 0)
    return builder.build()


OIL = yure.OilDamper(stiffness=5e4, coefficient=800.0, relief_force=60.0, post_relief_ratio=0.1)
BEARING = yure.BilinearBearing(stiffness=2e4, yield_force=120.0, post_yield_ratio=0.1)


@pytest.mark.slow
def test_a_portal_with_a_damper_and_a_bearing_equals_its_storey_model():
    """With both ends fixed, the two columns are one spring of 2·12EI/h³ that yields at 2·2My/h."""
    hinge = yure.Bilinear(stiffness=6e5 / 3, yield_force=150.0, post_yield_ratio=0.02)
    storey = yure.Bilinear(stiffness=24e5 / 27, yield_force=200.0, post_yield_ratio=0.02)
    model = yure.ShearBuilding(
        damping={"kind": "tangent", "ratio": 0.02},
        storeys=[
            yure.ShearStorey(height=1.0, mass=50.0, bearings=[BEARING]),
            yure.ShearStorey(height=3.0, mass=100.0, spring=storey, dampers=[OIL]),
        ],
    )
    motion = pulse(8.0).scaled(1.5)
    expected = yure.time_history(model, motion, step=0.005)
    ground = ground_input(ground_samples(motion), motion.dt, 0.005)
    run = Run(DampedModel(model, structure=_isolated_portal(hinge)), ground, len(expected.time) - 1, 1).finish()
    assert run.outcome == "completed" and expected.ductilities.max() > 2
    assert run.histories.floors[:, DISPLACEMENT] == pytest.approx(expected.displacement.history, abs=1e-6)
    assert run.extremes.forces[2:] == pytest.approx(expected.peak_forces[1:], rel=1e-5)


@pytest.mark.slow
def test_a_space_frame_takes_a_damper_and_a_bearing():
    """The base shear, from the floors' forces, must be what the columns and the two devices carry."""
    model = regular_frame(2, 1, 3)
    builder = described(model)
    add_damper(builder, "D1", OIL.replace(count=6), builder.drift(0, (1, 0), (0, 6)), 0)
    add_bearing(builder, "B1", BEARING, [builder.drift(0, unit, (12, 0)) for unit in ((1, 0), (0, 1))], 0)
    builder.clearances = {}
    motion = pulse(5.0).scaled(2.0)
    structure, ground = builder.build(), ground_input(ground_samples(motion), motion.dt, 0.005)
    run = Run(DampedModel(model, structure=structure), ground, 1000, 1).finish()
    forces, outputs = run.histories.forces, structure.outputs
    columns = [
        place
        for place, (name, storey) in enumerate(zip(outputs.names, outputs.storeys, strict=True))
        if storey == 0 and name.endswith((" X i", " X j"))
    ]
    devices = [outputs.names.index(name) for name in ("D1", "B1 X")]
    length = structure.elements.elements[0].spec.plane.length
    assert run.outcome == "completed" and np.abs(forces[:, devices]).max(axis=0).min() > 100
    carried = forces[:, columns].sum(axis=1) / length + forces[:, devices].sum(axis=1)
    assert run.histories.floors[:, SHEAR, 0, 0] == pytest.approx(carried, abs=1e-6 * np.abs(carried).max())
