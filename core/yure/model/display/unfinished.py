"""Drawing an eccentric storey while it is being typed, by putting placeholders where its values are not yet valid."""

from typing import Any

from yure.base.messages import InputError
from yure.model.components.bearings import ElasticBearing
from yure.model.components.dampers import OilDamper
from yure.model.components.springs import Elastic
from yure.model.display.devices import CLASSES, bearing_names, damper_names
from yure.model.display.drafts import Draft, read, without_blanks
from yure.model.storeys.eccentric import EccentricStorey, Frame


def number_or(value: object, otherwise: float, positive: bool = True) -> float:
    """`value` if it is a usable number, and else `otherwise`. With `positive`, it must also be above zero."""
    return (
        float(value)
        if isinstance(value, int | float) and abs(value) < 1e15 and (value > 0 or not positive)
        else otherwise
    )


def _device(row: Draft, kinds: dict[str, str], place: Draft, stand_in: Any) -> Any:
    """The device that the row describes at `place`, or `stand_in` if the row is not valid."""
    try:
        return CLASSES[row["kind"]](**without_blanks(row) | place) if row.get("kind") in kinds else stand_in
    except InputError:
        return stand_in


def _damper(row: Draft) -> Any:
    place: Draft = {
        "direction": "y" if row.get("direction") == "y" else "x",
        "position": number_or(row.get("position"), 0.0, positive=False),
    }
    return _device(row, damper_names(), place, OilDamper(stiffness=1.0, coefficient=1.0, **place))


def _bearing(row: Draft) -> Any:
    place: Draft = {"position": tuple(number_or(read(row, ("position", axis)), 0.0, positive=False) for axis in (0, 1))}
    return _device(row, bearing_names(), place, ElasticBearing(stiffness=1.0, **place))


def drawable(storey: Draft) -> EccentricStorey:
    """A storey that can be drawn, made from an unfinished draft. It is not validated, and must not be analysed."""
    frames = [
        Frame(
            name=frame.get("name") or "",
            direction="y" if frame.get("direction") == "y" else "x",
            position=number_or(frame.get("position"), 0.0, positive=False),
            spring=Elastic(stiffness=number_or(read(frame, ("spring", "stiffness")), 1.0)),
        )
        for frame in storey.get("frames") or []
    ]
    mass, centre = (
        number_or(storey.get("mass"), 1.0),
        tuple(number_or(read(storey, ("centre", axis)), 0.0, positive=False) for axis in (0, 1)),
    )
    return EccentricStorey.model_construct(
        height=1.0,
        mass=mass,
        inertia=number_or(storey.get("inertia"), 50 * mass),
        centre=centre,
        frames=tuple(frames),
        dampers=tuple(map(_damper, storey.get("dampers") or ())),
        bearings=tuple(map(_bearing, storey.get("bearings") or ())),
    )
