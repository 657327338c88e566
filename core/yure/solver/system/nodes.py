"""Nodes, and their six components."""

from collections.abc import Mapping
from typing import NamedTuple

from yure.base.messages import Message, message

X, Y, Z, RX, RY, RZ = COMPONENTS = range(6)
"""Translations along the right-handed axes, with Z up, and rotations about them by the right hand."""


class Node(NamedTuple):
    name: str
    """Empty for a floor's centre of mass."""
    position: tuple[float, float, float]
    masses: Mapping[int, float]
    """By component, in t or t·m²."""
    storey: int | None
    """The storey that it lies at the top of, counted from 0. This and the next serve only to name the node."""
    storey_name: str = ""


def described(node: Node, component: int) -> dict[str, Message]:
    """A node and a direction in words, for an error."""
    storey = str((node.storey or 0) + 1) + (f" ({node.storey_name})" if node.storey_name else "")
    if node.storey is None:
        place = message("place.node", "the node {name}", name=node.name)
    elif node.name:
        place = message("place.joint", "{name} at the top of storey {storey}", name=node.name, storey=storey)
    else:
        place = message("place.floor", "the floor at the top of storey {storey}", storey=storey)
    axis = "XYZ"[component % 3]
    along, about = message("place.along", "along {axis}", axis=axis), message("place.about", "about {axis}", axis=axis)
    return {"place": place, "direction": along if component < RX else about}
