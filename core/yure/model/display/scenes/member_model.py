"""A member model, or a draft of one, as lines in parallel projection."""

from contextlib import suppress

import numpy as np

from yure.model.display.drafts import Draft
from yure.show.drawing import Drawing, Part, Pose, Shape, around


class MemberView:
    def __init__(self, draft: Draft) -> None:
        nodes = draft.get("nodes") or []
        self.positions, numbers = np.full((len(nodes), 3), np.nan), {}
        for index, node in enumerate(nodes):
            with suppress(LookupError, TypeError, ValueError):
                self.positions[index] = node["position"]
                if np.isfinite(self.positions[index]).all():
                    numbers[node["name"]] = index
        self.ends: dict[Part, list[int]] = {("nodes", index): [index, index] for index in numbers.values()}
        for key in ("members", "braces", "dampers", "bearings"):
            for index, part in enumerate(draft.get(key) or ()):
                with suppress(LookupError, TypeError):
                    self.ends[key, index] = [numbers[part["start"]], numbers[part["end"]]]
        self.parts = list(self.ends)

    def __call__(self, pose: Pose) -> Drawing:
        (turn, tilt), points = pose.viewpoint, self.positions
        if pose.members is not None and pose.members.displacements is not None:
            points = points + pose.members.displacements[:, :3]
        up = -np.sin(turn) * np.sin(tilt), np.cos(turn) * np.sin(tilt), np.cos(tilt)
        points = points @ np.array([(np.cos(turn), np.sin(turn), 0.0), up]).T
        lines = points[np.array(list(self.ends.values()), dtype=int).reshape(-1, 2)]
        shapes = [Shape(lines.reshape(-1, 2), "muted", 1.0, "strokes")]
        shapes.append(Shape(lines.mean(axis=1), "muted", 0, "dot", keys=range(len(lines))))
        for parts, colour in ((pose.selected, "accent"), (pose.faulty, "error")):
            shapes += [Shape(points[self.ends[part]], colour, 3.0) for part in parts if part in self.ends]
        bounds = around(lines.reshape(-1, 2) if len(lines) else [(0, 0)], 1.0)
        return Drawing("3D", bounds, shapes, note=pose.note, turns=True)
