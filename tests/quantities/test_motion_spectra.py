"""Response and Fourier spectra and the fit sheet, against oscillators stepped by scipy and closed forms."""

import functools

import numpy as np
import pytest

import yure
from support.checks import Within, check_fields, check_figure, check_table, close, in_every_unit, printed_json, thinned
from support.exact import G, kokuji, oscillate
from support.made import noise
from yure.base.progress import run_to_end
from yure.motion.display import fit, spectra
from yure.motion.export import write_csv
from yure.motion.matching import MatchSettings, run_match
from yure.motion.matching.fit import Criteria

MOTION = noise(seed=5, samples=300)
PERIODS = np.geomspace(0.2, 2.0, 300)
ANGLES = np.radians(np.arange(0, 180))
# Of the 300 periods of a curve, those that the reference is worked out at.
EVERY = 23


def eurocode(periods):
    """Type 1, ground C, 0.25 g, between TB and TD."""
    return 2.5 * 0.25 * G * 1.15 * np.minimum(1, 0.6 / periods)


def peaks(motion, periods, damping):
    """By quantity (X, Y or vector, period); and RotD50."""
    found = {"sd": [], "sv": [], "sa": [], "rotd50": []}
    for period in periods:
        responses = oscillate(motion.xy, motion.dt, period, damping, parts=3, after=period)[2:]
        for key, values in zip(found, responses, strict=False):
            found[key].append([*np.abs(values).max(axis=0), np.hypot(*values.T).max()])
        found["rotd50"].append(np.median(np.abs(responses[0] @ [np.cos(ANGLES), np.sin(ANGLES)]).max(axis=0)))
    return {key: np.transpose(values) for key, values in found.items()}


@functools.cache
def reference(damping):
    return peaks(MOTION, PERIODS[::EVERY], damping)


def spectrum(quantity, **options):
    request = spectra.SpectrumRequest([MOTION], quantity, shortest=0.2, longest=2.0, **options)
    return list(spectra.spectrum_figures(request))[-1]


# The title, the ordinate, and the power of ω that turns Sd into it.
KINDS = {
    "sa": ("Sa, absolute acceleration", "Sa (m/s²)", 2),
    "sv": ("Sv, relative velocity", "Sv (m/s)", 1),
    "sd": ("Sd, displacement", "Sd (m)", 0),
    "psa": ("pSa, pseudo-acceleration", "pSa (m/s²)", 2),
    "psv": ("pSv, pseudo-velocity", "pSv (m/s)", 1),
    "tripartite": ("Tripartite", "pSv (m/s)", 1),
    "sa-sd": ("Sa–Sd", "Sa (m/s²)", 2),
}


def test_every_kind_of_spectrum_is_checked_here():
    assert list(spectra.quantity_names()) == [*KINDS, "fourier"]


@pytest.mark.parametrize("quantity", KINDS)
@in_every_unit
def test_response_spectra_are_true_values_unless_marked_pseudo(quantity):
    (title, ordinate, power), found, periods = KINDS[quantity], reference(0.03), PERIODS[::EVERY]
    omega, true = 2 * np.pi / periods, found.get(quantity[:2]) if quantity != "sd" else None
    curves = zip(("X", "Y", "bidirectional", "RotD50"), [*found["sd"], found["rotd50"]], strict=True)
    series = []
    for index, (name, moved) in enumerate(curves):
        known = true is not None and index < (2 if quantity == "sv" else 3)
        values = true[index] if known else moved * omega**power
        series.append(
            (name + " (pseudo)" * (true is not None and not known), moved if "-" in quantity else periods, values)
        )
    moved, name = (
        kokuji(periods) / omega**2,
        "Notification, very rare, bedrock, h = 5 %" + " (pSv)" * (quantity == "sv"),
    )
    series.append((name, moved if "-" in quantity else periods, moved * omega**power))
    figure = spectrum(
        quantity, dampings=(0.03,), rotd50=True, targets=[yure.design_spectrum("kokuji:very-rare:bedrock")]
    )
    words = f"{title}, h = 3 %", "Sd (m)" if "-" in quantity else "Period (s)", ordinate
    # Relative velocity has the ground's own quick peaks, which can fall between samples.
    check_figure(thinned(figure, EVERY), words, series, 0.01 if quantity == "sv" else 3e-3)


def test_each_damping_has_its_own_curve():
    series = [(f"h = {per_cent} %", PERIODS[::EVERY], reference(per_cent / 100)["sa"][2]) for per_cent in (3, 20)]
    figure = spectrum("sa", dampings=(0.03, 0.2), components=False)
    check_figure(thinned(figure, EVERY), ("Sa, absolute acceleration", "Period (s)", "Sa (m/s²)"), series, 3e-3)


@in_every_unit
def test_tripartite_guides_are_labelled_with_the_value_that_they_keep():
    request = spectra.SpectrumRequest([MOTION], "tripartite", bidirectional=False, shortest=0.05)
    figure = list(spectra.spectrum_figures(request))[-1]
    sizes = {"m/s²": (1, 1), "gal": (1, 100), "mm": (-1, 1000), "cm": (-1, 100)}
    assert len({label.text.split()[1] for label in figure.labels}) == 2
    for label in figure.labels:
        power, factor = sizes[label.text.split()[1]]
        close(float(label.text.split()[0]), factor * label.y * (2 * np.pi / label.x) ** power, 1e-9)
    for guide, power in zip([each for each in figure.series if each.guide], (1, -1), strict=True):
        decades = np.log10(guide.y * (2 * np.pi / guide.x) ** power).reshape(-1, 3)[:, :2]
        close(decades, np.c_[range(-7, 5), range(-7, 5)], 1e-9)


@in_every_unit
def test_fourier_amplitude_is_the_integral_over_the_record():
    periods = 3.0 / np.arange(15, 1, -1)
    sums = np.abs(MOTION.acceleration @ np.exp(-2j * np.pi * np.outer(MOTION.time, 1 / periods))) * 0.01
    words = "Fourier amplitude", "Period (s)", "Amplitude (m/s)"
    check_figure(spectrum("fourier"), words, [("X", periods, sums[0]), ("Y", periods, sums[1])])


def test_smoothing_spreads_a_line_by_parzens_window():
    """A unit sine over T = 40 s has the power (T/2)², spread as W(f)/T; W = ¾u·sinc⁴(uf/2) and u = 280/151b."""
    motion = yure.Motion(dt=0.02, acceleration=np.sin(2 * np.pi * 2 * np.arange(2000) * 0.02))
    request = spectra.SpectrumRequest([motion], "fourier", shortest=0.399, longest=0.67, bandwidth=0.4)
    frequencies, u = np.arange(100, 59, -1) / 40, 280 / 151 / 0.4
    values = 20 * np.sqrt(0.75 * u * np.sinc(u * (frequencies - 2) / 2) ** 4 / 40)
    words = "Fourier amplitude", "Period (s)", "Amplitude (m/s)"
    check_figure(next(spectra.spectrum_figures(request)), words, [("X", 1 / frequencies, values)], 5e-3)


@pytest.mark.parametrize("names", [["X"], ["X", "Y", "XY"]])
@in_every_unit
def test_a_computed_spectrum_is_tabled_as_asked_for_and_drawn_by_rising_period(names):
    """The vector has no Sv."""
    asked, periods = [7, 0, 13, 3], PERIODS[::EVERY]
    values = reference(0.03) | {"psa": reference(0.03)["sd"] * (2 * np.pi / periods) ** 2}
    ordinates = {"Sd": "m", "Sv": "m/s", "Sa": "m/s²", "pSa": "m/s²"}
    curves = [
        (label, name, values[label.lower()][index], 0.01 if label == "Sv" else 3e-3)
        for index, name in enumerate(names)
        for label in ordinates
        if (label, name) != ("Sv", "XY")
    ]
    found = yure.response_spectrum(yure.Motion(dt=0.01, acceleration=MOTION.xy[: len(names)]), periods[asked], 0.03)
    columns = {f"{label} {name} ({ordinates[label]})": Within(curve[asked], rel) for label, name, curve, rel in curves}
    check_table(*found.tables(), "Response spectra", {"Period (s)": periods[asked], **columns})
    rising = sorted(asked)
    for figure, (label, unit) in zip(found.figures(), ordinates.items(), strict=True):
        series = [
            (name, periods[rising], Within(curve[rising], rel)) for own, name, curve, rel in curves if own == label
        ]
        check_figure(figure, (f"{label}, h = 3 %", "Period (s)", f"{label} ({unit})"), series)


def test_spectrum_command(tmp_path):
    write_csv(MOTION, tmp_path / "wave.csv")
    periods = np.array([1.3, 0.25, 0.6])
    found, squared = peaks(MOTION, periods, 0.02), (2 * np.pi / periods) ** 2
    found["psa"] = found["sd"] * squared
    expected = {
        "periods": periods,
        "damping": 0.02,
        "components": [{key: found[key][index] for key in ("sd", "sv", "sa", "psa")} for index in (0, 1)],
        "bidirectional": {key: found[key][2] for key in ("sd", "sa", "psa")} | {"rotd50": found["rotd50"] * squared},
    }
    printed = printed_json("spectrum", tmp_path / "wave.csv", "--periods", "1.3,0.25,0.6", "--damping", 0.02)
    check_fields(printed, expected, 3e-3)


def accelerations(motion, periods, pseudo):
    """(X, Y or vector, period)"""
    found = []
    for period in periods:
        _, _, moved, _, felt = oscillate(motion.xy, motion.dt, period, 0.05, parts=2, after=period)
        values = moved * (2 * np.pi / period) ** 2 if pseudo else felt
        found.append([*np.abs(values).max(axis=0), np.hypot(*values.T).max()])
    return np.transpose(found)


@pytest.mark.parametrize(
    ("target", "name", "formula", "separately"),
    [
        ("kokuji:very-rare:bedrock", "Notification, very rare, bedrock", kokuji, False),
        ("ec8:1:C:0.25", "EC8-1, ground C, 0.25 g", eurocode, True),
    ],
)
@pytest.mark.parametrize("matched", [True, False])
def test_the_fit_sheet_describes_the_wave_that_was_made_or_checked(target, name, formula, separately, matched):
    criteria = Criteria(shortest_period=0.2, longest_period=2.0, min_ratio=0.5, scatter=0.001, mean_error=0.3)
    settings = MatchSettings(target=yure.design_spectrum(target), separately=separately, criteria=criteria)
    if matched:
        result = run_to_end(run_match(MOTION, settings))
    else:
        result = yure.check_fit(MOTION, target, separately=separately, criteria=criteria)
    (table,), (_, ratios_figure) = result.tables(), result.figures()
    wave, pseudo, wanted = result.motion if matched else MOTION, formula is eurocode, formula(PERIODS)
    rows = {"X": 0, "Y": 1} if separately else {"Bidirectional": 2}
    before, after = accelerations(MOTION, PERIODS[::EVERY], pseudo), accelerations(wave, PERIODS, pseudo)
    columns = [
        ("Measure", ["Minimum ratio", "SI ratio", "Scatter", "Mean ratio", "Maximum ratio"]),
        ("Limit", ["≥ 0.5", "≥ 1", "≤ 0.001", "1 ± 0.3", ""]),
    ]
    for part, row in rows.items():
        ratios, areas = after[row] / wanted, np.trapezoid([after[row] * PERIODS, wanted * PERIODS], PERIODS)
        values = ratios.min(), areas[0] / areas[1], np.sqrt(np.mean((ratios - 1) ** 2)), ratios.mean(), ratios.max()
        met = values[0] >= 0.5, values[1] >= 1, values[2] <= 0.001, abs(values[3] - 1) <= 0.3
        columns += [(part, values), ("Verdict", [*("pass" if each else "FAIL" for each in met), ""])]
    if formula is kokuji:
        more = "Duration (s)", "≥ 60", MOTION.duration, "FAIL"
        columns = [(heading, [*cells, cell]) for (heading, cells), cell in zip(columns, more, strict=True)]
    check_table(table, f"Fit to {name}, 0.2–2 s", columns, 2e-3)
    assert fit.verdict(result) == "The fit FAILS its criteria."

    series = [(part, PERIODS, after[row] / wanted) for part, row in rows.items()] + [("Limit", [0.2, 2], [0.5, 0.5])]
    check_figure(ratios_figure, ("Ratio to the target", "Period (s)", ""), series, 3e-3)
    series = [("before" * (row != 1), PERIODS[::EVERY], before[row]) for row in rows.values() if result.rounds]
    series += [(part, PERIODS[::EVERY], after[row, ::EVERY]) for part, row in rows.items()]
    series.append(("Target", PERIODS[::EVERY], wanted[::EVERY]))
    words = (
        f"Round {result.rounds}" if result.rounds else "Spectrum fit",
        "Period (s)",
        "pSa (m/s²)" if pseudo else "Sa (m/s²)",
    )
    in_every_unit(lambda: check_figure(thinned(result.figures()[0], EVERY), words, series, 3e-3))()


def test_the_verdict_gives_what_refinement_added_over_the_unrefined_wave():
    criteria = Criteria(shortest_period=0.3, longest_period=1.0)
    settings = MatchSettings(target=yure.design_spectrum("jra:1:I"), criteria=criteria)
    plain, refined = (run_to_end(run_match(MOTION, settings.replace(refine=each))) for each in (False, True))
    added = refined.motion.acceleration - plain.motion.acceleration
    change = np.sqrt(np.mean(added**2) / np.mean(plain.motion.acceleration**2))
    assert change > 0.01
    assert fit.verdict(refined) == f"The fit passes. Refinement changed the wave by {change:.1%} (root mean square)."


@pytest.mark.parametrize(
    ("target", "damping", "name"),
    [
        ("kokuji:rare:2:0.8", 0.05, "Notification, rare, ground 2, Z = 0.8"),
        ("jra:2-II:III:0.85", 0.02, "Road bridge, L2-II, ground III, Z = 0.85, h = 2 %"),
        ("asce7:1.2:0.6:8", 0.05, "ASCE 7, 1.2 g, 0.6 g, 8 s"),
    ],
)
def test_a_target_is_named_by_the_numbers_that_were_given(target, damping, name):
    assert spectra.target_name(yure.design_spectrum(target, damping)) == name
