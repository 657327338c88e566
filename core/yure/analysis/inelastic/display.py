"""Inelastic spectra as tables and figures."""

from typing import Any

from yure.analysis.inelastic.result import InelasticResult
from yure.show import units
from yure.show.figure import Axis, Figure, Series, period_axis
from yure.show.language import tr
from yure.show.table import Table


def figures(result: InelasticResult) -> list[Figure]:
    settings, (strengths, ductilities, displacements) = result.settings, result.spectra()
    by_ductility = settings.constant == "ductility"
    names = (
        [f"μ = {each:g}" for each in settings.ductilities]
        if by_ductility
        else [f"Cy = {each:g}" for each in settings.strengths]
    )
    first = (
        (tr("Yield force over weight"), strengths, Axis("Cy", log=True))
        if by_ductility
        else (tr("Ductility"), ductilities, Axis("μ", log=True))
    )
    second = tr("Peak displacement"), displacements, Axis("Sd", units.length(), from_zero=True)
    return [
        Figure(
            title,
            period_axis(),
            axis,
            [
                Series(name, settings.periods, curve, index)
                for index, (name, curve) in enumerate(zip(names, values, strict=True))
            ],
        )
        for title, values, axis in (first, second)
    ]


def tables(result: InelasticResult) -> list[Table]:
    return [figure.table() for figure in figures(result)]


def numbers(result: InelasticResult) -> dict[str, Any]:
    """The result for JSON. The strengths, ductilities and displacements are each (curve, period)."""
    names = "strengths", "ductilities", "displacements"
    return {"periods": result.settings.periods, **dict(zip(names, result.spectra(), strict=True))}
