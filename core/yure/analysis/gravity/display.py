"""A static analysis as tables, drawings and JSON."""

from dataclasses import replace
from typing import Any

import numpy as np

from yure.analysis.gravity.result import StaticResult
from yure.analysis.members.display import (
    FORCE_NAMES,
    FORCE_UNITS,
    identity_columns,
    magnification,
    names,
    walls_table,
    without_noise,
)
from yure.analysis.members.picking import as_tension, end_forces_table
from yure.base.units import GRAVITY
from yure.model.display.kinds import display_of
from yure.model.display.scenes.deflection import largest_sag
from yure.model.display.scenes.member_model import needs_page_width, report_elevations
from yure.model.display.scenes.skeleton import Skeleton
from yure.show import units
from yure.show.drawing import Drawing, MemberState, Part, Pose, View
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.scene import Diagram, Look
from yure.show.table import Cell, Column, Table, listing


def _summary(result: StaticResult) -> Table:
    totals, moves = without_noise(result.reactions[:, :3].sum(axis=0)), np.abs(result.displacements[:, :3])
    rows: list[tuple[str, Cell, units.Unit]] = [
        (tr("Outcome"), outcome_name(result.outcome), units.NONE),
        *(
            (tr("Sum of the reactions along {axis}", axis=axis), float(totals[at]), units.FORCE)
            for at, axis in enumerate("XYZ")
        ),
        (tr("Weight of the masses"), GRAVITY * result.model.total_mass, units.FORCE),
        (tr("Largest vertical displacement of a node"), float(moves[:, 2].max()), units.length()),
        (
            tr("Largest horizontal displacement of a node"),
            float(np.hypot(*moves[:, :2].T).max().round(12)),
            units.length(),
        ),
        (
            tr("Largest ductility"),
            float(np.append(result.hinge_ductilities, result.brace_ductilities).max(initial=0)) or None,
            units.NONE,
        ),
    ]
    return listing(tr("Summary"), rows)


def _reactions(result: StaticResult) -> Table:
    supported = np.flatnonzero(result.model.geometry.is_supported)
    values, labels = without_noise(result.reactions[supported]), ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
    columns = [Column(label, values[:, at], FORCE_UNITS[at], 1) for at, label in enumerate(labels)]
    nodes = Column(tr("Node"), [result.model.nodes[each].name for each in supported])
    return Table(tr("Reactions"), [nodes, *columns], np.abs(values[:, 2]))


def _members(result: StaticResult) -> Table:
    values = as_tension(without_noise(result.member_forces)).reshape(-1, 12)
    columns = [
        Column(f"{name} {end}", values[:, 6 * side + at], FORCE_UNITS[at], 1)
        for side, end in enumerate("ij")
        for at, name in enumerate(FORCE_NAMES)
    ]
    note = tr(
        "N is positive in tension at both ends. The others act on the member in its own axes, at its start i and "
        "its end j."
    )
    importance = np.abs(values[:, [4, 5, 10, 11]]).max(axis=1)
    return Table(tr("End forces"), [*identity_columns(result.model, "members"), *columns], importance, note)


def _nodes(result: StaticResult) -> Table:
    values, labels = without_noise(result.displacements), ("ux", "uy", "uz", "θx", "θy", "θz")
    columns = [
        Column(label, values[:, at], units.length() if at < 3 else units.MILLIRADIAN) for at, label in enumerate(labels)
    ]
    nodes = Column(tr("Node"), [node.name for node in result.model.nodes])
    return Table(tr("Displacements"), [nodes, *columns], np.abs(values[:, :3]).max(axis=1))


def _walls(result: StaticResult) -> list[Table]:
    if result.wall_shears is None or result.wall_ductilities is None:
        return []
    return [walls_table(result.model, result.wall_strengths, result.wall_shears, result.wall_ductilities)]


def tables(result: StaticResult) -> list[Table]:
    model, note = result.model, tr("N is positive in tension.")
    braces = [*identity_columns(model, "braces"), Column("N", without_noise(result.brace_forces), units.FORCE, 1)]
    bearings = [Column(tr("Name"), model.labels("bearings")), Column("N", result.bearing_axial_forces, units.FORCE, 1)]
    every = (
        _summary(result),
        _reactions(result),
        _members(result),
        Table(tr("Braces"), braces, np.abs(result.brace_forces), note),
        Table(tr("Bearings"), bearings, note=tr("Each is for one bearing, and positive in tension.")),
        *_walls(result),
        _nodes(result),
    )
    return [table for table in every if len(table)]


def part_table(result: StaticResult, part: Part) -> Table:
    """The forces of one member, brace or bearing, or the displacement and reaction of one node."""
    (key, index), model = part, result.model
    if key == "members":
        ends = as_tension(without_noise(result.member_forces)[index])
        return end_forces_table(model.labels(key)[index], {"i": ends[0], "j": ends[1]})
    if key == "nodes":
        moved, reaction = (without_noise(each)[index] for each in (result.displacements, result.reactions))
        rows = [(name, float(moved[at]), units.length()) for at, name in enumerate(("ux", "uy", "uz"))]
        held = zip(("Fx", "Fy", "Fz", "Mx", "My", "Mz"), reaction.tolist(), FORCE_UNITS, strict=True)
        return listing(model.nodes[index].name, [*rows, *(held if model.nodes[index].support else ())])
    forces = result.brace_forces if key == "braces" else result.bearing_axial_forces
    return listing(model.labels(key)[index], [("N", float(forces[index]), units.FORCE)])


def pose(result: StaticResult) -> Pose:
    largest = max(float(np.abs(result.displacements[:, :3]).max()), largest_sag(Skeleton.of(result.model)))
    factor = magnification(result.model, 3 * largest)
    state = MemberState(
        factor * result.displacements,
        result.hinge_ductilities,
        result.brace_ductilities,
        result.member_forces,
        result.brace_forces,
        sag_factor=factor,
        picks_nodes=True,
    )
    return Pose(members=state, note=tr("displacement × {factor:g}", factor=factor))


def drawings(result: StaticResult) -> list[Drawing]:
    """The deflected frame, then the diagrams of M, Q and N on the elevations that the report has of the model."""
    display, deflected = display_of(result.model), pose(result)
    whole = list(display.views().values())[display.first_view()]
    forces = MemberState(end_forces=result.member_forces, brace_forces=result.brace_forces)
    views = report_elevations(Skeleton.of(result.model))
    wide, overall = any(map(needs_page_width, views)), whole(deflected)
    has_yielded = np.append(result.hinge_ductilities, result.brace_ductilities).max(initial=0) >= 1
    pictures = [replace(overall, title=tr("Under the loads"), legend=overall.legend if has_yielded else (), wide=True)]
    names: dict[Diagram, str] = {"M": tr("Bending moment M"), "Q": tr("Shear force Q"), "N": tr("Axial force N")}
    for diagram, name in names.items():
        for view in list[View](views) or [whole]:
            drawing = view(Pose(members=forces, look=Look(diagram=diagram)))
            title = tr("{diagram}: {view}", diagram=name, view=drawing.title)
            pictures.append(replace(drawing, title=title, wide=wide or not views))
    return pictures


def numbers(result: StaticResult) -> dict[str, Any]:
    arrays = {key: getattr(result, key) for key in ("displacements", "reactions", "member_forces")}
    parts = {key: values for key in ("brace_forces", "bearing_axial_forces") if len(values := getattr(result, key))}
    walls = {"wall_shears": result.wall_shears} if result.model.walls else {}
    return names(result.model) | arrays | parts | walls
