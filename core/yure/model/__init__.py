"""The models that an engineer describes. Each is an immutable value that is validated when it is made."""

from typing import Annotated

from pydantic import Field

from yure.model.grid_frame.frame import SpaceFrame
from yure.model.members.model import MemberModel
from yure.model.pier.cantilever import Pier
from yure.model.storeys.eccentric import EccentricBuilding
from yure.model.storeys.mss import MultipleShearSpring
from yure.model.storeys.oscillator import Oscillator
from yure.model.storeys.shear import ShearBuilding

Model = Annotated[
    Oscillator | MultipleShearSpring | ShearBuilding | EccentricBuilding | Pier | SpaceFrame | MemberModel,
    Field(discriminator="kind"),
]
