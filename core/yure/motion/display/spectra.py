"""Spectra of several motions and dampings, with design spectra laid over them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.motion import energy
from yure.motion.motion import Motion
from yure.motion.processing import one_component
from yure.motion.spectra import fourier_amplitude, response_spectrum, rotd50
from yure.motion.targets import Asce7, Eurocode8, Notification, RoadBridge, Target, design_spectrum
from yure.show import units
from yure.show.figure import Axis, Figure, Label, Series, half_cycle_steps, period_axis, segments, time_axis
from yure.show.language import tr

Curve = tuple[str, Floats, Floats]


def case_names() -> list[str]:
    return [tr("1 diagonal"), tr("2 circular"), tr("3 elliptical"), tr("4 random")]


def quantity_names() -> dict[str, str]:
    return {
        "sa": tr("Sa, absolute acceleration"),
        "sv": tr("Sv, relative velocity"),
        "sd": tr("Sd, displacement"),
        "psa": tr("pSa, pseudo-acceleration"),
        "psv": tr("pSv, pseudo-velocity"),
        "tripartite": tr("Tripartite"),
        "sa-sd": "Sa–Sd",
        "fourier": tr("Fourier amplitude"),
    }


@dataclass(frozen=True)
class SpectrumRequest:
    """Which spectra to draw, and how.

    `quantity` is a key of `quantity_names`. `shortest` and `longest` are periods in s. `bandwidth` is the smoothing of
    Fourier amplitudes in Hz.
    """

    motions: Sequence[Motion]
    quantity: str = "sa"
    dampings: Sequence[float] = (0.05,)
    components: bool = True
    bidirectional: bool = True
    rotd50: bool = False
    log_x: bool = True
    log_y: bool = False
    shortest: float = 0.02
    longest: float = 10.0
    bandwidth: float = 0.0
    targets: Sequence[Target] = ()

    @property
    def periods(self) -> Floats:
        return np.geomspace(self.shortest, self.longest, 300)

    def name(self, motion: Motion, part: str, damping: float | None = None) -> str:
        """A curve's name in the legend. The motion and the damping are named only if there are several."""
        words = [motion.name if len(self.motions) > 1 else "", part]
        return ", ".join(
            filter(None, [*words, f"h = {100 * damping:g} %" if damping is not None and len(self.dampings) > 1 else ""])
        )


def _from_psa(quantity: str, periods: Floats, psa: Floats) -> tuple[Floats, Floats]:
    """A curve's (x, y) values for `quantity`, from pseudo-acceleration alone.

    Sd = pSa/ω². Sa is taken as pSa, and Sv as pSv = pSa/ω.
    """
    if quantity == "sa-sd":
        return psa * (periods / (2 * np.pi)) ** 2, psa
    return periods, psa * (periods / (2 * np.pi)) ** {"sa": 0, "psa": 0, "sd": 2}.get(quantity, 1)


def _response_curves(request: SpectrumRequest, motion: Motion, damping: float) -> Iterator[Curve]:
    quantity, periods = request.quantity, request.periods
    spectrum = response_spectrum(motion, periods, damping)

    def curve(part: str, psa: Floats, sa: Floats | None = None, sv: Floats | None = None) -> Curve:
        x, y = _from_psa(quantity, periods, psa)
        exact = {"sa": sa, "sa-sd": sa, "sv": sv}.get(quantity, y)
        return (
            request.name(motion, part if exact is not None else tr("{name} (pseudo)", name=part), damping),
            x,
            y if exact is None else exact,
        )

    for index, name in enumerate(motion.component_names if request.components or motion.components == 1 else []):
        yield curve(name, spectrum.psa[index], spectrum.sa[index], spectrum.sv[index])
    if motion.components == 2 and request.bidirectional:
        yield curve(
            tr("bidirectional") if request.components or request.rotd50 else "",
            spectrum.bidirectional_psa,
            spectrum.bidirectional_sa,
        )
    if motion.components == 2 and request.rotd50:
        yield curve("RotD50", rotd50(motion, periods, damping))


def _fourier_curves(request: SpectrumRequest, motion: Motion) -> Iterator[Curve]:
    frequencies, amplitudes = fourier_amplitude(motion, request.bandwidth)
    inside = np.flatnonzero((frequencies * request.shortest <= 1) & (frequencies * request.longest >= 1))[::-1]
    for name, values in zip(motion.component_names, amplitudes, strict=True):
        yield request.name(motion, name), 1 / frequencies[inside], values[inside]


def target_series(
    targets: Sequence[Target], quantity: str, periods: Floats, dampings: Sequence[float] = (0.05,)
) -> list[Series]:
    series = []
    for index, target in enumerate(targets):
        inside = periods[(periods >= target.period_range[0]) & (periods <= target.period_range[1])]
        name = target_name(target) + (", h = 5 %" if target.damping == 0.05 and tuple(dampings) != (0.05,) else "")
        name += " (pSv)" if quantity in ("sv", "fourier", "energy") else ""
        series.append(
            Series(
                name, *_from_psa(quantity, inside, target.acceleration(inside)), -index if index else "ink", "dashed"
            )
        )
    return series


def target_name(target: Target) -> str:
    match target:
        case Notification():
            level = tr("rare") if target.level == "rare" else tr("very rare")
            ground = tr("bedrock") if target.ground == "bedrock" else tr("ground {type}", type=target.ground)
            parts = [tr("Notification"), level, ground]
        case RoadBridge():
            parts = [tr("Road bridge"), f"L{target.level}", tr("ground {numeral}", numeral=target.ground)]
        case Eurocode8():
            parts = [f"EC8-{target.type}", tr("ground {letter}", letter=target.ground), f"{target.ag:g} g"]
        case Asce7():
            parts = ["ASCE 7", f"{target.sds:g} g", f"{target.sd1:g} g", f"{target.tl:g} s"]
        case _:
            parts = [target.label]
    zone = getattr(target, "zone", 1.0)
    return ", ".join(
        parts
        + ([f"Z = {zone:g}"] if zone != 1 else [])
        + ([f"h = {100 * target.damping:g} %"] if target.damping != 0.05 else [])
    )


def with_target_names(text: str) -> str:
    """Replace each target's label in `text`, such as `kokuji:very-rare:2`, by its readable name."""

    def named(label: re.Match[str]) -> str:
        try:
            return target_name(design_spectrum(label[0]))
        except InputError:
            return label[0]

    return re.sub(r"\b(?:kokuji|jra|ec8|asce7)(?::[\w-]+(?:\.\d+)?){2,3}", named, text, flags=re.ASCII)


def spectrum_figures(request: SpectrumRequest) -> Iterator[Figure]:
    """Yield the figure after each motion is added, so that it can be shown while the rest is computed."""
    quantity, series = request.quantity, list[Series]()
    label, unit = {
        "sa": ("Sa", units.acceleration()),
        "sa-sd": ("Sa", units.acceleration()),
        "psa": ("pSa", units.acceleration()),
        "sd": ("Sd", units.length()),
        "sv": ("Sv", units.velocity()),
        "fourier": (tr("Amplitude"), units.velocity()),
    }.get(quantity, ("pSv", units.velocity()))
    tripartite = quantity == "tripartite"
    x = (
        Axis("Sd", units.length(), log=request.log_x, from_zero=True)
        if quantity == "sa-sd"
        else period_axis(request.log_x or tripartite)
    )
    y = Axis(label, unit, log=request.log_y or tripartite, from_zero=True)
    title = quantity_names()[quantity]
    if len(request.dampings) == 1 and quantity != "fourier":
        title += f", h = {100 * request.dampings[0]:g} %"
    for motion in request.motions:
        groups = (
            [_fourier_curves(request, motion)]
            if quantity == "fourier"
            else [_response_curves(request, motion, h) for h in request.dampings]
        )
        for name, abscissae, ordinates in (curve for group in groups for curve in group):
            series.append(Series(name, abscissae, ordinates, len(series)))
        shown = [*series, *target_series(request.targets, quantity, request.periods, request.dampings)]
        guides, labels = _tripartite_guides(request, shown) if tripartite else ([], [])
        yield Figure(title, x, y, [*guides, *shown], labels=labels)


def _tripartite_guides(request: SpectrumRequest, series: Sequence[Series]) -> tuple[list[Series], list[Label]]:
    """Lines of equal pseudo-acceleration and equal displacement."""
    values = np.concatenate([[], *(each.y for each in series)])
    if not np.any(values > 0):
        return [], []
    low, high = values[values > 0].min(), values.max()
    ends, guides, labels = np.array([request.shortest, request.longest]) / (2 * np.pi), [], []
    for power, unit in ((1, units.acceleration()), (-1, units.length())):
        levels = 10.0 ** np.arange(-7, 5)
        x, y = segments(request.shortest, levels * ends[0] ** power, request.longest, levels * ends[1] ** power)
        guides.append(Series("", x, y, "muted", "thin", guide=True))
        velocity = low * (high / low) ** (0.06 if power == 1 else 0.2)
        for level in levels:
            period = np.clip(2 * np.pi * (velocity / level) ** power, 1.6 * request.shortest, request.longest / 1.6)
            if low <= (height := level * (period / (2 * np.pi)) ** power) <= high:
                labels.append(Label(f"{level * unit.per_core_unit:g} {unit.label}", float(period), float(height)))
    return guides, labels


@dataclass(frozen=True)
class EnergyRequest:
    """Which energy spectra to draw. `period` (s) is that of the oscillator whose energy is drawn against time."""

    motions: Sequence[Motion]
    dampings: Sequence[float] = (0.1,)
    complex_damping: float = 0.0
    period: float = 1.0
    components: bool = False
    by_history: bool = False
    targets: Sequence[Target] = ()
    log_x: bool = True


def energy_figures(request: EnergyRequest) -> Iterator[list[Figure]]:
    """Yield three figures after each curve is added.

    They are the total energy spectra, the momentary energy spectra, and the first motion's time-varying function.
    """
    naming = SpectrumRequest(request.motions, dampings=request.dampings)
    periods, totals, momentaries = np.geomspace(0.05, 10, 150), list[Series](), list[Series]()
    function = time_varying(request.motions[0], request.period, request.dampings[0], request.complex_damping)
    for motion in request.motions:
        parts = [
            (
                tr("both directions")
                if motion.components == 2 and (request.components or len(request.motions) == 1)
                else "",
                motion,
            )
        ]
        if request.components and motion.components == 2:
            parts += [(name, one_component(motion, index)) for index, name in enumerate(motion.component_names)]
        for (part, source), damping in ((part, damping) for part in parts for damping in request.dampings):
            if request.by_history:
                total, momentary = energy.input_energy_spectrum(source, periods, damping)
            else:
                spectrum = energy.energy_spectrum(source, periods, damping, request.complex_damping)
                total, momentary = spectrum.v_i, spectrum.v_de
            for series, values in ((totals, total), (momentaries, momentary)):
                series.append(Series(naming.name(motion, part, damping), periods, values, len(series)))
            x, targets = period_axis(request.log_x), target_series(request.targets, "energy", periods)
            yield [
                Figure(tr("Total input energy"), x, Axis("V_I", units.velocity(), from_zero=True), [*totals, *targets]),
                Figure(
                    tr("Largest momentary input energy"),
                    x,
                    Axis("V_ΔE", units.velocity(), from_zero=True),
                    [*momentaries, *targets],
                ),
                function,
            ]


def time_varying(motion: Motion, period: float, damping: float, complex_damping: float) -> Figure:
    """Momentary input energy against time: half cycles by time history, under Fujii's time-varying function."""
    # Complex damping has no causal time history; at resonance it acts as that much more viscous damping.
    viscous = min(damping + complex_damping, 0.99)
    bars = half_cycle_steps(*energy.half_cycle_energies(motion, period, viscous))
    series = [Series(tr("half cycles by time history, h = {damping:.3g}", damping=viscous), *bars, 1, "area")]
    if viscous > 0:
        series.append(
            Series(
                tr("time-varying function"),
                *energy.time_varying_function(motion, period, damping, complex_damping),
                "ink",
            )
        )
    title = tr("Momentary input energy, T = {period:g} s", period=period)
    return Figure(title, time_axis(motion.duration), Axis("ΔE/m", units.SPECIFIC_ENERGY), series)


def target_options(targets: Sequence[Target]) -> list[tuple[Target, str]]:
    return [(target, target_name(target)) for target in targets]
