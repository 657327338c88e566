"""The description of the design check's method that reports print."""

from yure.analysis.dynamic.method import model_texts, newmark_text
from yure.model import Model
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Every motion is run at each level in each direction. A record is scaled so that its stronger component, "
            "or for a model with one axis what acts along it, has the level's PGV. A design wave runs unscaled at its"
            " own level. Notification waves are synthetic, with random phases, and are fitted up to 10 s. A "
            "drift angle over 1/10 counts as collapse."
        ),
        tr(
            "A criterion is not met if any case exceeds it. It is met only if it was judged on every storey, member "
            "and device that it applies to; each component acted along each axis; each design wave's own spectrum "
            "reached its target at the model's periods as it softened; and every case ended within what the model "
            "can represent. Otherwise it is not shown, and the check does not pass."
        ),
        newmark_text(),
    ]


def model_method(model: Model) -> list[str]:
    design = tr("An Ai design shear is for comparison, and is not judged.")
    frame = tr(
        "A space frame's storey ductility is its drift over the yield drift of three lines fitted to its pushover "
        "under Ai loads."
    )
    gravity = tr(
        "Gravity moments take no part in the runs. They are found by the slope-deflection method, and the member "
        "ductility is met only if it keeps to its limit with them added."
    )
    of_members = tr(
        "A member model's storey ductility is its drift over the yield drift of two or three lines fitted to its "
        "pushover under Ai loads, with its braces but without its dampers. The elastic limit stands in for a storey "
        "without hinges, and wherever braces buckle or go slack. A member or brace that cannot yield in the model is "
        "judged by its peak force over its strength."
    )
    has_design = model.IS_BUILDING and not model.all_bearings
    return [
        *model_texts(model),
        *([design] if has_design else []),
        *([of_members] if model.HAS_NODES else [frame, gravity] if model.HAS_HINGES else []),
    ]
