"""The axial forces in a frame's columns, checked against limits in compression and in tension.

An interacting column is made of fibres, so its strength depends on N, Mx and My together. A column with independent
hinges has a fixed strength about each axis.

Axial forces are in kN. They include the gravity force, and compression is positive. Interacting column c has the ends
2c, its foot, and 2c + 1, its head.
"""

from collections.abc import Iterator

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model, SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import FibreColumn, node_name

# The limit on compression is a fraction of b·D·Fc, the section's area times the concrete's strength. The limit on
# tension is a fraction of ag·σy, the yield force of all its bars. Beyond these a real column has little ductility. The
# model does not show that, because its fibres never soften.
MOST_COMPRESSION, MOST_TENSION = 2 / 3, 3 / 4


def fibre_columns(model: Model) -> list[FibreColumn]:
    """The model's interacting columns. The list is empty unless the model is a space frame."""
    return members(model).columns if isinstance(model, SpaceFrame) else []


def with_weight(model: Model, tensions: Floats) -> Floats:
    """(column, least or greatest compression), from the least and greatest tension added to the gravity force."""
    return np.asarray(np.array([[column.weight] for column in fibre_columns(model)]) - tensions[:, ::-1])


def axial_range(model: Model, forces: Floats) -> Floats | None:
    """(interacting column, least or greatest compression), from `forces` (step, spring). None without such columns."""
    if not fibre_columns(model):
        return None
    tensions = forces[:, members(model).axial_places]
    return with_weight(model, np.column_stack([tensions.min(axis=0), tensions.max(axis=0)]))


def axial_ratios(model: Model, peaks: Floats) -> Floats:
    """(column, compression over b·D·Fc or tension over ag·σy), from `peaks` (column, least or greatest compression)."""
    strengths = [(column.section.concrete_force, -column.section.bar_force) for column in fibre_columns(model)]
    return np.asarray(np.maximum(peaks[:, ::-1] / strengths, 0.0))


def end_forces(model: Model, forces: Floats, end: int) -> Floats:
    """(step, N or the moment along X or along Y) at one column end, from `forces` (step, spring)."""
    parts = members(model)
    compression = parts.columns[end // 2].weight - forces[:, parts.axial_places[end // 2]]
    return np.column_stack([compression, forces[:, parts.column_end_places[end]]])


def governing_end(model: Model, ductilities: Floats) -> int | None:
    """Index of the interacting column end with the largest ductility. None without such columns."""
    return int(ductilities[members(model).column_end_places].max(axis=1).argmax()) if fibre_columns(model) else None


def axial_notices(model: Model, peaks: Floats | None) -> Iterator[Message]:
    """Notices for interacting columns that pass a limit. `peaks` is (column, least or greatest compression)."""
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
            yield _compression_notice(**values)
        elif ratios.max() > limit:
            yield message(
                "frame.tension",
                "Columns in tension past 3/4 of their bars' strength: {count}, up to {ratio:.2f} in storey {storey}, "
                "{name}. The foundation is taken to hold them down.",
                **values,
            )


def independent_ratios(model: SpaceFrame, tensions: Floats) -> Floats:
    """(column, compression over b·D·Fc or tension over ag·σy) for the columns with independent hinges.

    `tensions` is (column, least or greatest tension added to the gravity force).
    """
    parts = members(model)
    carried = parts.axial_force | {edge.end: edge.spring.weight for edge in parts.edges}
    weights = np.array([carried[node] for node in parts.axial_strengths])[:, None]
    strengths = np.reshape(list(parts.axial_strengths.values()), (-1, 2))
    return np.asarray(np.maximum((weights - tensions) * (1, -1) / strengths, 0.0))


def independent_notices(model: SpaceFrame, tensions: Floats) -> Iterator[Message]:
    """Notices for columns with independent hinges that pass the limit on compression or on tension."""
    if not len(tensions):
        return
    for ratios, limit in zip(independent_ratios(model, tensions).T, (MOST_COMPRESSION, MOST_TENSION), strict=True):
        node = list(members(model).axial_strengths)[int(ratios.argmax())]
        values = {"count": np.sum(ratios > limit), "ratio": ratios.max(), "storey": node[0], "name": node_name(node)}
        if ratios.max() > limit == MOST_COMPRESSION:
            yield _compression_notice(**values)
        elif ratios.max() > limit:
            yield message(
                "frame.pulled",
                "Columns in tension past 3/4 of their bars' strength: {count}, up to {ratio:.2f} in storey {storey}, "
                "{name}. Independent hinges keep their full strength there, so the drifts are too small. Choose "
                "interacting columns.",
                **values,
            )


def _compression_notice(**values: object) -> Message:
    return message(
        "frame.compression",
        "Columns compressed past 2/3 of b·D·Fc: {count}, up to {ratio:.2f} in storey {storey}, {name}. Crushing is not "
        "modelled, so their strength is overstated. Enlarge them.",
        **values,
    )
