"""The sections of docs/validation.md on the two estimates."""

import numpy as np

import yure
from support import estimates, published
from support.files.markdown import listed, spread, table
from support.made import example
from support.records import PAIRS, record
from validation.plots import picture
from yure.show import units
from yure.show.figure import Axis, Figure, Series

METHODS, SPECTRA = ("refined", "paper"), ("jra:2-II:II", "ec8:1:C:0.4", "asce7:1.0:0.6:8")
# Fujii, sections 4.1 and 4.2: V_ΔE and V_I, each for cases 1 and 2.
PAPERS_ENERGY = "0.79–1.18", "0.80–1.26", "0.75–1.18", "0.74–1.20"
OTHER_RECORDS = (
    ("text/HACHNS.dat",),
    ("text/TAF-021", "text/TAF-111"),
    ("at2/NIS090.AT2",),
    ("at2/RSN8883_14383980_13849090.AT2", "at2/RSN8883_14383980_13849360.AT2"),
    ("at2/RSN8884_14383980_13873090.AT2", "at2/RSN8884_14383980_13873360.AT2"),
    ("csmip/CE89146.V2",),
    ("csmip/ce36456p_CE36456.V2",),
    ("geonet/20161113_110259_WTMC_20.V2A",),
    ("geonet/20180212_211557_WPWS_20.V2A",),
    ("esm/HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC", "esm/HL.DLFA..HNN.D.20190728.160908.C.ACC.ASC"),
    ("smc/0111a.smc", "smc/0111c.smc"),
    ("cwa/2-EGF.dat",),
)


def accuracy(comparisons, method, moderate):
    ratios = estimates.pooled(comparisons, method, moderate)
    return f"{spread(ratios)}, {100 * np.mean(ratios < 0.8):.1f} %" if len(ratios) else ""


def _rows():
    storeys = estimates.storey_models()
    groups = {name: [each for each in storeys if each.group == name] for name in (each.group for each in storeys)}
    groups |= {"**All of these**": storeys, "Four space frames": estimates.space_frames()}
    groups |= {f"16 of the above under `{spectrum}`": estimates.under(spectrum) for spectrum in SPECTRA}
    for name, group in groups.items():
        yield name, *(accuracy(group, method, moderate) for method in METHODS for moderate in (True, False))


def _scatter():
    figures, span = [], (3e-4, 1.0)
    for method, title in zip(METHODS, ("Refined", "The paper's"), strict=True):
        series = [Series("", span, span, "ink", "thin", guide=True)]
        for moderate, name, colour in ((False, "ductility over 4", 1), (True, "up to 4", 0)):
            chosen = [each for each in estimates.storey_models() if each.is_moderate(method) == moderate]
            pairs = [(each.means, each.results[method].peak_deformations) for each in chosen]
            series.append(Series(name, *np.hstack([pair for pair in pairs if pair[1] is not None]), colour, "points"))
        axes = (Axis(label, units.METRE, log=True, span=span) for label in ("Mean time-history peak", "Estimate"))
        figures.append(Figure(title, *axes, series))
    return picture("estimates", "Each frame's estimate against its time-history peak", figures, 2, 520)


def _paper_models():
    differences = []
    for name, theirs in published.ECCENTRIC.items():
        peaks = yure.estimate(example(f"eccentric-{name}"), published.NOTIFICATION).modal_displacements
        own = [np.abs(np.subtract(*pair)).max() for pair in zip(published.eccentric_model(name), theirs, strict=True)]
        differences.append([*own, 100 * np.abs(np.divide(peaks, published.MODAL_PEAKS[name]) - 1).max()])
    ratios, masses, angle, peaks = np.max(differences, axis=0)
    return [
        ("E, J and Re", "Tables 1 and 3", f"{ratios:.3f}"),
        ("Mass ratios of three modes", "Tables 1 and 3", f"{masses:.3f}"),
        ("Principal direction ψ", "Tables 1 and 3", f"{angle:.1f}°"),
        ("Modal peaks by the paper's method", "An independent calculation", f"{peaks:.1f} %"),
    ]


def eccentric():
    headings = "", "Refined: ductility up to 4", "Over 4", "The paper's: up to 4", "Over 4"
    levels = listed(estimates.LEVELS, 1)
    return f"""## The eccentric-building estimate

Each frame's estimate over its mean time-history peak: median, range, and the share under 0.8. **A ratio below 1 is on
the unsafe side.** The target is `kokuji:very-rare:2` at {levels} times, and the mean is of six random-phase pairs,
each also turned by 90°. The ductility is the estimate's own largest.

{table(headings, _rows())}

{_scatter()}

The refined method's constants come from single oscillators, and the random buildings were drawn after they were
fixed. The awkward ones are torsionally flexible, tall, or have a soft storey; their means are of twelve pairs, five
with recorded phases. A space frame's are of two pairs, and leave out hinges that reach under a quarter of the largest
ductility.

The paper's own six models (Fujii, Nakano and Sanada) have **recovered** plans and **assumed** envelopes. The
independent calculation has no unloading, and Yure's has.

{table(("", "Against", "Largest difference"), _paper_models())}
"""


def energy_ratios():
    """(V_ΔE then V_I by case, oscillator and record)"""
    motions = [*(pair() for pair in PAIRS.values()), *(record(*names) for names in OTHER_RECORDS)]
    results = [
        yure.energy_estimate(example(f"oscillator-{name}"), motion, check=True)
        for motion in motions
        for name in published.OSCILLATORS
    ]
    return [
        np.array([getattr(r.cases[case], key) / np.mean([getattr(run, key) for run in r.runs]) for r in results])
        for key in ("v_de", "v_i")
        for case in (0, 1)
    ]


def _oscillators():
    for name, (*periods, scale) in published.OSCILLATORS.items():
        ours = published.energy_estimate(name)
        own_periods = ours.initial_period, ours.yield_period, ours.effective_period
        yield name.upper(), listed(periods, 3), listed(own_periods, 3), scale, f"{ours.scale:.4f}"


def _time_varying():
    for case, theirs in published.ENERGY.items():
        yield (
            ("180 alone", "Pair")[case[0] - 1],
            *case[1:],
            listed(theirs, 3),
            listed(published.el_centro_energy(*case), 3),
        )


def energy(ratios):
    rows = [
        ("The paper, on its four records", *PAPERS_ENERGY),
        (f"Yure, on {', '.join(PAIRS)}", *(spread(each[: 4 * len(PAIRS)]) for each in ratios)),
        (f"Yure, on all {len(ratios[0]) // 4}", *map(spread, ratios)),
    ]
    return f"""## Momentary input energy (Fujii)

The estimate over the mean of twelve nonlinear runs at a ductility of 2, for the paper's four oscillators: median, and
range. Our records include small and distant earthquakes, scaled far up.

{table(("", "V_ΔE, case 1", "Case 2", "V_I, case 1", "Case 2"), rows)}

The oscillators' hysteresis rule is **recovered**. The scale is that of Fukiai for a ductility of 2 (the paper's Table
2).

{table(("", "T0, Ty, Te (s), paper", "Yure", "Scale, paper", "Yure"), _oscillators())}

The time-varying function for El Centro (PEER record 6):

{table(("", "T (s)", "h", "β", "V_I, V_ΔE (m/s), Δt (s), independent", "Yure"), _time_varying())}
"""
