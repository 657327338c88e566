"""The static analysis of a member model under its own loads."""

from typing import Any

from yure.analysis.gravity import display
from yure.analysis.gravity.result import StaticResult, StaticSettings
from yure.analysis.gravity.run import run_static, with_loads
from yure.analysis.kind import Command, Kind
from yure.model import MemberModel
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=StaticSettings,
    result=StaticResult,
    run=run_static,
    accepts=with_loads,
    presenter=Presenter(lambda: tr("Static loads"), display.tables, lambda _: []),
    method=lambda: [
        tr(
            "The loads on the nodes and members grow together from zero, and hinges and braces may yield under them. "
            "With P-Δ, each member, brace and damper gains the stiffness N/ℓ across it, with N from the elastic "
            "model. Oil and viscous dampers carry nothing. End forces act on a member's flexible length, in its own "
            "axes."
        )
    ],
    numbers=display.numbers,
    drawings=display.drawings,
    command=Command("static", "A member model under its loads: displacements, reactions and member forces."),
    motions="none",
    stage="static",
)


@KIND.takes_options
def static(model: MemberModel, **options: Any) -> StaticResult:
    """Apply a member model's loads, and find its displacements, reactions and member forces.

    model: A `MemberModel`.

    Returns a result in kN, m and rad, whose arrays follow the order of the model's lists. `displacements` and
    `reactions` are (node, 6), along and about X, Y and Z. `member_forces` is (member, 12): N, Vy, Vz, T, My and Mz at
    the start and then at the end, as they act on the member. `brace_forces` and `bearing_axial_forces` are positive in
    tension. `node(name)` and `member(name)` give one of each. Check that `outcome` is "completed".

    Example:
        result = yure.static(yure.load_model("example:steel-tower"))
        print(result.reactions[:, 2].sum())
    """
    return KIND.compute(model, (), options)
