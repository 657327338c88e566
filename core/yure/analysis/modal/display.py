"""Modes as tables and figures: periods, effective masses, storey ratios and mode shapes."""

import math
from dataclasses import replace

import numpy as np

from yure.analysis.modal.modes import Modes
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model import EccentricBuilding, MemberModel, Model
from yure.model.display.kinds import display_of
from yure.model.display.scenes.projection import flat, project
from yure.model.display.scenes.skeleton import Skeleton
from yure.model.storeys.eccentricity import eccentricity
from yure.show import units
from yure.show.drawing import Drawing, MemberState, Pose
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.result import Presenter, present
from yure.show.scene import Look
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit

_SHAPES_DRAWN, _SHAPES_IN_3D = 4, 3
# The largest displacement in a drawing of a mode, as a share of the model's size.
_AMPLITUDE = 0.09


def modes_table(modes: Modes) -> Table:
    columns = [
        Column(tr("Mode"), np.arange(1, len(modes.periods) + 1)),
        Column(tr("Period"), modes.periods, units.SECOND),
    ]
    for axis, name in enumerate("XY"[: modes.shapes.shape[2]]):
        columns.append(Column(tr("Mass ratio {axis}", axis=name), modes.mass_ratios[:, axis], decimals=3))
    if modes.vertical_mass_ratios is not None and modes.vertical_mass_ratios.any():
        columns.append(Column(tr("Mass ratio {axis}", axis="Z"), modes.vertical_mass_ratios, decimals=3))
    if modes.damping_ratios is not None:
        columns.append(Column(tr("Damping"), modes.damping_ratios, units.PER_CENT, decimals=1))
    return Table(tr("Modes"), columns)


def storeys_table(model: Model, modes: Modes, stiffness_ratios: Floats) -> Table:
    """Each storey's eccentricity ratio Re and stiffness ratio Rs.

    An eccentric building also has E and J, its eccentricity and torsional radius over the floor's radius of gyration.
    """
    storeys = len(stiffness_ratios) if model.IS_BUILDING else 1
    columns = [Column(tr("Storey"), np.arange(1, storeys + 1))]
    if isinstance(model, EccentricBuilding):
        each = [eccentricity(storey) for storey in model.storeys]
        for symbol, field in (("E", "offset_ratios"), ("J", "torsional_radius_ratios")):
            columns += [
                Column(f"{symbol}{axis}", [getattr(one, field)[index] for one in each], decimals=3)
                for index, axis in enumerate("xy")
            ]
    if modes.eccentricity_ratios is not None:
        columns += [
            Column(f"Re{axis}", values, decimals=3)
            for axis, values in zip("xy", modes.eccentricity_ratios.T, strict=True)
        ]
    if model.IS_BUILDING:
        columns += [
            Column(f"Rs{axis}", values, decimals=3) for axis, values in zip("xy", stiffness_ratios.T, strict=False)
        ]
    return Table(
        tr("Storey ratios", context="of stiffness alone") if modes.eccentricity_ratios is None else tr("Storey ratios"),
        columns,
    )


def tables(modes: Modes) -> list[Table]:
    all_tables = [modes_table(modes)]
    if modes.model.IS_BUILDING and modes.model.storey_heights is not None:
        all_tables.append(storeys_table(modes.model, modes, modes.stiffness_ratios))
    if modes.shapes.shape[2] == 3:
        all_tables.append(
            listing(tr("Principal direction"), [(tr("ψ, clockwise from X"), modes.principal_angle, units.DEGREE)])
        )
    rows = device_rows(modes)
    return all_tables + ([listing(tr("Devices and ground"), rows)] if rows else [])


def _isolation_along_x(model: Model, index: int) -> tuple[float, float]:
    """An isolation storey's stiffness along X, and the mass that it carries."""
    stiffness = sum(each.count * each.secant(0) for storey, each in model.all_bearings if storey == index)
    if isinstance(model, MemberModel):
        shares = model.geometry.dampers.axes[:, 0, 0] ** 2
        mass = model.floor_masses[index:].sum() if model.floors else model.total_mass
    else:
        shares = np.array([each.direction != "y" for _, each in model.all_dampers])
        stiffness += sum(each.stiffness for each in model.springs_along(0)[index])
        mass = sum(each.mass for each in vars(model)["storeys"][index:])
    dampers = zip(model.all_dampers, shares, strict=True)
    stiffness += sum(
        share * each.spring.stiffness for (storey, each), share in dampers if storey == index and each.spring
    )
    return float(stiffness), float(mass)


def device_rows(modes: Modes) -> list[tuple[str, Cell, Unit]]:
    """Rows for the period that sets the damping, and for each isolation storey's properties along X."""
    model, displacement, rows = modes.model, modes.bearing_displacement, list[tuple[str, Cell, Unit]]()
    if modes.damping_period:
        rows.append((tr("Period that sets the damping"), modes.damping_period, units.SECOND))
    for index in model.isolation_storeys:
        stiffness, mass = _isolation_along_x(model, index)
        rows += [
            (tr("Bearing displacement"), displacement or tr("initial"), units.length() if displacement else units.NONE),
            (tr("Stiffness of the isolation storey"), stiffness, units.stiffness()),
            (tr("Period with a rigid superstructure"), 2 * math.pi * math.sqrt(mass / stiffness), units.SECOND),
            (
                tr("Shear coefficient of the isolation storey"),
                stiffness * displacement / (GRAVITY * mass) if displacement else None,
                units.NONE,
            ),
        ]
    return rows


def figures(modes: Modes) -> list[Figure]:
    floors = display_of(modes.model).levels(floors=True)
    levels = np.append(floors.ground, floors.places)
    shown = modes.shapes[:_SHAPES_DRAWN, :, :2]
    # Scale each shape to a largest sway of 1. A pure twist sways only by rounding error, which must not be scaled up.
    sways = np.abs(shown).max(axis=(1, 2), keepdims=True)
    shown = np.pad(shown / np.maximum(sways, 1e-6 * sways.max() or 1.0), ((0, 0), (1, 0), (0, 0)))
    return [
        Figure(
            tr("Mode shapes along {axis}", axis=name),
            Axis("", span=(-1.05, 1.05)),
            Axis(floors.axis.label, floors.axis.unit, from_zero=not floors.ground, named=floors.axis.named),
            [
                Series(f"T{mode + 1} = {modes.periods[mode]:.3f} s", shape[:, axis], levels, mode)
                for mode, shape in enumerate(shown)
            ],
        )
        for axis, name in enumerate("XY"[: shown.shape[2]])
    ]


def shape_drawings(modes: Modes) -> list[Drawing]:
    """The first modes of a member model, each drawn over the frame at rest. Other models have none."""
    if not isinstance(modes.model, MemberModel) or modes.node_shapes is None:
        return []
    display, drawings = display_of(modes.model), []
    view = list(display.views().values())[display.first_view()]
    skeleton = Skeleton.of(modes.model)
    size = _AMPLITUDE * float(np.ptp(skeleton.positions, axis=0).max())
    lines = [skeleton.links[key].ends for key in ("members", "braces")]
    at_rest = skeleton.positions[np.concatenate([*lines, modes.model.geometry.walls.sides])]
    for index, shape in enumerate(modes.node_shapes[:_SHAPES_IN_3D]):
        state = MemberState(shape * size / (np.abs(shape[:, :3]).max() or 1.0))
        x, y = modes.mass_ratios[index]
        pose = Pose(members=state, look=Look(is_solid=False), note=tr("mass ratios: X {x:.2f}, Y {y:.2f}", x=x, y=y))
        title = tr("Mode {number}, T = {period:.3f} s", number=index + 1, period=modes.periods[index])
        # A sway toward the viewer is hard to see, so a mode along Y is seen from nearer the X axis.
        azimuth, elevation = pose.viewpoint
        drawing = view(replace(pose, viewpoint=(math.pi / 2 - azimuth if y > x else azimuth, elevation)))
        assert drawing.scene is not None
        ghost = flat(project(at_rest, drawing.scene.rotation), "#c3c8cf", 1.0, is_behind=True)
        drawings.append(replace(drawing, title=title, shapes=[ghost, *drawing.shapes]))
    return drawings


present(Modes, Presenter(lambda: tr("Modes"), tables, figures))
