"""A cyclic analysis as tables and figures."""

from typing import Any, NamedTuple

import numpy as np

from yure.analysis.cyclic.cycles import cycles
from yure.analysis.cyclic.result import CyclicResult, work_along
from yure.base.values import Floats
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit


class _Drawn(NamedTuple):
    """One loop. Its displacements and forces are (point, direction)."""

    name: str
    displacements: Floats
    forces: Floats
    colour: Colour

    @property
    def travel(self) -> Floats:
        return np.cumsum(np.linalg.norm(np.diff(self.displacements, axis=0, prepend=0), axis=1))

    @property
    def work(self) -> Floats:
        return work_along(self.displacements, self.forces)

    @property
    def totals(self) -> Floats:
        """(direction; the largest force, the largest the other way, or the energy)"""
        forces = self.forces
        return np.column_stack(
            [forces.max(axis=0, initial=0), forces.min(axis=0, initial=0), self.work[-1:].sum(axis=0)]
        )


def _loops(result: CyclicResult) -> list[_Drawn]:
    """The measured loops, and last the computed one."""
    found: list[tuple[str, Floats, Floats, Colour]] = []
    if result.measured is not None:
        found.append((tr("Measured"), result.displacements, result.measured, "muted"))
    if (loop := result.settings.measured_loop) is not None and (forces := loop.all_forces) is not None:
        name, colour = (tr("Measured loop"), "ink") if found else (tr("Measured"), "muted")
        found.append((name, loop.path_on(result.model), forces, colour))
    found.append((tr("Computed"), result.finest.displacements, result.finest.forces, "yielded"))
    width = result.forces.ndim
    return [_Drawn(name, path.reshape(-1, width), forces.reshape(-1, width), hue) for name, path, forces, hue in found]


def _axes(result: CyclicResult) -> list[str]:
    """What follows a label to name each direction. A line needs nothing."""
    return [" X", " Y"] if result.forces.ndim == 2 else [""]


def _about_z(result: CyclicResult) -> list[tuple[str, Floats, Unit]]:
    """The twist or the torque that holds it, if the result has either."""
    both = (tr("Twist"), result.twists, units.MILLIRADIAN), (tr("Torque"), result.torques, units.MOMENT)
    return [(label, values, unit) for label, values, unit in both if values is not None]


def _about_z_by_step(result: CyclicResult) -> list[tuple[str, Floats, Unit]]:
    values = result.finest.about_z
    return [] if values is None else [(label, values, unit) for label, _, unit in _about_z(result)]


def _of_pier(result: CyclicResult) -> list[tuple[str, Floats, Unit]]:
    """A pier's ductility and strains, each the largest up to each step."""
    steps = result.finest
    if steps.ductilities is None or steps.strains is None:
        return []
    labels = tr("Strain at the face"), tr("Strain of the core"), tr("Strain of the bars")
    strains = [(label, values, units.PER_CENT) for label, values in zip(labels, steps.strains.T, strict=True)]
    return [(tr("Curvature ductility"), steps.ductilities, units.NONE), *strains]


def _cycles_table(result: CyclicResult) -> list[Table]:
    """A row for each cycle along a line. A path in plan has no such table."""
    steps = result.finest
    if steps.forces.ndim == 2 or not (found := cycles(steps.displacements, steps.forces)):
        return []
    columns = [Column(tr("Cycle"), np.arange(1, len(found) + 1))]
    for side, sign in enumerate("+−"):
        columns.append(Column(f"δ{sign}", [each.displacements[side] for each in found], units.length()))
        columns.append(Column(f"Q{sign}", [each.forces[side] for each in found], units.FORCE))
    columns.append(Column(tr("Energy"), [each.energy for each in found], units.ENERGY))
    columns.append(Column("heq", np.array([each.damping_ratio for each in found]), units.PER_CENT))
    ends, of_pier = [each.last_step for each in found], _of_pier(result)
    columns += [Column(label, values[ends], unit) for label, values, unit in of_pier]
    note = tr("The ductility and the strains are the largest up to the end of each cycle.") if of_pier else ""
    return [Table(tr("Each cycle"), columns, note=note)]


def _ratios(result: CyclicResult) -> Floats:
    """(measured loop, direction, as `totals`): measured over computed. NaN where nothing was computed."""
    *measured, computed = (each.totals for each in _loops(result))
    force, reach = np.abs(computed[:, :2]).max(), np.abs(result.displacements).max(initial=0)
    is_known = np.abs(computed) > 1e-5 * force * np.array([1, 1, reach])
    return np.reshape(measured, (-1, *computed.shape)) / np.where(is_known, computed, np.nan)


def tables(result: CyclicResult) -> list[Table]:
    loops, axes = _loops(result), _axes(result)
    names = [each.name + axis for each in loops for axis in axes]
    labels = tr("Largest force"), tr("Largest force the other way"), tr("Energy")
    totals = zip(
        labels, np.vstack([each.totals for each in loops]).T, (units.FORCE, units.FORCE, units.ENERGY), strict=True
    )
    rows: list[tuple[str, Cell, Unit]] = [(tr("Outcome"), outcome_name(result.outcome), units.NONE)]
    if len(axes) == 2:
        resultant = float(np.linalg.norm(result.finest.forces, axis=1).max(initial=0))
        rows.append((tr("Largest resultant force"), resultant, units.FORCE))
    rows += [
        (tr("{name}, largest", name=label), float(np.abs(values).max(initial=0)), unit)
        for label, values, unit in (*_about_z_by_step(result), *_of_pier(result))
    ]
    found = [Table(tr("Loops"), [Column(tr("Name"), names), *(Column(*each) for each in totals)])]
    if len(loops) > 1:
        ratios = map(Column, labels, _ratios(result).reshape(-1, 3).T, strict=True)
        found.append(Table(tr("Measured over computed"), [Column(tr("Name"), names[: -len(axes)]), *ratios]))
    return [*found, listing(tr("Summary"), rows), *_cycles_table(result)]


def _orbit(title: str, unit: Unit, paths: list[tuple[str, Floats, Colour]]) -> Figure:
    series = [Series(name, values[:, 0], values[:, 1], colour, "thin") for name, values, colour in paths]
    return Figure(title, Axis("X", unit), Axis("Y", unit), series, equal=True)


def figures(result: CyclicResult) -> list[Figure]:
    loops, travelled = _loops(result), Axis(tr("Distance travelled"), units.length())
    found = [
        Figure(
            tr("Loops") + axis,
            Axis(tr("Top displacement"), units.length()),
            Axis(tr("Force"), units.FORCE),
            [Series(each.name, each.displacements[:, at], each.forces[:, at], each.colour, "thin") for each in loops],
        )
        for at, axis in enumerate(_axes(result))
    ]
    if len(found) == 2:
        paths = [(each.name, each.displacements, each.colour) for each in loops[result.measured is not None :]]
        found.append(_orbit(tr("Top displacement orbit"), units.length(), paths))
        found.append(_orbit(tr("Force orbit"), units.FORCE, [(each.name, each.forces, each.colour) for each in loops]))
    found += [
        Figure(label, travelled, Axis(label, unit), [Series("", loops[-1].travel, values, "yielded", "thin")])
        for label, values, unit in _about_z_by_step(result)
    ]
    energies = [Series(each.name, each.travel, each.work.sum(axis=1), each.colour) for each in loops]
    return [*found, Figure(tr("Energy"), travelled, Axis(tr("Energy"), units.ENERGY), energies)]


def points(result: CyclicResult) -> list[Table]:
    """The displacements and the forces at the path's points, at those of a measured loop, and at every step."""
    loops, axes = _loops(result), list(enumerate(_axes(result)))

    def columns(drawn: list[_Drawn]) -> list[Column]:
        path = drawn[-1].displacements
        return [
            *(Column(tr("Top displacement") + axis, path[:, at], units.length()) for at, axis in axes),
            *(Column(each.name + axis, each.forces[:, at], units.FORCE) for each in drawn for at, axis in axes),
        ]

    apart = [] if result.settings.measured_loop is None else [Table(tr("Measured loop"), columns([loops.pop(-2)]))]
    by_step = loops.pop()
    width = by_step.forces.shape[1]
    loops.append(
        by_step._replace(displacements=result.displacements.reshape(-1, width), forces=result.forces.reshape(-1, width))
    )
    at_points = [*columns(loops), *(Column(*each) for each in _about_z(result))]
    at_steps = [*columns([by_step]), *(Column(*each) for each in (*_about_z_by_step(result), *_of_pier(result)))]
    return [Table(tr("Points"), at_points), *apart, Table(tr("Every step"), at_steps)]


def numbers(result: CyclicResult) -> dict[str, Any]:
    ratios = _ratios(result)
    optional = {"twists": result.twists, "torques": result.torques, "measured_ratios": ratios if len(ratios) else None}
    known = {key: values for key, values in optional.items() if values is not None}
    steps = {key: values for key, values in result.finest if values is not None}
    return {
        "displacements": result.displacements,
        "forces": result.forces,
        **known,
        "energy": result.energy,
        "steps": steps,
    }
