"""The ground's acceleration at any instant of a run."""

from typing import NamedTuple

from yure.base.values import Floats
from yure.compiled import Bundle, inlined


class Shaking(NamedTuple):
    """The first five fields of `GroundInput`. A study plans thousands of runs, and this is far quicker to make."""

    samples: Floats
    samples_per_step: float
    cosine: float
    sine: float
    step: float


class GroundInput(Bundle):
    samples: Floats
    """(sample, the record's X or Y). The ground is still after the last one.

    A third column is the upward acceleration, already scaled.
    """
    samples_per_step: float
    cosine: float
    sine: float
    """The cosine and the sine are those of the direction of incidence, times the scale factor."""
    step: float
    newton_iterations: int = 12
    initial_stiffness_iterations: int = 2000


@inlined
def sampled(samples: Floats, position: float) -> tuple[float, float]:
    """The record at a position counted in samples, by linear interpolation."""
    last = len(samples) - 1
    if position > last + 1e-6:
        return 0.0, 0.0
    index = max(min(int(position), last - 1), 0)
    share = position - index
    x = samples[index, 0] + share * (samples[index + 1, 0] - samples[index, 0])
    y = samples[index, 1] + share * (samples[index + 1, 1] - samples[index, 1])
    return x, y


@inlined
def ground_at(ground: GroundInput, step: float) -> tuple[float, float]:
    """The acceleration along the model's X and Y, at a time counted in steps."""
    x, y = sampled(ground.samples, step * ground.samples_per_step)
    return ground.cosine * x - ground.sine * y, ground.sine * x + ground.cosine * y


@inlined
def upward_at(ground: GroundInput, step: float) -> float:
    """The acceleration along Z, at a time counted in steps."""
    samples, position, last = ground.samples, step * ground.samples_per_step, len(ground.samples) - 1
    if samples.shape[1] < 3 or position > last + 1e-6:
        return 0.0
    index = max(min(int(position), last - 1), 0)
    return float(samples[index, 2] + (position - index) * (samples[index + 1, 2] - samples[index, 2]))
