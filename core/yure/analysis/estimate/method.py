"""The method of the eccentric-building estimate, in words."""

from yure.analysis.equivalent.display import linearisation_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        linearisation_text(),
        tr(
            "U is the elastic first mode's direction and V is square to it. The first mode follows the secant "
            "stiffness; the elastic second mode is made orthogonal to it at its peak (eq. 32). Four pushovers "
            "combine one mode with ±γ times the other (eq. 40–43), and each frame takes its largest deformation. "
            "The building is assumed to be torsionally stiff, with one mode governing in each direction. With "
            "modal peaks from time histories, each capacity curve becomes an equal-area oscillator and the mean "
            "peak is used; that is not in the paper."
        ),
    ]
