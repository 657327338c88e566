"""The conditions that end a push, and the notices for a push that ends short of its limit."""

from collections.abc import Iterator

from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import pattern_names
from yure.base.messages import Message, message
from yure.model import Model
from yure.solver.system.levels import COLLAPSE_DRIFT_ANGLE

# A model without a height has no drift angle, so its push gives up at this ductility instead.
_LARGEST_DUCTILITY = 100.0
# Gravity shortens the columns, and so slackens rods. Up to this drift angle they may not yet carry anything.
_SLACK_DRIFT = 1 / 300


def furthest_drift(model: Model, springs: SpringSet) -> float:
    """The drift at which a push gives up: a drift angle in rad, or a displacement in m for a model without height."""
    return (
        COLLAPSE_DRIFT_ANGLE
        if model.storey_heights is not None
        else _LARGEST_DUCTILITY * float(springs.yield_deformations.min())
    )


def ending(control: DisplacementControl, reached: bool | None, furthest: float, stalled: bool) -> str | None:
    """The outcome of a push after its latest step, or None if the push should go on.

    `reached` is what `DisplacementControl.step` returned, and `furthest` comes from `furthest_drift`. `stalled` says
    that the push has used up its allowance of steps.
    """
    if reached is None or (stalled and not reached):
        return "diverged"
    if control.is_crushed:
        return "collapsed"
    if reached:
        return "completed"
    # The load has fallen to nothing, so all lateral strength is lost.
    is_in_slack = control.has_slack and control.largest_drift < _SLACK_DRIFT
    if control.factor * control.elastic_flexibility <= 1e-9 * control.largest_drift and not is_in_slack:
        return "collapsed"
    return "unreached" if control.largest_drift >= furthest else None


def path_notices(path: Path) -> Iterator[Message]:
    """The notice for a push that ended short of its limit. A completed push has none."""
    values = {
        "label": pattern_names().get(path.label, path.label),
        "step": path.steps,
        "shear": float(path.storey_shears[:, 0].max()),
    }
    if path.outcome == "unreached":
        yield message(
            "push.unreached",
            "{label}: the limit was not reached. The largest base shear was {shear:,.0f} kN.",
            **values,
        )
    if path.outcome == "collapsed":
        yield message(
            "push.collapsed", "{label}: all lateral strength is lost at step {step}, short of the limit.", **values
        )
    if path.outcome == "diverged":
        yield message(
            "push.diverged", "{label}: the solver found no equilibrium after step {step}. Results end there.", **values
        )
