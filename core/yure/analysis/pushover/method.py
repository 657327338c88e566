"""The method of a pushover, in words."""

from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Static loading under displacement control. Ai = 1 + (1/√α − α)·2T/(1 + 3T). MAP 1 takes the loads "
            "from mass times the previous step's displacement, MAP 2 from the first mode of the secant stiffness."
            " Drifts are at the centres of mass. Equal-area trilinears keep the first slope, the last slope and "
            "the last point, and crack at a third of the yield force. They are given only for storeys that have "
            "yielded. Source: Hirata and Sugawara, Basic Study on Modal Adaptive Pushover Analysis."
        )
    ]
