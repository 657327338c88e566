"""The views of a member model: the whole of it from any side, its plans and its elevations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from yure.model.display.scenes import cuts
from yure.model.display.scenes.member_picture import MemberPicture, Shown
from yure.model.display.scenes.skeleton import Skeleton
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, View
from yure.show.scene import Look

# A report draws at most this many plans, and this many elevations.
_MOST_IN_REPORT = 4
# A dimension line with more marks than this would be unreadable, so it gives only the overall length.
_MOST_DIMENSIONS = 60


class MemberView:
    """A `View` of a member model: all of it, or the part that `cut` shows."""

    def __init__(self, skeleton: Skeleton, cut: cuts.Cut | None = None) -> None:
        self.skeleton, self.cut = skeleton, cut

    @cached_property
    def shown(self) -> Shown:
        skeleton, cut = self.skeleton, self.cut
        if cut is None:
            return Shown(skeleton.nodes, skeleton.links, skeleton.floors)
        links = {key: each.only(cut.shows(skeleton.positions, each)) for key, each in skeleton.links.items()}
        floors = [each for each in skeleton.floors if cut.kind == "plan" and cut.holds(np.nan_to_num(each.centre))]
        return Shown(np.flatnonzero(cut.holds(skeleton.positions)), links, floors)

    def __call__(self, pose: Pose) -> Drawing:
        return MemberPicture(self.skeleton, self.shown, self.cut, pose).drawing()


def member_views(skeleton: Skeleton) -> dict[str, View]:
    """The views by title: the 3D view, the plans from the top down, and the elevations."""
    planes = [*cuts.plans(skeleton), *cuts.elevations(skeleton)]
    return {"3D": MemberView(skeleton)} | {cut.title: MemberView(skeleton, cut) for cut in planes}


def _dimensioned(view: MemberView) -> Drawing:
    """A cut with its sections' names, and dimension lines through the ends of its columns."""
    assert view.cut is not None
    drawing, members = view(Pose(look=Look(names="sections"), plain=True)), view.shown.links["members"]
    assert drawing.scene is not None
    nodes = members.ends[members.is_steep].ravel() if members.is_steep.any() else view.shown.nodes
    marks = [np.unique((view.skeleton.positions[nodes] @ axis).round(3)) for axis in drawing.scene.rotation[:2]]
    xs, ys = ((each if len(each) <= _MOST_DIMENSIONS else each[[0, -1]]).tolist() for each in marks)
    return dimensioned(drawing, xs, ys)


def _spread(views: Sequence[MemberView]) -> list[MemberView]:
    """The first and the last of `views`, and others evenly between them."""
    count = min(len(views), _MOST_IN_REPORT)
    return [views[round(place)] for place in np.linspace(0, len(views) - 1, count)]


def report_drawings(skeleton: Skeleton) -> list[Drawing]:
    """The whole model, the plans that differ in layout, and the fullest elevation in each direction."""
    layouts, fullest = dict[bytes, MemberView](), dict[float, tuple[int, MemberView]]()
    for cut in cuts.plans(skeleton):
        members = (view := MemberView(skeleton, cut)).shown.links["members"]
        if len(members.indices):
            middles = skeleton.positions[members.ends, :2].mean(axis=1).round(2) + 0.0
            layouts.setdefault(np.unique(middles, axis=0).tobytes(), view)
    for cut in cuts.elevations(skeleton):
        view, direction = MemberView(skeleton, cut), round(cut.azimuth, 2)
        count = sum(len(each.indices) for each in view.shown.links.values())
        if count > fullest.get(direction, (0,))[0]:
            fullest[direction] = count, view
    elevations = [view for _, view in fullest.values()][:_MOST_IN_REPORT]
    flat = [_dimensioned(view) for view in (*elevations, *_spread(list(layouts.values())))]
    return [replace(each, wide=True) for each in (MemberView(skeleton)(Pose()), *flat)]
