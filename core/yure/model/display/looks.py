"""The look of each kind of model."""

from yure.model import Model
from yure.model.display.frames import FrameLook
from yure.model.display.look import Look
from yure.model.display.piers import PierLook
from yure.model.display.plans import EccentricLook
from yure.model.display.simple import OscillatorLook, ShearLook, StarLook

LOOKS: dict[str, type[Look]] = {
    "oscillator": OscillatorLook,
    "mss": StarLook,
    "shear": ShearLook,
    "eccentric": EccentricLook,
    "pier": PierLook,
    "frame": FrameLook,
}


def look(model: Model) -> Look:
    return LOOKS[model.kind](model)


def kind_names() -> dict[str, str]:
    return {kind: each.title() for kind, each in LOOKS.items()}
