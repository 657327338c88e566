"""Estimates over the mean peaks of time histories, frame by frame."""

import functools
import math
from itertools import product
from typing import NamedTuple

import numpy as np

import yure
from support import published
from support.buildings import random_eccentric, random_shear
from support.made import awkward, example
from support.records import DATA, reference
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import peaks_only
from yure.analysis.estimate import trust
from yure.analysis.estimate.check import matched_pair

LEVELS, PAIRS = (0.2, 0.6, 1.0), 6


class Comparison(NamedTuple):
    group: str
    model: object
    level: float
    means: np.ndarray
    results: dict
    """By method."""

    def ratios(self, method):
        result = self.results[method]
        if result.peak_deformations is None:
            return np.zeros(0)
        ratios = trust.compared_ratios(result, result.peak_deformations, self.means)
        return ratios[np.isfinite(ratios)]

    def is_moderate(self, method):
        ductilities = self.results[method].ductilities
        return ductilities is not None and ductilities.max() <= 4


def mean_peaks(model, target, level, pairs=PAIRS):
    """Each pair is also turned by 90°."""
    damped, waves = DampedModel(model), [matched_pair(target, seed).motion for seed in range(1, pairs + 1)]
    runs = [peaks_only(damped, wave, level, angle).finish() for wave in waves for angle in (0.0, math.pi / 2)]
    return np.mean([run.peak_deformations for run in runs], axis=0)


def _compared(group, model, target, level, means=None):
    results = {method: yure.estimate(model, target, levels=[level], method=method) for method in ("paper", "refined")}
    pairs = 2 if model.kind == "frame" else PAIRS
    return Comparison(group, model, level, mean_peaks(model, target, level, pairs) if means is None else means, results)


def buildings():
    yield from (("The paper's six", example(f"eccentric-{name}")) for name in published.ECCENTRIC)
    yield from (("30 random eccentric", random_eccentric(seed)) for seed in range(30))
    yield from (("12 random shear", random_shear(seed)) for seed in range(12))


@functools.cache
def storey_models():
    """The ten made-up buildings come with means of 24 runs, five of whose twelve pairs have recorded phases."""
    found = [_compared(*each, published.NOTIFICATION, level) for each in buildings() for level in LEVELS]
    for case in reference("estimates/mean-peaks"):
        model = yure.load_model(DATA / "estimates" / case["model"])
        found.append(
            _compared("Ten awkward ones", model, published.NOTIFICATION, case["level"], np.array(case["mean_peaks"]))
        )
    return found


@functools.cache
def space_frames():
    frames = [awkward(name) for name in ("oblique-frame", "setback-frame", "walls-one-way")]
    frames += [yure.load_model(DATA / "small-frame.toml").replace(hinges="takeda", column_hinges="interacting")]
    return [_compared("Space frames", frame, published.NOTIFICATION, level) for frame in frames for level in LEVELS]


def under(spectrum):
    """Every third building, at one level."""
    return [_compared(*each, yure.design_spectrum(spectrum), 1.0) for each in list(buildings())[::3]]


def pooled(comparisons, method, moderate=None):
    chosen = [each for each in comparisons if moderate is None or each.is_moderate(method) == moderate]
    return np.concatenate([np.zeros(0), *(each.ratios(method) for each in chosen)])


def measured():
    """In the form of `trust.MEASURED`."""
    comparisons, found = [*storey_models(), *space_frames()], {}
    for key in product(("one storey", "storeys", "shear", "frame"), ("paper", "refined"), (True, False)):
        ratios = pooled([each for each in comparisons if trust.building_class(each.model) == key[0]], *key[1:])
        if len(ratios):
            values = np.median(ratios), ratios.min(), ratios.max(), np.mean(ratios < 0.8)
            found[key] = tuple(np.round(values, 2).tolist())
    return found
