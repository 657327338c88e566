"""How one kind of analysis appears in the window."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from yure.project import Project
from yure_app.gui.analysis.result_view import ResultView
from yure_app.gui.widgets.fields import Field

Count = Literal["none", "one", "several"]


@dataclass(frozen=True)
class Kind:
    defaults: Callable[[Project], Any]
    fields: Sequence[Field | str]
    view: Callable[[], ResultView]
    models: Count = "one"
    motions: Count = "one"
