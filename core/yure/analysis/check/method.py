"""The method of a design check, in words."""

from yure.analysis.dynamic.method import newmark_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "Every motion is run at each level in each direction. A record is scaled so that its stronger component, "
            "or for a model with one axis what acts along it, has the level's PGV. A design wave runs unscaled at its"
            " own level. Notification waves are synthetic, with random phases. A criterion is met only if every case "
            "was completed and none exceeds it; a drift angle over 1/10 counts as collapse. The Ai design shear is "
            "drawn for comparison and is not judged. A space frame's storey ductility is its drift over the yield "
            "drift of three lines fitted to its pushover under Ai loads."
        ),
        newmark_text(),
    ]
