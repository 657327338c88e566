"""One computed spectrum as a table and figures."""

from yure.base.values import Floats
from yure.motion.energy import EnergySpectrum
from yure.motion.spectra import ResponseSpectrum
from yure.show import units
from yure.show.figure import Axis, Figure, Series, period_axis
from yure.show.language import tr
from yure.show.result import Presenter, present
from yure.show.table import Column, Table


def _ordinates() -> dict[str, Axis]:
    """The figure's axis for each spectral quantity, by its attribute name in `ResponseSpectrum`."""
    labelled = {
        "sd": ("Sd", units.length()),
        "sv": ("Sv", units.velocity()),
        "sa": ("Sa", units.acceleration()),
        "psa": ("pSa", units.acceleration()),
    }
    return {key: Axis(*each, from_zero=True) for key, each in labelled.items()}


def spectrum_parts(spectrum: ResponseSpectrum) -> dict[str, dict[str, Floats]]:
    """The spectral values of component X and, for a pair, of Y and of the vector XY, each by quantity."""
    parts = {
        name: {key: getattr(spectrum, key)[index] for key in _ordinates()}
        for index, name in enumerate("XY"[: len(spectrum.sd)])
    }
    if len(parts) == 2:
        parts["XY"] = {key: getattr(spectrum, f"bidirectional_{key}") for key in ("sd", "sa", "psa")}
    return parts


def _response_tables(spectrum: ResponseSpectrum) -> list[Table]:
    axes = _ordinates()
    columns = [
        Column(f"{axes[key].label} {name}", values, axes[key].unit)
        for name, part in spectrum_parts(spectrum).items()
        for key, values in part.items()
    ]
    return [Table(tr("Response spectra"), [Column(tr("Period"), spectrum.periods, units.SECOND), *columns])]


def _response_figures(spectrum: ResponseSpectrum) -> list[Figure]:
    parts, order = spectrum_parts(spectrum).items(), spectrum.periods.argsort()
    return [
        Figure(
            f"{axis.label}, h = {100 * spectrum.damping:g} %",
            period_axis(bool(spectrum.periods.min() > 0)),
            axis,
            [
                Series(name, spectrum.periods[order], part[key][order], index)
                for index, (name, part) in enumerate(parts)
                if key in part
            ],
        )
        for key, axis in _ordinates().items()
    ]


def _energy_tables(spectrum: EnergySpectrum) -> list[Table]:
    columns = [
        Column(tr("Period"), spectrum.periods, units.SECOND),
        Column("V_I", spectrum.v_i, units.velocity()),
        Column("V_ΔE", spectrum.v_de, units.velocity()),
        Column(tr("Half cycle"), spectrum.half_cycle, units.SECOND),
    ]
    return [Table(tr("Energy spectra"), columns)]


def _energy_figures(spectrum: EnergySpectrum) -> list[Figure]:
    order = spectrum.periods.argsort()
    return [
        Figure(
            title,
            period_axis(),
            Axis(label, units.velocity(), from_zero=True),
            [Series("", spectrum.periods[order], values[order], 0)],
        )
        for title, label, values in (
            (tr("Total input energy"), "V_I", spectrum.v_i),
            (tr("Largest momentary input energy"), "V_ΔE", spectrum.v_de),
        )
    ]


present(ResponseSpectrum, Presenter(lambda: tr("Response spectra"), _response_tables, _response_figures))
present(EnergySpectrum, Presenter(lambda: tr("Energy spectra"), _energy_tables, _energy_figures))
