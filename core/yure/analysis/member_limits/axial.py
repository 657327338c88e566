"""The forces in a frame's interacting columns. Axial forces include the weight, and compression is positive.

Column c has the ends 2c, its foot, and 2c + 1.
"""

from collections.abc import Iterator

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model, SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import FibreColumn, node_name

# Of b·D·Fc and of ag·σy. Beyond these a column has little ductility, which fibres that never soften do not show.
MOST_COMPRESSION, MOST_TENSION = 2 / 3, 3 / 4


def fibre_columns(model: Model) -> list[FibreColumn]:
    return members(model).columns if model.HAS_HINGES else []


def with_weight(model: Model, tensions: Floats) -> Floats:
    """(column, least or greatest compression) from the least and greatest tension added to the weight."""
    return np.asarray(np.array([[column.weight] for column in fibre_columns(model)]) - tensions[:, ::-1])


def axial_range(model: Model, forces: Floats) -> Floats | None:
    """(column, least or greatest) from (step, spring)."""
    if not fibre_columns(model):
        return None
    tensions = forces[:, members(model).axial_places]
    return with_weight(model, np.column_stack([tensions.min(axis=0), tensions.max(axis=0)]))


def axial_ratios(model: Model, peaks: Floats) -> Floats:
    """(column, compression over b·D·Fc or tension over ag·σy)"""
    strengths = [(column.section.concrete_force, -column.section.bar_force) for column in fibre_columns(model)]
    return np.asarray(np.maximum(peaks[:, ::-1] / strengths, 0.0))


def end_forces(model: Model, forces: Floats, end: int) -> Floats:
    """(step, N or the moment along X or along Y) from (step, spring)."""
    parts = members(model)
    compression = parts.columns[end // 2].weight - forces[:, parts.axial_places[end // 2]]
    return np.column_stack([compression, forces[:, parts.column_end_places[end]]])


def governing_end(model: Model, ductilities: Floats) -> int | None:
    return int(ductilities[members(model).column_end_places].max(axis=1).argmax()) if fibre_columns(model) else None


def axial_notices(model: Model, peaks: Floats | None) -> Iterator[Message]:
    if peaks is None:
        return
    for ratios, limit in zip(axial_ratios(model, peaks).T, (MOST_COMPRESSION, MOST_TENSION), strict=True):
        worst = fibre_columns(model)[int(ratios.argmax())]
        values = {
            "count": int(np.sum(ratios > limit)),
            "ratio": ratios.max(),
            "storey": worst.storey + 1,
            "name": worst.name,
        }
        if ratios.max() > limit == MOST_COMPRESSION:
            yield _crushed(**values)
        elif ratios.max() > limit:
            yield message(
                "frame.tension",
                "Columns in tension past 3/4 of their bars' strength: {count}, up to {ratio:.2f} in storey {storey}, "
                "{name}. The foundation is taken to hold them down.",
                **values,
            )


def independent_ratios(model: SpaceFrame, tensions: Floats) -> Floats:
    """As `axial_ratios`, of the columns with independent hinges, from the least and greatest tension added."""
    parts = members(model)
    weights = np.array([parts.axial_force[node] for node in parts.axial_strengths])[:, None]
    strengths = np.reshape(list(parts.axial_strengths.values()), (-1, 2))
    return np.asarray(np.maximum((weights - tensions) * (1, -1) / strengths, 0.0))


def independent_notices(model: SpaceFrame, tensions: Floats) -> Iterator[Message]:
    if not len(tensions):
        return
    for ratios, limit in zip(independent_ratios(model, tensions).T, (MOST_COMPRESSION, MOST_TENSION), strict=True):
        node = list(members(model).axial_strengths)[int(ratios.argmax())]
        values = {"count": np.sum(ratios > limit), "ratio": ratios.max(), "storey": node[0], "name": node_name(node)}
        if ratios.max() > limit == MOST_COMPRESSION:
            yield _crushed(**values)
        elif ratios.max() > limit:
            yield message(
                "frame.pulled",
                "Columns in tension past 3/4 of their bars' strength: {count}, up to {ratio:.2f} in storey {storey}, "
                "{name}. Independent hinges keep their full strength there, so the drifts are too small. Choose "
                "interacting columns.",
                **values,
            )


def _crushed(**values: object) -> Message:
    return message(
        "frame.compression",
        "Columns compressed past 2/3 of b·D·Fc: {count}, up to {ratio:.2f} in storey {storey}, {name}. Crushing is not "
        "modelled, so their strength is overstated. Enlarge them.",
        **values,
    )
