"""What the engineer describes: frozen, validated, one file a kind."""

from typing import Annotated

import numpy as np
from pydantic import Field

from yure.model.eccentric import EccentricBuilding
from yure.model.frame import SpaceFrame
from yure.model.mss import MultipleShearSpring
from yure.model.oscillator import Oscillator
from yure.model.pier import Pier
from yure.model.shear import ShearBuilding
from yure.values import Floats

Model = Annotated[
    Oscillator | MultipleShearSpring | ShearBuilding | EccentricBuilding | Pier | SpaceFrame,
    Field(discriminator="kind"),
]


def storey_heights(model: Model) -> Floats | None:
    """From the ground up; None for a single mass whose height is not given."""
    if isinstance(model, Oscillator | MultipleShearSpring):
        return None if model.height is None else np.array([model.height])
    if isinstance(model, Pier):
        return np.full(model.elements, model.height / model.elements)
    return np.array([storey.height for storey in model.storeys])
