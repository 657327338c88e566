"""Inelastic spectra: every number shown, against oscillators of the real strength run apart from Yure."""

import numpy as np
import pytest

from support.by_hand import Hand, check_figure, check_tables, swell
from support.checks import check_fields, printed_json, saved
from support.made import bilinear, oscillator
from yure.analysis.inelastic import display as inelastic_display
from yure.analysis.inelastic.run import run_inelastic
from yure.analysis.inelastic.settings import InelasticSettings
from yure.base.progress import run_to_end

PERIODS, MOTION, G = [0.6, 0.9, 1.35], swell(3), 9.80665


def spectra(**settings):
    common = {"shortest": 0.6, "longest": 1.35, "count": 3, "damping": 0.03, "post_yield_ratio": 0.1, "component": "y"}
    return run_to_end(run_inelastic(MOTION, InelasticSettings(**common, **settings)))


def peaks(period, strengths):
    """Displacements and ductilities of unit masses that yield at these shares of their weight."""
    hand = Hand(oscillator(bilinear((2 * np.pi / period) ** 2, 1.0, 0.1), damping=0.03))
    hand.strength = G * np.array(strengths)[:, None]
    displacements = hand.shake([MOTION.acceleration[1:]] * len(strengths)).deformations[:, 0]
    return displacements, displacements * hand.k / hand.strength[:, 0]


def check_spectra(result, names, expected, rel):
    """`expected` is {(title, symbol, unit): values as (curve, period)}."""
    assert len(inelastic_display.figures(result)) == len(expected)
    tables = {}
    for index, ((title, symbol, unit), curves) in enumerate(expected.items()):
        series = [(name, PERIODS, curve) for name, curve in zip(names, curves, strict=True)]
        axes = "Period (s)", symbol + unit
        check_figure(lambda index=index: inelastic_display.figures(result)[index], title, axes, series, rel)
        tables[title] = {"Period (s)": PERIODS, **{f"{symbol}: {name}{unit}": curve for name, _, curve in series}}
    check_tables(lambda: inelastic_display.tables(result), tables, rel)


def check_json(folder, options, strengths, ductilities, displacements, rel):
    common = "--shortest 0.6 --longest 1.35 --count 3 --damping 0.03 --post-yield-ratio 0.1 --component y"
    printed = printed_json("inelastic", *saved(folder, MOTION), *common.split(), *options.split())
    curves = {"strengths": strengths, "ductilities": ductilities, "displacements": displacements}
    check_fields(printed, {"outcome": "completed", "periods": PERIODS, **curves}, rel)


def test_constant_strength(tmp_path):
    displacements, ductilities = np.transpose([peaks(period, [0.03, 0.12]) for period in PERIODS], (1, 2, 0))
    expected = {("Ductility", "μ", ""): ductilities, ("Peak displacement", "Sd", " (mm)"): displacements}
    check_spectra(spectra(constant="strength", strengths=(0.03, 0.12)), ["Cy = 0.03", "Cy = 0.12"], expected, 1e-3)
    options = "--constant strength --strengths 0.03,0.12"
    check_json(tmp_path, options, [[0.03] * 3, [0.12] * 3], ductilities, displacements, 1e-3)


def test_constant_ductility_takes_the_highest_strength(tmp_path):
    """The strength is lowered by 2 % at a time until the ductility is reached. Then Sd = μ·Cy·g/ω²."""
    ladder, wanted, strengths = 0.8 * 0.98 ** np.arange(240), np.array([1, 2.5, 5]), []
    for period in PERIODS:
        reached = peaks(period, ladder)[1]
        around = [slice(first - 1, first + 1) for first in (reached >= wanted[:, None]).argmax(axis=1)]
        strengths.append([np.interp(mu, reached[near], ladder[near]) for mu, near in zip(wanted, around, strict=True)])
    strengths = np.transpose(strengths)
    displacements = wanted[:, None] * strengths * G * (np.array(PERIODS) / 2 / np.pi) ** 2
    expected = {("Yield force over weight", "Cy", ""): strengths, ("Peak displacement", "Sd", " (mm)"): displacements}
    check_spectra(spectra(ductilities=(1, 2.5, 5)), ["μ = 1", "μ = 2.5", "μ = 5"], expected, 2e-3)
    check_json(tmp_path, "--ductilities 1,2.5,5", strengths, np.outer(wanted, np.ones(3)), displacements, 2e-3)


@pytest.mark.parametrize("rule", ["takeda", "muto"])
def test_a_trilinear_oscillators_ductility_is_over_its_secant_yield_deformation(rule):
    """Too strong to crack, it moves as an elastic one, and yields at Cy·g/(αy·ω²)."""
    displacements, ductilities = np.transpose([peaks(period, [8.0]) for period in PERIODS], (1, 2, 0))
    expected = {("Ductility", "μ", ""): 0.3 * ductilities, ("Peak displacement", "Sd", " (mm)"): displacements}
    result = spectra(constant="strength", strengths=(8,), rule=rule, yield_stiffness_ratio=0.3)
    check_spectra(result, ["Cy = 8"], expected, 1e-3)
