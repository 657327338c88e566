"""What the engineer describes: frozen, validated, one file a kind."""

from typing import Annotated

from pydantic import Field

from yure.model.eccentric import EccentricBuilding
from yure.model.frame import SpaceFrame
from yure.model.mss import MultipleShearSpring
from yure.model.oscillator import Oscillator
from yure.model.pier import Pier
from yure.model.shear import ShearBuilding

Model = Annotated[
    Oscillator | MultipleShearSpring | ShearBuilding | EccentricBuilding | Pier | SpaceFrame,
    Field(discriminator="kind"),
]
