"""Describing a structure node by node and element by element.

builder = SystemBuilder(axes=1)
floor = builder.node("", (0, 0, 3), {X: 100.0}, moves=[X], storey=0)
builder.level(floor, height=3.0)
storey = builder.add("X", spring.Spec(5e4), [builder.drift(0, (1, 0))], storey=0)
builder.report(storey)
structure = builder.build()
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

from yure.solver.elements.contract import ElementSpec
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.description import Description, Level, Output, Resultant, Terms
from yure.solver.system.element_index import SPRING, Element
from yure.solver.system.nodes import COMPONENTS, RZ, Node, X, Y
from yure.solver.system.numbering import assembled
from yure.solver.system.structure import Structure

type Point = Sequence[float]


class SystemBuilder(Description):
    """Nodes, supports and diaphragms come first, and then the elements. `node` and `add` return numbers.

    A component that nothing uses gets no equation. The order in which things are added does not affect the results.
    """

    def node(
        self,
        name: str,
        position: Point,
        masses: Mapping[int, float] | None = None,
        *,
        moves: Collection[int] = COMPONENTS,
        storey: int | None = None,
    ) -> int:
        """`masses` are by component. The components that are not in `moves` are fixed."""
        self.nodes.append(Node(name, (position[0], position[1], position[2]), masses or {}, storey))
        self.fix(len(self.nodes) - 1, [each for each in COMPONENTS if each not in moves])
        return len(self.nodes) - 1

    def fix(self, node: int, components: Iterable[int] = COMPONENTS) -> None:
        """The node moves with the ground in these components."""
        self.fixed.update(6 * node + each for each in components)

    def diaphragm(self, master: int, nodes: Iterable[int]) -> None:
        """The nodes follow the master as a rigid body in plan. That is done by substitution, and not by a penalty."""
        for node in nodes:
            if any(self.nodes[node].masses.get(each) for each in (X, Y, RZ)):
                raise ValueError(f"{self.nodes[node].name} is tied to a floor, so its mass in plan must be the floor's")
            self.masters[node] = master

    def displacement(self, node: int, component: int) -> LinearForm:
        if node in self.masters and component in (X, Y):
            return self._in_plan(self.masters[node], (1 - component, component), self.nodes[node].position)
        key = 6 * (self.masters.get(node, node) if component == RZ else node) + component
        return {} if key in self.fixed else {key: 1.0}

    def _in_plan(self, node: int, direction: Point, point: Point) -> LinearForm:
        """The displacement along `direction` of a point that moves with the node as a rigid body in plan."""
        (x, y, _), (along_x, along_y) = self.nodes[node].position, direction
        weights = (X, along_x), (Y, along_y), (RZ, along_y * (point[0] - x) - along_x * (point[1] - y))
        free = ((6 * node + component, weight) for component, weight in weights)
        return {key: float(weight) for key, weight in free if abs(weight) > 1e-14 and key not in self.fixed}

    def level(self, node: int, height: float | None, corners: Sequence[Point] | None = None) -> None:
        """The next floor from the ground up, at its centre of mass. `height` is that of the storey below it.

        `corners` are the least and the greatest (x, y) of that storey's frames, if the floor twists.
        """
        self.levels.append(Level(node, height, corners))

    def drift(self, storey: int, direction: Point, point: Point | None = None) -> LinearForm:
        """A storey's drift along a unit vector, at a point of the plan; by default at the upper floor's centre."""
        upper, lower = self.levels[storey].node, self.levels[storey - 1].node if storey else self.foundation
        point = self.nodes[upper].position if point is None else point
        below = {} if lower is None else self._in_plan(lower, direction, point)
        return self._in_plan(upper, direction, point) | {key: -weight for key, weight in below.items()}

    def twist(self, storey: int) -> LinearForm:
        """A storey's twist: the rotation in plan of its floor, less that of the floor below."""
        upper, lower = self.levels[storey].node, self.levels[storey - 1].node if storey else self.foundation
        below = {} if lower is None else self.displacement(lower, RZ)
        return combined((1.0, self.displacement(upper, RZ)), (-1.0, below))

    def drifts(self, storey: int) -> list[LinearForm]:
        """Along each of the model's axes, at the upper floor's centre of mass."""
        along = [self.drift(storey, direction) for direction in ((1.0, 0.0), (0.0, 1.0))[: self.axes]]
        return [*along, self.twist(storey)] if self.axes == 3 else along

    def elongation(self, start: int, end: int) -> LinearForm:
        """Of the straight line between two nodes. It is the deformation of a truss bar, a brace or a damper."""
        span = [far - near for near, far in zip(self.nodes[start].position, self.nodes[end].position, strict=True)]
        cosines = [each / math.hypot(*span) for each in span]
        ends = (-1.0, start), (1.0, end)
        return combined(
            *(
                (sign * cosine, self.displacement(node, axis))
                for sign, node in ends
                for axis, cosine in enumerate(cosines)
            )
        )

    def add(
        self,
        name: str,
        spec: ElementSpec,
        deformations: Sequence[LinearForm],
        *,
        storey: int,
        role: int = SPRING,
        directions: str = "",
        damping_ratio: float | None = None,
        dashpot: float | None = None,
    ) -> int:
        """An element, with a linear form for each of its `RESPONSES`. `Element` explains the other arguments."""
        if len(deformations) != len(spec.RESPONSES):
            raise ValueError(f"{name} needs {len(spec.RESPONSES)} deformations, not {len(deformations)}")
        self.elements.append(Element(name, spec, storey, role, directions, damping_ratio, dashpot))
        self.deformations.append(deformations)
        return len(self.elements) - 1

    def load(self, node: int, forces: Mapping[int, float]) -> None:
        """Forces by component that act all the time, such as the weight."""
        terms = ((force, self.displacement(node, component)) for component, force in forces.items())
        self.constant_load = combined((1.0, self.constant_load), *terms)

    def report(
        self, element: int, response: str = "deformation", name: str = "", *, member: str = "", sign: float = 1.0
    ) -> None:
        """Put one of an element's responses next in the results. `name` and `member` are the element's unless given."""
        own = self.elements[element].name
        self.outputs.append(Output(element, response, name or own, member or own, sign))

    def keep_resultant(
        self, key: str, first: Terms, second: Terms = (), *, of_forces: bool | tuple[bool, bool]
    ) -> None:
        """Keep the peak of √(a² + b²), where a and b are each a sum of at most two weighted responses.

        The envelopes give all the peaks of one `key` together, in the order in which they were asked for. Two values
        of `of_forces` are for the first and the second response of a sum.
        """
        self.resultants.append(
            Resultant(key, first, second, of_forces if isinstance(of_forces, tuple) else (of_forces, of_forces))
        )

    def keep_sum_and_difference(self, element: int, first: str, second: str) -> int:
        """Keep the ranges of the sum and the difference of two forces. Returns their place in the envelopes' pairs."""
        self.force_pairs.append((element, first, second))
        return len(self.force_pairs) - 1

    def impose(self, element: int, deformations: Sequence[float]) -> None:
        """A constant load along the element, as the deformations that it causes while the element's forces are zero."""
        self.imposed[element] = deformations

    def build(self) -> Structure:
        """Number the equations in a good order, and group the elements by type."""
        return assembled(self, [form for storey in range(len(self.levels)) for form in self.drifts(storey)])
