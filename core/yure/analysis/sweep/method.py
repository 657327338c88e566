"""The method of the direction sweep, in words."""

from yure.analysis.dynamic.method import newmark_text
from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "The motion is turned through half a turn; the other half mirrors it. A frame with walls, interacting "
            "columns or unlike top and bottom bars differs by sense, and has the whole turn."
        ),
        newmark_text(),
    ]
