"""The description of the time history method that reports print."""

from yure.model import Model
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


def _storey_peaks_text() -> str:
    return tr(
        "Where a model moves along both axes, drift angle, displacement, acceleration, shear and overturning moment "
        "are peaks of the resultant at the centre of mass, and a frame's drift is along its own line. The shear "
        "coefficient is the storey shear over the weight above. The overturning moment is the sum of storey shear "
        "times height from the storey up, at one instant. A storey's ductility is Σ Qy·δ / Σ Qy·δy over its springs "
        "along one axis, δ being each one's peak. The cumulative plastic deformation ratio is the storey's largest of"
        " a spring's hysteretic energy over Qy·δy."
    )


def _devices_text() -> str:
    return tr(
        "Damping is set in the modes without dampers and with bearings and the ground held fixed, and those parts "
        "take no share of it. A storey's shear includes its dampers' and bearings' forces. An isolation storey has no"
        " P-Δ and no drift angle. A damper's stroke includes its brace's deformation."
    )


def _pier_text() -> str:
    return tr(
        "A pier's displacement, acceleration, shear and overturning moment are peaks of the resultant. Its drift angle "
        "is a point's displacement over its height, and its ductility a section's curvature over that at first yield."
    )


def _members_text() -> str:
    return tr(
        "The shaking starts from the state under the loads. Displacements and storey shears count from there, and the "
        "members' forces include it. Steps are iterated on the elastic matrix by the BFGS method. A member's ductility "
        "is its end rotation over that at yield under double curvature. The worst frame's drift is that of a column, "
        "along a beam that meets it. Damping acts on the members and braces alone."
    )


def _damping_texts(model: Model) -> list[str]:
    """Where the damping ratio is set, if `newmark_text` does not tell it."""
    damping = model.damping
    if damping.period is not None:
        return [
            tr(
                "Here the damping ratio is set at the given period of {period:g} s, so ω1 is 2π over that period.",
                period=damping.period,
            )
        ]
    if not model.HAS_NODES or damping.periods is not None:
        return []
    return [
        tr("The modes that set the damping are those with no dampers and with the bearings and support springs held.")
    ]


def model_texts(model: Model) -> list[str]:
    """The paragraphs that define the reported quantities for this kind of model."""
    if not model.HAS_FLOORS:
        return [_pier_text(), *_damping_texts(model)]
    if model.HAS_NODES:
        return [_storey_peaks_text(), _members_text(), *_damping_texts(model)]
    return [
        _storey_peaks_text(),
        *([_devices_text()] if model.has_devices or vars(model).get("base") is not None else []),
        *_damping_texts(model),
    ]
