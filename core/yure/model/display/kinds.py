"""The `ModelDisplay` subclass of each kind of model."""

from yure.model import Model
from yure.model.display.frames import FrameDisplay
from yure.model.display.members.display import MemberDisplay
from yure.model.display.model_display import ModelDisplay
from yure.model.display.piers import PierDisplay
from yure.model.display.plans import EccentricDisplay
from yure.model.display.simple import MssDisplay, OscillatorDisplay, ShearDisplay

DISPLAYS: dict[str, type[ModelDisplay]] = {
    "oscillator": OscillatorDisplay,
    "mss": MssDisplay,
    "shear": ShearDisplay,
    "eccentric": EccentricDisplay,
    "pier": PierDisplay,
    "frame": FrameDisplay,
    "members": MemberDisplay,
}


def display_of(model: Model) -> ModelDisplay:
    return DISPLAYS[model.kind](model)


def kind_names() -> dict[str, str]:
    return {kind: each.title() for kind, each in DISPLAYS.items()}
