"""The method of a pushover, in words."""

from yure.model import Model
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Static loading under displacement control. MAP 1 takes the loads from mass times the previous step's "
            "displacement, MAP 2 from the first mode of the secant stiffness. Equal-area trilinears keep the first "
            "slope, the last slope and the last point, and have their first corner at a third of the yield force. "
            "Source: Hirata and Sugawara, Basic Study on Modal Adaptive Pushover Analysis."
        )
    ]


def model_method(model: Model) -> list[str]:
    """The sentences of the method that differ between a building and a pier."""
    of_pier = tr(
        "A limit on the drift angle applies to the slope of the steepest element, which is larger than the top's "
        "displacement over the height. The trilinear is that of base shear against top displacement."
    )
    of_building = tr(
        "Ai = 1 + (1/√α − α)·2T/(1 + 3T). Drifts are at the centres of mass. Only storeys that have yielded are given "
        "a trilinear."
    )
    return [of_building if model.HAS_FLOORS else of_pier]
