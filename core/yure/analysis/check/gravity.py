"""A frame's member ductilities with the gravity moments added. The time history leaves those moments out.

    μ with gravity = max(μ, min(ME/My, 1)) + ML/My

μ is the ductility and ME the peak moment from the time history. ML is the gravity moment, and My the yield moment in
the sense of ML. Up to 1 this is the usual check of ML + ME against My. Beyond 1 it is only an estimate.
"""

import numpy as np

from yure.analysis.history.result import HistoryResult
from yure.base.values import Floats
from yure.model import SpaceFrame
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members

_POINTS_PER_SPAN = 21


def _at_hinges(model: SpaceFrame, peaks: Floats, ductilities: Floats) -> Floats:
    """(member, end): the ductilities with gravity, from the peak moments and ductilities in that same shape."""
    parts = members(model)
    gravity = gravity_moments(model).at(
        np.array([(each.zones[0], each.zones[0] + each.length) for each in parts.bending])
    )
    by_end = [
        [[sense.yield_force for sense in end] for end in (each.senses, each.end_senses)] for each in parts.bending
    ]
    strengths = np.where(gravity > 0, *np.moveaxis(np.array(by_end), 2, 0))
    seismic_ratios = np.minimum(peaks / strengths, 1.0)
    return np.asarray(np.maximum(ductilities, seismic_ratios) + np.abs(gravity) / strengths)


def _by_member(model: SpaceFrame, values: Floats) -> Floats:
    """The hinges' entries of an array over all reported springs, as (member, end)."""
    return values[: 2 * len(members(model).bending)].reshape(-1, 2)


def at_hinges(history: HistoryResult) -> Floats:
    """(member, end): the ductility with gravity of each hinge of a space frame."""
    model = history.model
    assert isinstance(model, SpaceFrame)
    return _at_hinges(model, _by_member(model, history.peak_forces), _by_member(model, history.ductilities))


def _in_spans(model: SpaceFrame, peaks: Floats) -> Floats:
    """Each beam's largest sagging moment along its span, over the yield moment of its bottom bars. 0 for a column.

    The seismic moment varies linearly between the peak end moments, `peaks` (member, end), and acts in either sense.
    """
    bending, along = members(model).bending, np.linspace(0, 1, _POINTS_PER_SPAN)
    gravity = gravity_moments(model).at(np.array([each.zones[0] + each.length * along for each in bending]))
    seismic = np.abs(peaks[:, :1] * (1 - along) - peaks[:, 1:] * along)
    strengths = np.array(
        [
            np.inf if each.is_column else min(each.senses[1].yield_force, each.end_senses[1].yield_force)
            for each in bending
        ]
    )
    return np.asarray((seismic - gravity).max(axis=1) / strengths)


def with_gravity(history: HistoryResult) -> tuple[float, str] | None:
    """The largest ductility with gravity of any beam or column, and that member's storey and name.

    None unless the model is a space frame with beams or columns.
    """
    if not isinstance(model := history.model, SpaceFrame) or not members(model).bending:
        return None
    bending = members(model).bending
    ductilities = np.maximum(at_hinges(history).max(axis=1), _in_spans(model, _by_member(model, history.peak_forces)))
    worst = bending[int(ductilities.argmax())]
    return float(ductilities.max()), f"{worst.storey + 1}, {worst.name}"


def yielding_at_rest(model: SpaceFrame) -> list[str]:
    """The members that gravity alone brings past their yield moments, worst first.

    A frame with none is sure to carry its weight, by the lower-bound theorem.
    """
    if not (bending := members(model).bending):
        return []
    no_response = np.zeros((len(bending), 2))
    ratios = np.maximum(_at_hinges(model, no_response, no_response).max(axis=1), _in_spans(model, no_response))
    return [f"{bending[at].storey + 1}, {bending[at].name}" for at in np.argsort(-ratios) if ratios[at] > 1]
