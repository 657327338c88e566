"""The method of every time history, in words."""

from yure.show.language import tr


def newmark_text() -> str:
    return tr(
        "Newmark's method (β = 1/4, γ = 1/2) with Newton iteration; ground acceleration is linear between samples. "
        "Stiffness-proportional damping is C = (2h/ω1)·K with the elastic ω1, or with each direction's own if so "
        "anchored. Every step is checked for energy and equilibrium. A building's storey shear is its springs' force;"
        " shear with damping, like a pier's shear, is mass times acceleration above. Energies are relative to the "
        "ground. Momentary input energy is the input between two displacement peaks. Residual drift is where the "
        "model comes to rest after the record."
    )
