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
from yure.show.scene import Look, view_rotation

# A report draws at most this many plans, and this many elevations.
_MOST_PLANS, _MOST_ELEVATIONS = 4, 6
# A cut takes a report's whole width if it is this many times as wide as high, or is not tall and has this many members.
_WIDE, _CROWDED = 1.9, 70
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
            return Shown(skeleton.nodes, skeleton.links, skeleton.floors, skeleton.walls)
        links = {key: each.only(cut.shows(skeleton.positions, each)) for key, each in skeleton.links.items()}
        floors = [each for each in skeleton.floors if cut.kind == "plan" and cut.holds(np.nan_to_num(each.centre))]
        walls = skeleton.walls.only(cut.shows_walls(skeleton.positions, skeleton.walls))
        return Shown(np.flatnonzero(cut.holds(skeleton.positions)), links, floors, walls)

    def __call__(self, pose: Pose) -> Drawing:
        return MemberPicture(self.skeleton, self.shown, self.cut, pose).drawing()


def member_views(skeleton: Skeleton) -> dict[str, View]:
    """The views by title: the 3D view, the plans from the top down, and the elevations."""
    planes = [*cuts.plans(skeleton), *cuts.elevations(skeleton)]
    return {"3D": MemberView(skeleton)} | {cut.title: MemberView(skeleton, cut) for cut in planes}


def _dimensioned(view: MemberView) -> Drawing:
    """A cut with its sections' names, and dimension lines through the ends of its columns and walls."""
    assert view.cut is not None
    drawing, members = view(Pose(look=Look(names="sections"), plain=True)), view.shown.links["members"]
    assert drawing.scene is not None
    nodes = np.append(members.ends[members.is_steep], view.shown.walls.corners)
    nodes = nodes if len(nodes) else view.shown.nodes
    marks = [np.unique((view.skeleton.positions[nodes] @ axis).round(3)) for axis in drawing.scene.rotation[:2]]
    xs, ys = ((each if len(each) <= _MOST_DIMENSIONS else each[[0, -1]]).tolist() for each in marks)
    return dimensioned(drawing, xs, ys)


def _spread(views: Sequence[MemberView]) -> list[MemberView]:
    """The first and the last of `views`, and others evenly between them."""
    count = min(len(views), _MOST_PLANS)
    return [views[round(place)] for place in np.linspace(0, len(views) - 1, count)]


def _make_up(view: MemberView) -> frozenset[tuple[object, ...]]:
    """What an elevation shows, wherever its plane lies: each link's kind, its section and the places of its ends."""
    assert view.cut is not None
    x, y, z = view.skeleton.positions.T
    places = np.column_stack([x * np.cos(view.cut.azimuth) + y * np.sin(view.cut.azimuth), z]).round(2).tolist()
    walls = frozenset(("walls", frozenset(tuple(places[node]) for node in each)) for each in view.shown.walls.corners)
    return walls | frozenset(
        (key, section, frozenset((tuple(places[start]), tuple(places[end]))))
        for key, links in view.shown.links.items()
        for section, (start, end) in zip(links.profile_of.tolist(), links.ends.tolist(), strict=True)
    )


def _rank(view: MemberView) -> tuple[bool, int, float]:
    """Whether an elevation has braces, walls or dampers, its number of links, and the downward load on its members."""
    links, rows = view.shown.links, view.skeleton.rows["members"]
    loads = [-(rows[index].get("load") or (0, 0, 0))[2] for index in links["members"].indices]
    return (
        bool(len(links["braces"].indices) + len(links["dampers"].indices) + len(view.shown.walls.indices)),
        sum(len(each.indices) for each in links.values()),
        round(float(np.dot(loads, links["members"].lengths)), 3),
    )


def report_elevations(skeleton: Skeleton) -> list[MemberView]:
    """The elevations that differ from each other, in the order of the view's list.

    Of frames that are alike, the most heavily loaded stands for all. Where there are too many, those with braces or
    dampers come first and then the fullest, but the two leading directions keep one each.
    """
    planes = cuts.elevations(skeleton)
    ranked = sorted(
        ((round(cut.azimuth, 2), MemberView(skeleton, cut)) for cut in planes),
        key=lambda pair: _rank(pair[1]),
        reverse=True,
    )
    distinct, leaders = dict[object, MemberView](), dict[float, MemberView]()
    for direction, view in ranked:
        distinct.setdefault((direction, _make_up(view)), view)
        leaders.setdefault(direction, view)
    chosen = list(dict.fromkeys([*list(leaders.values())[:2], *distinct.values()]))[:_MOST_ELEVATIONS]
    return [view for cut in planes for view in chosen if view.cut is cut]


def needs_page_width(view: MemberView) -> bool:
    """Whether a plan or an elevation would be too small to read on half of a page's width."""
    assert view.cut is not None
    members = view.shown.links["members"]
    places = view.skeleton.positions[view.shown.nodes] @ view_rotation(*view.cut.viewpoint)[:2].T
    width, height = np.ptp(places, axis=0)
    return bool(width > _WIDE * height or (width > 0.8 * height and len(members.indices) > _CROWDED))


def report_drawings(skeleton: Skeleton) -> list[Drawing]:
    """The whole model, then the elevations and the plans that differ from each other."""
    layouts = dict[bytes, MemberView]()
    for cut in cuts.plans(skeleton):
        members = (view := MemberView(skeleton, cut)).shown.links["members"]
        if len(ends := np.vstack([members.ends, view.shown.walls.corners[:, ::2]])):
            middles = skeleton.positions[ends, :2].mean(axis=1).round(2) + 0.0
            layouts.setdefault(np.unique(middles, axis=0).tobytes(), view)
    drawings = [replace(MemberView(skeleton)(Pose()), wide=True)]
    for views in (report_elevations(skeleton), _spread(list(layouts.values()))):
        wide = any(map(needs_page_width, views))
        drawings += [replace(_dimensioned(view), wide=wide) for view in views]
    return drawings
