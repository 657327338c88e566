"""docs/validation.md."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

import numpy as np

import yure
from support import columns, estimates, published
from support.files.markdown import listed, spread, table
from support.made import awkward, example
from support.random_models import random_history
from support.records import PAIRS, record, reference
from support.sense import nonsense
from validation import concrete_sections, estimate_sections, member_errors
from validation.plots import picture
from yure.analysis.orbits.display import profiles
from yure.analysis.pushover.condensing import run_eccentric_model, run_shear_model
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.progress import run_to_end
from yure.model.components.springs import Takeda
from yure.motion.processing import one_component, trimmed
from yure.show import units
from yure.show.figure import Axis, Figure, Series, storey_axis
from yure.solver.testing_machine import drive


def _off(ratios):
    return f"{100 * np.abs(np.subtract(ratios, 1)).max():.3f} %"


def _other_programs():
    for case in reference("opensees"):
        yield (
            f"{case['model'].removesuffix('.toml')}: period and peaks",
            "OpenSeesPy 3.7.1",
            _off(published.opensees_case(case)),
        )
    for case in reference("devices"):
        name = case["model"].removesuffix(".toml")
        if "periods" in case:
            yield f"{name}: three periods", "OpenSeesPy", _off(yure.modes(example(name)).periods[:3] / case["periods"])
        else:
            peaks = yure.time_history(
                example(name), record(*case["records"]), scale=case["scale"]
            ).displacement.resultant_peaks
            yield (
                f"{name}: peaks at the default step",
                "OpenSeesPy at 0.001 s",
                _off(peaks[[0, -1]] / [case["first_floor_displacement"], case["peak_displacement"]]),
            )
    for analysis, ratios in published.small_frame().items():
        yield f"Two-storey space frame: {analysis}", "OpenSeesPy 3.7.1", _off(ratios)
    shears = [push.storey_shears[-1, 0] for push in published.oblique_pushes("interacting")]
    fibres = "OpenSeesPy's fibre columns"
    yield "Interacting columns: base shear at 0° and 45°", fibres, _off(np.divide(shears, published.OBLIQUE_SHEARS))
    drifts = [published.fibre_drifts(case) for case in published.FIBRE_CASES]
    largest = [ours.max(axis=0) / theirs.max(axis=0) for ours, theirs in drifts]
    yield "Interacting columns: peak drift along X and Y in three histories", fibres, _off(largest)
    yield "The same, storey by storey", fibres, _off(np.vstack([ours / theirs for ours, theirs in drifts]))
    for name, ratios in published.peer_spectra().items():
        yield f"{name} of two NGA-West2 pairs, from 0.1 s", "PEER's values", _off(ratios)
    yield "Sd, Sv and Sa of three channels, from 0.1 s", "CGS's values, three digits", _off(published.cgs_spectra())
    takeda = reference("takeda")
    paths = [np.transpose(case["deformation_force"]) for case in takeda["cases"]]
    error = max(np.abs(drive(Takeda(**takeda["spring"]), moves)[0] - forces).max() for moves, forces in paths)
    yield "Takeda, three paths, yield force 300", "asva 0.3.1", f"{error:.2f} in force"


def _merged(programs):
    """Models that are compared alike share a row."""
    for (what, program), group in groupby(programs, lambda row: (row[0].partition(": ")[2] or row[0], row[1])):
        names, _, differences = zip(*group, strict=True)
        models = ", ".join(name.partition(": ")[0] for name in names)
        yield f"{models}: {what}" if len(names) > 1 else names[0], program, max(differences)


def _columns():
    for kind, name in (
        ("circular", "Circular pier"),
        ("rectangular", "Rectangular pier"),
        ("interacting", "Rectangular, as a frame's interacting column"),
    ):
        ratios, ended = columns.ratios(kind).T, sum(each.outcome == "completed" for _, each in columns.tested(kind))
        yield name, len(ratios[0]), ended, *(f"{np.median(r):.2f} ({r.std(ddof=1) / r.mean():.2f})" for r in ratios)


def _loops():
    figures = []
    for kind in ("circular", "rectangular", "interacting"):
        order = np.argsort(columns.ratios(kind)[:, 1])
        for row, result in (columns.tested(kind)[index] for index in order[[0, len(order) // 2, -1]]):
            figures.append(replace(result.figures()[0], title=row["test"]))
    about = "Measured and computed loops at the least, middle and greatest ratio of energy, for each row of the table"
    return picture("columns", about, figures, 3, 960)


def _five_storeys():
    figures, errors, storeys = [], [], np.arange(1, 6)
    colours = {"ai": 0, "map1": 1, "map2": "ink"}
    for name, (_, fixed, adaptive) in published.FIVE_STOREYS.items():
        series = [
            Series(f"{label}, independent", theirs, storeys, index, "points")
            for index, (label, theirs) in enumerate((("Ai", fixed), ("MAP", adaptive)))
        ]
        for pattern, label, theirs in (("ai", "Ai", fixed), ("map1", "MAP 1", adaptive), ("map2", "MAP 2", adaptive)):
            ours, style = published.five_storeys(name, pattern), "dashed" if pattern == "map2" else "line"
            series.append(Series(f"{label}, Yure", ours, storeys, colours[pattern], style))
            errors.append(np.divide(ours, theirs))
        figures.append(Figure(name, Axis("Drift (cm)", from_zero=True), storey_axis(5), series, shares_legend=True))
    return f"""The five-storey models are **recovered**. At the first storey's Qa, their drifts under Ai, MAP 1 and MAP 2 are within
{_off(errors)} of independent ones.

{picture("five-storeys", "Drifts of the three five-storey models", figures, 3, 360)}"""


def _fifteen_storeys():
    rows, figures = [], []
    trials = [("frame-15-weak-1", {"post_yield_ratio": 0.01}), ("frame-15-weak-1", {"column_hinges": "interacting"})]
    for name, changes in [*((name, {}) for name in published.FIFTEEN_STOREYS), *trials]:
        both = published.fifteen_storeys(name, **changes)
        name += "".join(f" with `{key} = {value}`" for key, value in changes.items())
        counts = [" → ".join(str(np.sum(drifts > 1 / 75)) for drifts in each[1::2]) for each in both]
        shears, drifts = both[1][::2] / both[0][::2], both[1][1::2] - both[0][1::2]
        rows.append((name, *counts, f"{100 * np.abs(shears - 1).max():.0f} %", f"{np.abs(drifts).max():.4f}"))
        series = [
            Series(f"{pattern}, {who}", each[1 + 2 * index], np.arange(1, 16), index, style)
            for each, who, style in zip(both, ("paper", "Yure"), ("points", "line"), strict=True)
            for index, pattern in enumerate(("Ai", "MAP"))
        ]
        figures.append(Figure(name, Axis("Drift angle (rad)", from_zero=True), storey_axis(15, "Storey"), series))
    headings = "", "Storeys past 1/75, Ai → MAP: paper", "Yure", "Largest difference in shear", "In drift angle"
    return (
        f"{table(headings, rows)}\n\n{picture('fifteen-storeys', 'Drift angles over the height', figures[:3], 3, 420)}"
    )


def _matches():
    for name in PAIRS:
        for refine in (False, True):
            ratios, si_ratio = published.matched_ratios(name, refine)
            scatter = np.sqrt(np.mean((ratios - 1) ** 2))
            yield (
                name,
                ("amplitudes", "refined")[refine],
                f"{ratios.min():.3f}–{ratios.max():.3f}",
                f"{si_ratio:.3f}",
                f"{scatter:.3f}",
            )


def _orbits():
    figures, periods = [], (0.4, 1.0, 1.8)
    axes = Axis("Period (s)", span=(0.2, 2.0)), Axis("Peak (cm)", span=(0, 90))
    for case, name in enumerate(published.ORBIT_CASES):
        series = [
            Series(f"{kind}, {who}", periods, peaks[case], index, style)
            for index, (kind, paper) in enumerate(
                (("elastic", published.ORBITS_ELASTIC), ("elastoplastic", published.ORBITS_PLASTIC))
            )
            for who, peaks, style in (("paper", paper, "crosses"), ("Yure", published.orbit_peaks(not index), "marked"))
        ]
        figures.append(Figure(name, *axes, series, shares_legend=True))
    return picture("orbits", "Peaks of the three MSS models under the four orbits", figures, 4, 360)


def _piers():
    for model, pier in enumerate(published.pier_study().models):
        for elastic in (True, False):
            peaks, name = published.pier_peaks(model, elastic), ("elastoplastic", "elastic")[elastic]
            yield f"{pier.height:g} m, {name}", *(f"{100 * peak:.1f}" for peak in peaks)


def _circular_excess():
    peaks = published.pier_ladder(1, np.arange(1, 8) / 10)
    return listed(peaks[1] / np.delete(peaks, 1, axis=0).max(axis=0), 2)


def _pier_profiles():
    figures = [figure for model in (0, 1) for figure in profiles(published.pier_study(), model)]
    return picture("pier-profiles", "Peak displacements and strains of the 10 m and 20 m piers", figures, 4, 640)


def _condensed_drifts():
    waves = [
        trimmed(one_component(pair(), index), 0, 20).scaled_to(pgv=0.5) for pair in PAIRS.values() for index in (0, 1)
    ]
    for name, label in (
        ("frame-8", "Eight storeys"),
        ("setback-frame", "Setback"),
        ("walled-frame", "Five storeys with walls"),
        ("walls-one-way", "One wall, off centre"),
    ):
        for hinges in ("takeda", "bilinear"):
            frame = awkward(name).replace(hinges=hinges)
            if name == "walls-one-way":
                frame = frame.replace(storeys=[s.replace(walls=[s.walls[0].replace(y="1")]) for s in frame.storeys])
            made = run_shear_model(frame, PushoverSettings(), 0.0), run_eccentric_model(frame, PushoverSettings())
            own, *others = (
                np.array([yure.time_history(model, wave).storey_drift.peaks[:, 0] for wave in waves])
                for model in (frame, *map(run_to_end, made))
            )
            yield label, own, others


def _condensed():
    cases, rows, figures, span = list(_condensed_drifts()), [], [], (1e-3, 0.15)
    axes = [Axis(label, units.length(), log=True, span=span) for label in ("Frame", "Condensed")]
    for place, name in enumerate(("Shear model", "Eccentric model")):
        largest = np.hstack([others[place].max(axis=1) / own.max(axis=1) for _, own, others in cases])
        rows.append((name, spread(largest), spread(np.hstack([others[place] / own for _, own, others in cases]))))
        series = [
            Series(label, own.ravel(), others[place].ravel(), index // 2, "points")
            for index, (label, own, others) in enumerate(cases)
        ]
        equal = Series("", span, span, "ink", "thin", guide=True)
        figures.append(Figure(name, *axes, [equal, *series], shares_legend=True))
    drawn = picture("condensed", "Each storey's peak drift, in the condensed model against the frame", figures, 2, 520)
    return f"{table(('', 'Largest drift', 'Each storey'), rows)}\n\n{drawn}"


def _pier_meshes():
    strengths = {
        count: yure.pushover(example("pier-10").replace(elements=count), "uniform", until_displacement=0.4)
        .storey_shears[:, 0]
        .max()
        for count in (1, 2, 3, 5, 10, 20)
    }
    return table(
        ("Elements", *map(str, strengths)),
        [("Strength", *(f"{each / strengths[20]:.2f}" for each in strengths.values()))],
    )


def _summary(programs, tests, energies):
    def worst(is_counted):
        found = [
            float(each.removesuffix(" %")) for name, _, each in programs if each.endswith("%") and is_counted(name)
        ]
        return f"within {max(found):.2g} %"

    def estimate(method):
        return estimate_sections.accuracy(estimates.storey_models(), method, True) + " of frames under 0.8"

    def is_fibre(name):
        return name.startswith(("Interacting", "The same", "pier"))

    paper, ours = published.fifteen_storeys("frame-15")
    rows = [
        (
            "Springs, devices, hinged frames and spectra",
            "OpenSees, PEER and CGS",
            worst(lambda name: not is_fibre(name)),
        ),
        ("Piers", "OpenSees", worst(lambda name: name.startswith("pier"))),
        ("Interacting columns: strength and peak drift", "OpenSees", worst(lambda name: name.startswith("Inter"))),
        *(
            (f"{name}: peak force", f"{count} physical tests", f"measured over computed {force}")
            for name, count, _, force, _ in tests
        ),
        *concrete_sections.summary(),
        ("Refined estimate, ductility up to 4", "Time histories", estimate("refined")),
        ("The paper's estimate, likewise", "Time histories", estimate("paper")),
        ("Momentary energy estimate, V_ΔE", "Time histories", spread(energies[0])),
        (
            "Adaptive push of 15 storeys",
            "The paper's table",
            f"drift angles within {np.abs(ours - paper)[3].max():.4f}",
        ),
    ]
    return f"""{table(("What", "Against", "Result"), rows)}

No column test here was loaded in two directions or failed in shear, and no wall has been compared with a test by
itself. Condensed frames can understate a storey's drift several times."""


def page():
    outcomes, senseless = Counter(), 0
    for result in map(random_history, range(2000)):
        outcomes[result.outcome] += 1
        senseless += bool(nonsense(result))
    energies, programs, tests = estimate_sections.energy_ratios(), list(_other_programs()), list(_columns())
    return f"""# Validation

{_summary(programs, tests, energies)}

`python tests/write_page.py validation` computes every figure of Yure's here and rewrites this page. It needs the real
records, column tests and measured buildings (see [Architecture](architecture.md)). The papers are listed in [Analyses](analyses.md).

Three marks are used in this manual. **Recovered**: worked out from a paper's tables and checked by calculation.
**Assumed**: not in the paper's text, so our choice. **Unconfirmed**: not checked against the primary source.
"Independent" figures come from a separate calculation that shares no code with Yure.

## Other programs and published spectra

{table(("Case", "Compared with", "Largest difference"), _merged(programs))}

The tests also hold each quantity in the tables, plots and exports to a closed form, a hand calculation or a separate
integrator, and check that turning, mirroring or moving a model, or splitting its springs, changes nothing.

Of 2,000 seeded random models of all kinds, plane and setback frames and zero hardening among them, under motions of up to
10 g, {outcomes["completed"]:,} ran to the end, {outcomes["collapsed"]} collapsed and {outcomes["diverged"]} ended as a solver failure. {senseless} failed the checks of energy,
equilibrium and bounded forces that are made again from the reported histories.

{member_errors.section()}

{concrete_sections.walls()}

{concrete_sections.measured()}

## Physical tests of columns

Each specimen is a new pier, with Mander's concrete, Menegotto–Pinto bars and a plastic hinge, driven through its measured
displacements. No constant was fitted, though where the hinge lies and the concrete's peak strain were chosen among
published rules with these tests in view. Measured over computed: median (coefficient of variation).

{table(("Section", "Tests", "Followed to the end", "Peak force", "Energy"), tests)}

OpenSeesPy's usual model gives 1.15 (0.11) and 0.91 (0.38) on the circular ones. The specimens failed in bending and were
loaded slowly in one direction, so they say nothing about shear or loading in two.

{_loops()}

The data are from the PEER Structural Performance Database (M. Berry, M. Parrish and M. Eberhard, building on A. Taylor
and W. Stone). Each plot names its experimenters.

## Condensed frames

The condensed model's peak drift over the frame's, along X, under the first 20 s of each component of El Centro, Takatori
and Fukiai at 50 cm/s: median, and range. The four frames are made up; each has Takeda hinges, then bilinear ones.

{_condensed()}

A storey model gathers drift in its weakest storey, where the frame's columns spread it. So the largest drift tends to be
too large, and **other storeys can be far too small**. A shear model's walled storey has one rule for walls and columns
together; prefer the eccentric model there.

## A pier's mesh

The strength of `pier-10` pushed to 0.4 m, over that with 20 elements:

{_pier_meshes()}

{estimate_sections.eccentric()}
{estimate_sections.energy(energies)}
## Orbits (Inoue, Watanabe and Igarashi)

Pairs matched to `jra:2-II:II`, judged over 0.1–5 s at periods other than those fitted. The paper asks for a least ratio
of 0.85 and an SI ratio of 1; the definition of that ratio is **unconfirmed**.

{table(("", "Method", "Ratios", "SI ratio", "Scatter"), _matches())}

The paper's Table 3 has peaks at three periods. We lack its wave, so matched JR Takatori records stand in, and
the random case cannot be expected to agree.

{_orbits()}

The paper's piers (`pier-10-jsce`, `pier-20-jsce`) under 0.7 times the same four inputs: top displacement in cm. Their top
mass is **recovered**. Their bar radii, and that the linear elements are the upper five, are **assumed**. The paper gives
plots and no figures: it finds the four cases alike when elastic, and the circular one largest when elastoplastic.
The 10 m pier agrees. For the 20 m one, the circular case over the largest other is {_circular_excess()} at scales of 0.1
to 0.7, so with our stand-in wave it leads only at the lower scales.

{table(("", *published.ORBIT_CASES), _piers())}

{_pier_profiles()}

## Mode-adaptive pushover (Hirata and Sugawara)

{_five_storeys()}

The fifteen-storey frames have the paper's bars in storeys 1 and 7. Their other sections, spans, concrete and masses are
**assumed**, and were fitted to the standard model's Ai results alone. **Its MAP and both weak models are predictions.**
Each is pushed to a drift angle of 1/50; Yure's MAP is MAP 1.

{_fifteen_storeys()}

The standard model's concentration is predicted, and so are weak-7's drifts. **Weak-1 is not**: its lowest two storeys
form a mechanism of their own before the others yield. That turns on their strength after yield, which the standard
model's results do not fix. The last two rows, tried afterwards, each raise it and come close to the paper.
"""
