"""Constant-ductility and constant-strength spectra."""

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.dynamic.batch import COMPLETED, Case, RunOptions, Runs, bracketing, run_study, share_done
from yure.analysis.ida.run import study_notices
from yure.analysis.notices import motion_notices
from yure.messages import InputError, Message
from yure.model import Oscillator
from yure.model.base import Damping
from yure.model.springs import Bilinear, Muto, Spring, Takeda
from yure.motion.motion import Motion
from yure.motion.processing import one_component
from yure.motion.spectra import response_spectrum
from yure.progress import Progress
from yure.units import GRAVITY
from yure.values import DampingRatio, FieldError, Floats, Number, Value

Period = Annotated[Number, Field(ge=0.02, le=30)]
_GROWTH, _GROUP, _HALVINGS = 1.06, 32, 3


class InelasticSettings(Value):
    kind: Literal["inelastic"] = "inelastic"
    constant: Literal["ductility", "strength"] = "ductility"
    ductilities: Annotated[tuple[Annotated[Number, Field(ge=1, le=50)], ...], Field(min_length=1, max_length=12)] = (
        1.0,
        2.0,
        4.0,
    )
    strengths: Annotated[tuple[Annotated[Number, Field(ge=0.001, le=10)], ...], Field(min_length=1, max_length=12)] = (
        0.2,
        0.3,
        0.5,
    )
    """Yield force over weight."""
    component: Literal["x", "y"] = "x"
    rule: Literal["bilinear", "takeda", "muto"] = "bilinear"
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)] = 0.05
    yield_stiffness_ratio: Annotated[Number, Field(ge=0.02, le=1)] = 0.25
    """Secant over initial stiffness at yield, for the trilinear rules, which crack at a third of their strength."""
    damping: DampingRatio = 0.05
    damping_kind: Literal["initial", "tangent"] = "initial"
    shortest: Period = 0.1
    longest: Period = 5.0
    count: Annotated[int, Field(strict=True, ge=2, le=500)] = 40

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.longest <= self.shortest:
            raise FieldError("longest", InputError("fit.range", "must be longer than the shortest period"))
        return self

    @property
    def periods(self) -> Floats:
        """Elastic."""
        return np.geomspace(self.shortest, self.longest, self.count)

    def oscillator(self, period: float) -> Oscillator:
        """As strong as it is heavy. Scaling the motion by s is the same as a strength of 1/s."""
        common = {
            "stiffness": float(2 * np.pi / period) ** 2,
            "yield_force": GRAVITY,
            "post_yield_ratio": self.post_yield_ratio,
        }
        spring: Spring = Bilinear(**common)
        if self.rule != "bilinear":
            rule, exponent = (Takeda, 0.4) if self.rule == "takeda" else (Muto, 0.5)
            reach = spring.yield_point[0] / self.yield_stiffness_ratio
            spring = rule(**common, crack_force=GRAVITY / 3, yield_deformation=reach, unloading_exponent=exponent)
        return Oscillator(damping=Damping(kind=self.damping_kind, ratio=self.damping), mass=1.0, spring=spring)


class InelasticResult(Value):
    kind: Literal["inelastic"] = "inelastic"
    settings: InelasticSettings
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    def spectra(self) -> Floats:
        """(strength or ductility or displacement, curve, period); NaN where not yet known.

        Of the strengths that give a ductility, the highest is taken.
        """
        settings = self.settings
        constants = settings.ductilities if settings.constant == "ductility" else settings.strengths
        values = np.full((3, len(constants), settings.count), np.nan)
        for period in range(settings.count):
            runs = self.runs.of(period, 0)
            known = runs.outcomes == COMPLETED
            scales, ductilities, displacements = (
                runs.scales[known],
                runs.demand("ductility")[known],
                runs.demand("displacement")[known],
            )
            for curve, constant in enumerate(constants):
                hits = np.flatnonzero(
                    ductilities >= constant if settings.constant == "ductility" else scales == 1 / constant
                )
                if hits.size and settings.constant == "strength":
                    values[:, curve, period] = constant, ductilities[hits[0]], displacements[hits[0]] * constant
                elif hits.size:
                    around = slice(hits[0], hits[0] + 2)
                    scale = np.interp(constant, np.append(0, ductilities)[around], np.append(0, scales)[around])
                    values[:, curve, period] = (
                        1 / scale,
                        constant,
                        displacements[hits[0]] / ductilities[hits[0]] * constant / scale,
                    )
        return values


def run_inelastic(
    motion: Motion,
    settings: InelasticSettings,
    earlier: InelasticResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[InelasticResult]]:
    wave = one_component(motion, int(settings.component == "y"))
    if wave.pga == 0:
        raise InputError("motion.still", "the motion is zero throughout").at(field="motions")
    # The search starts where the oscillator is still elastic.
    firsts = (
        (0.9 if settings.rule == "bilinear" else 0.3)
        * GRAVITY
        / response_spectrum(wave, settings.periods, settings.damping).psa[0]
    )

    def scales(runs: Runs, first: float) -> list[float]:
        if settings.constant == "strength":
            return [1 / strength for strength in settings.strengths]
        beyond = [
            (runs.demand("ductility") >= ductility) | (runs.outcomes != COMPLETED) for ductility in settings.ductilities
        ]
        return [
            scale
            for exceeded in beyond
            for scale in bracketing(first, _GROWTH, _GROUP, runs.scales, exceeded, _HALVINGS)
        ]

    def plan(runs: Runs) -> list[Case]:
        return [
            Case(period, 0, scale) for period, first in enumerate(firsts) for scale in scales(runs.of(period, 0), first)
        ]

    oscillators = [settings.oscillator(period) for period in settings.periods]
    for runs, remaining in run_study(
        oscillators, [wave], plan, RunOptions(), earlier.runs if earlier else None, executor
    ):
        notices = *motion_notices([motion]), *study_notices(runs, remaining)
        result = InelasticResult(settings=settings, runs=runs, remaining=remaining, notices=notices)
        yield Progress(share_done(runs, remaining), result)
