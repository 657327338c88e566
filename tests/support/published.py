"""Figures from the papers and from independent calculations, and Yure's counterpart of each.

The tests hold the two together; `validation/page.py` sets them side by side in the manual.
"""

import functools
import gzip
import json
import math

import numpy as np

import yure
from support.made import awkward, example
from support.records import DATA, PAIRS, RECORDS, fukiai, record, reference, takatori
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.orbits.result import OrbitResult
from yure.analysis.orbits.run import run_orbit_study
from yure.analysis.orbits.settings import OrbitSettings
from yure.base.progress import run_to_end
from yure.base.units import GRAVITY
from yure.model.storeys.eccentricity import eccentricity
from yure.motion.examples import example_motion
from yure.motion.processing import trimmed
from yure.motion.reading import read_record
from yure.motion.spectra import rotd50

# Fujii, Nakano and Sanada (2005), Tables 1 and 3: Ex, Ey, Jx, Jy, Rex, Rey; mass ratios of three modes; ψ in degrees.
ECCENTRIC = {
    "a-w1": ((0.495, 0, 1.365, 1.365, 0, 0.389), (0, 0.829, 1, 0, 0, 0.171), -90),
    "a-w2": ((0.495, 0, 1.174, 1.589, 0, 0.328), (0, 0.919, 1, 0, 0, 0.081), -90),
    "b-w1": ((0.495, 0, 1.566, 1.566, 0, 0.333), (0, 0.913, 1, 0, 0, 0.087), -90),
    "b-w2": ((0.495, 0, 1.530, 2.071, 0, 0.246), (0, 0.979, 1, 0, 0, 0.021), -90),
    "c-w1": ((0.495, 0.248, 1.252, 1.252, 0.220, 0.441), (0.145, 0.583, 0.800, 0.200, 0.054, 0.217), 63),
    "c-w2": ((0.495, 0.270, 1.028, 1.392, 0.293, 0.397), (0.042, 0.758, 0.614, 0.175, 0.344, 0.066), 77),
}
# D1U* and D2V* in m for kokuji:very-rare:2, from an independent calculation on the envelopes.
MODAL_PEAKS = {
    "a-w1": (0.167, 0.149),
    "a-w2": (0.150, 0.050),
    "b-w1": (0.150, 0.149),
    "b-w2": (0.150, 0.050),
    "c-w1": (0.177, 0.126),
    "c-w2": (0.162, 0.058),
}
# Base shear in kN, and drifts in cm from the ground up under Ai and MAP, from an independent calculation.
FIVE_STOREYS = {
    "standard": (12039.0, (1.838,) * 5, (1.838, 4.038, 6.202, 7.494, 6.112)),
    "weak-1": (9631.2, (1.832, *(1.002,) * 4), (1.832, 1.084, 1.104, 1.020, 0.760)),
    "weak-3": (12039.0, (1.838, 1.838, 6.071, 1.838, 1.838), (1.838, 4.136, 10.896, 6.713, 4.217)),
}
# Hirata and Sugawara, Tables 3 to 5, for Ai and then MAP: shears in kN and drift angles in 1/10,000, from the top down.
FIFTEEN_STOREYS = {
    "frame-15": (
        "9183 13693 17605 21150 24404 27415 30150 32627 34871 36884 38700 40281 41634 42761 43667",
        "70 106 141 162 179 175 173 189 200 196 180 168 153 131 88",
        "5695 10221 14590 18789 22784 26541 29972 33051 35722 37916 39664 40968 41868 42406 42628",
        "33 51 72 86 104 111 131 174 205 210 196 178 153 125 82",
    ),
    "frame-15-weak-1": (
        "9105 13577 17456 20971 24198 27184 29895 32351 34576 36572 38372 39940 41281 42399 43298",
        "62 93 122 140 156 154 156 177 197 201 195 193 190 182 141",
        "5377 9661 13815 17835 21694 25373 28789 31921 34727 37137 39168 40777 41960 42714 43047",
        "30 47 65 77 89 95 111 147 185 200 203 206 204 194 149",
    ),
    "frame-15-weak-7": (
        "8801 13123 16873 20270 23389 26275 28896 31270 33421 35350 37090 38606 39902 40983 41851",
        "52 75 95 109 126 129 146 195 200 159 124 108 99 90 65",
        "5435 9758 13935 17956 21789 25409 28723 31660 34074 35935 37381 38471 39239 39704 39899",
        "30 48 66 78 92 102 132 193 202 164 126 106 94 83 59",
    ),
}
# Fujii, Tables 1 and 2: T0, Ty and Te in s, and the scale of Fukiai for a ductility of 2.
OSCILLATORS = {
    "h09": (0.449, 0.898, 0.996, 0.2852),
    "h15": (0.579, 1.159, 1.286, 0.2688),
    "h21": (0.686, 1.371, 1.521, 0.3161),
    "h30": (0.819, 1.639, 1.818, 0.4842),
}
# El Centro, from an independent calculation: (components, period, h, β) and then (V_I, V_ΔE, Δt).
ENERGY = {
    (2, 0.5, 0.1, 0.0): (1.426, 0.462, 0.258),
    (2, 1.0, 0.1, 0.0): (1.364, 0.551, 0.488),
    (2, 2.0, 0.1, 0.0): (1.406, 0.626, 0.969),
    (1, 1.0, 0.0177, 0.0586): (1.059, 0.552, 0.478),
}
# Inoue, Watanabe and Igarashi, Table 3: peaks in cm, (case, period).
ORBIT_CASES = ("diagonal", "circular", "elliptical", "random")
ORBITS_ELASTIC = np.array([(7.0, 44.0, 73.0), (7.1, 45.8, 74.2), (7.0, 44.0, 73.0), (7.0, 40.9, 74.0)])
ORBITS_PLASTIC = np.array([(7.3, 43.1, 59.1), (10.0, 50.8, 81.0), (7.8, 44.6, 58.1), (6.2, 39.1, 67.1)])

# The part of each bundled motion, in s.
FIBRE_CASES, FIBRE_STEP = {"pulse": (0, 9), "design": (3, 13), "lopsided": (0, 9)}, 0.005
# Base shears in kN at 0° and 45°, with fibre columns in OpenSeesPy.
OBLIQUE_SHEARS = 3562.0, 4395.0

BRIDGE, NOTIFICATION = yure.design_spectrum("jra:2-II:II"), yure.design_spectrum("kokuji:very-rare:2")


def opensees_case(case):
    """Ours over OpenSees': the period, the peak displacement, and each spring's peak."""
    model = example(case["model"])
    result = yure.time_history(model, record(*case["records"]), scale=float(case["scale"]), step=case["step"])
    springs = result.peak_deformations / case["peak_deformations"] if "peak_deformations" in case else []
    return np.array(
        [yure.modes(model).periods[0] / case["period"], result.peak_displacement / case["peak_displacement"], *springs]
    )


def small_frame():
    """Ours over OpenSees', by analysis."""
    model, theirs = yure.load_model(DATA / "small-frame.toml"), reference("small-frame")
    path = yure.pushover(model, "own", own_loads=(0.4, 0.6), until_displacement=0.12)
    roof, *pushed = np.transpose(theirs["roof_shear_floor_twist"])
    ours = path.storey_shears[:, 0], path.displacements[:, 0, 0], path.displacements[:, 1, 2]
    shaken = theirs["history"]
    motion = trimmed(example_motion("pulse"), 0, shaken["seconds"])
    history = yure.time_history(model, motion, scale=shaken["scale"], step=shaken["step"])
    return {
        "periods": yure.modes(model).periods / theirs["periods"],
        "pushover": np.array([np.interp(roof, path.displacements[:, 1, 0], values) for values in ours]) / pushed,
        "time history": history.displacement.peaks / shaken["peaks"],
    }


def fibre_case(case):
    """A frame with interacting columns, and its motion. OpenSees has no Takeda rule, so the hinges are bilinear."""
    model = yure.load_model(DATA / "small-frame.toml") if case == "lopsided" else awkward("oblique-frame")
    motion = trimmed(example_motion("design" if case == "design" else "pulse"), *FIBRE_CASES[case]).scaled_to(pgv=1.3)
    damping = {"kind": "initial", "ratio": 0.03}
    return model.replace(hinges="bilinear", column_hinges="interacting", damping=damping), motion


def fibre_drifts(case):
    """Ours and OpenSees', (storey, X or Y)."""
    ours = yure.time_history(*fibre_case(case), step=FIBRE_STEP).storey_drift.peaks[:, :2]
    return ours, np.array(reference("fibre-frame")[case])


def oblique_pushes(column_hinges):
    model = awkward("oblique-frame").replace(column_hinges=column_hinges)
    return [yure.pushover(model, "ai", direction=angle, until_displacement=0.21) for angle in (0.0, math.pi / 4)]


def eccentric_model(name):
    model = example(f"eccentric-{name}")
    found, modes = eccentricity(model.storeys[0]), yure.modes(model)
    ratios = (*found.offset_ratios, *found.torsional_radius_ratios, *found.eccentricity_ratios)
    return ratios, tuple(modes.mass_ratios.ravel()), math.degrees(modes.principal_angle)


def five_storeys(name, pattern):
    return (
        100
        * yure.pushover(example(f"shear-5-{name}"), pattern, until_base_shear=FIVE_STOREYS[name][0]).storey_drifts[-1]
    )


def fifteen_storeys(name, **changes):
    """The paper's and ours, each Ai's shears and drift angles and then MAP's, from the ground up."""
    paper = np.array([row.split() for row in FIFTEEN_STOREYS[name]], dtype=float)[:, ::-1] / [[1], [1e4], [1], [1e4]]
    paths = [yure.pushover(example(name).replace(**changes), pattern, until_drift=1 / 50) for pattern in ("ai", "map1")]
    return paper, np.array([row for path in paths for row in (path.storey_shears[-1], path.storey_drifts[-1] / 3)])


def energy_estimate(name, motion=None):
    settings = EnergySettings(check=motion is None)
    return run_to_end(run_energy_estimate(example(f"oscillator-{name}"), motion or fukiai(), settings))


def el_centro_energy(components, period, viscous, hysteretic):
    motion = PAIRS["El Centro"]() if components == 2 else record("at2/RSN6_IMPVALL.I_I-ELC180-hor1.AT2")
    spectrum = yure.energy_spectrum(motion, [period], viscous, hysteretic)
    return spectrum.v_i[0], spectrum.v_de[0], spectrum.half_cycle[0]


def peer_spectra():
    """Ours over PEER's, from 0.1 s up."""
    ratios = {"PSA": [], "RotD50": []}
    for entry in json.loads(gzip.decompress((RECORDS / "published/peer_nga_west2.json.gz").read_bytes())):
        motion, periods = record(*(f"at2/{name}" for name in entry["fnames"])), np.array(entry["period"])
        for theirs in entry["spectra"]:
            ours = rotd50(motion, periods, theirs["damping"]) / GRAVITY
            ratios["RotD50"] += list((ours / theirs["rotd50"])[periods >= 0.1])
            if "h1" in theirs:
                ours = yure.response_spectrum(motion, periods, theirs["damping"]).psa / GRAVITY
                ratios["PSA"] += list((ours / [theirs["h1"], theirs["h2"]])[:, periods >= 0.1].ravel())
    return {name: np.array(values) for name, values in ratios.items()}


def cgs_spectra():
    """Ours over the California Geological Survey's, (channel, Sd or Sv or Sa, period), from 0.1 s up."""
    lines = (RECORDS / "published/CE89146.V3").read_text(encoding="latin-1").splitlines()

    def block(start):
        return np.array([float(line[at : at + 10]) for line in lines[start : start + 10] for at in range(0, 80, 10)])[
            :78
        ]

    starts, ratios = [number for number, line in enumerate(lines) if line.startswith("Damping =")], []
    for start, trace in zip(starts, read_record(RECORDS / "csmip/CE89146.V2").traces, strict=True):
        periods = block(start - 27)
        ours = yure.response_spectrum(yure.Motion(dt=trace.dt, acceleration=trace.acceleration), periods)
        theirs = [unit * block(start + 1 + 13 * index) for index, unit in enumerate((0.0254, 0.0254, GRAVITY))]
        ratios.append((np.vstack([ours.sd, ours.sv, ours.sa]) / theirs)[:, periods >= 0.1])
    return np.array(ratios)


def matched_ratios(name, refine):
    """Periods other than those used in fitting, the ratios to the target there, and the SI ratio."""
    periods = np.concatenate([np.arange(0.1, 2.5, 0.013), np.arange(2.5, 5.001, 0.05)])
    wave = yure.match_spectrum(PAIRS[name](), BRIDGE, refine=refine).motion
    achieved, wanted = yure.response_spectrum(wave, periods).bidirectional_sa, BRIDGE.acceleration(periods)
    areas = [np.trapezoid((values * periods)[periods <= 2.5], periods[periods <= 2.5]) for values in (achieved, wanted)]
    return achieved / wanted, areas[0] / areas[1]


@functools.cache
def orbit_study():
    models, motions = (
        [example(f"mss-{period}") for period in (0.4, 1.0, 1.8)],
        [record("text/JR_Takatori_NS.acc"), takatori()],
    )
    return run_to_end(run_orbit_study(models, motions, OrbitSettings(target=BRIDGE, count=1, step=0.005)))


def orbit_peaks(elastic):
    study = orbit_study()
    return 100 * np.array(
        [[study.response(model, case, elastic).peak_displacement for model in range(3)] for case in range(4)]
    )


@functools.cache
def pier_study():
    """The paper's piers under the same four inputs, up to its largest scale."""
    models = [example(f"pier-{height}-jsce") for height in (10, 20)]
    settings = OrbitSettings(target=BRIDGE, scale=0.7, last=0.7, count=1, step=0.005)
    begun = OrbitResult(models=tuple(models), settings=settings, motions=orbit_study().motions)
    return run_to_end(run_orbit_study(models, [takatori()], settings, begun))


def pier_ladder(model, scales):
    """(case, scale): top displacements in m."""
    result = yure.ida(pier_study().models[model], orbit_study().motions, scales, step=0.005)
    return np.array([curve.demands for curve in result.curves()])


def pier_peaks(model, elastic):
    """Each case's top displacement, in m."""
    return np.array([pier_study().response(model, case, elastic).peak_displacement for case in range(4)])
