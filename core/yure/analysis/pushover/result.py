"""The result of a pushover with one or more load patterns."""

from typing import Any, Literal

import numpy as np

from yure.analysis.details.result import Details, over_all
from yure.analysis.member_limits.axial import axial_range
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.by_name import MemberResponse
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.path import Path
from yure.base.messages import Message
from yure.base.values import Floats, not_a_choice
from yure.model import Model
from yure.show.result import Result, worst


class PushoverResult(Result):
    kind: Literal["pushover"] = "pushover"
    model: Model
    settings: PushoverSettings
    springs: SpringSet
    paths: tuple[Path, ...]
    """One push for each load pattern. The last index of its arrays over floors is the axis: X, Y or twist."""
    notices: tuple[Message, ...] = ()

    def drift_angles(self, path: Path) -> Floats | None:
        """The drift angles along the push, as (step, storey), in rad. None for a model without height."""
        heights = self.model.drift_heights
        return None if heights is None else path.storey_drifts / heights

    @property
    def axial_forces(self) -> Floats | None:
        """Each interacting column's axial force over all the pushes, as (column, least or greatest compression)."""
        ranges = [peaks for path in self.paths if (peaks := axial_range(self.model, path.forces)) is not None]
        return np.column_stack([np.min(ranges, axis=0)[:, 0], np.max(ranges, axis=0)[:, 1]]) if ranges else None

    @property
    def details(self) -> Details | None:
        """The largest of each path's `details`."""
        return over_all([path.details for path in self.paths])

    @property
    def outcome(self) -> str:
        return worst([path.outcome for path in self.paths])

    def member(self, name: str, storey: int | str | None = None, pattern: str | None = None) -> MemberResponse:
        """A member, spring or device by its name, as in `Path.member`. Of several pushes, `pattern` chooses one."""
        chosen = [path for path in self.paths if pattern in (None, path.label)]
        if len(chosen) != 1:
            raise not_a_choice("pattern", pattern, [repr(path.label) for path in self.paths])
        return chosen[0].member(name, storey)

    def __getattr__(self, name: str) -> Any:
        """A result with one pattern also has the attributes of its `Path`, which is what `yure.pushover` returns."""
        paths = vars(self).get("paths", ())
        if not name.startswith("_") and len(paths) == 1 and hasattr(paths[0], name):
            return getattr(paths[0], name)
        return super().__getattr__(name)  # type: ignore[misc]
