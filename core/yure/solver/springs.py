"""A table of springs, and a spring driven alone along a path."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, kernel
from yure.model.components.springs import Spring
from yure.model.components.wall_edge import WallEdge
from yure.model.grid_frame.parts import TwoSided
from yure.solver import hysteresis

type Resister = Spring | TwoSided | WallEdge | float
_RULE_NUMBERS = {kind: number for number, kind in enumerate(hysteresis.RULES)}
_SAME_LOOPS = {"elastic": "bilinear", "steel-trilinear": "normal-trilinear"}


class SpringTable(Bundle):
    rules: Integers
    parameters: Floats
    state_size: int
    memory_depth: int

    def empty_memory(self) -> Floats:
        return np.empty((len(self.rules), self.memory_depth, 2))


def spring_table(springs: Sequence[Resister]) -> SpringTable:
    """A bare number is a linear stiffness, which may be negative."""
    rules = np.zeros(len(springs), dtype=np.int64)
    parameters = np.zeros((len(springs), hysteresis.PARAMETER_COUNT))
    state_size, remembers = 0, False
    for index, spring in enumerate(springs):
        if isinstance(spring, float):
            values = hysteresis.bilinear.linear(spring)
        else:
            kind = _SAME_LOOPS.get(spring.kind, spring.kind)
            rule = hysteresis.RULES[kind]
            sides = (spring.positive, spring.negative) if isinstance(spring, TwoSided) else (spring,)
            rules[index], values = _RULE_NUMBERS[kind], rule.parameters(*sides)
            state_size, remembers = max(state_size, rule.STATE_SIZE), remembers or rule.REMEMBERS
        parameters[index, : len(values)] = values
    return SpringTable(rules, parameters, state_size, hysteresis.MEMORY_DEPTH if remembers else 0)


@kernel
def _drive(table: SpringTable, committed: Floats, trial: Floats, memory: Floats, path: Floats, out: Floats) -> None:
    d, f = 0.0, 0.0
    for step in range(len(path)):
        f, tangent = hysteresis.respond(table.rules, table.parameters, committed, trial, memory, 0, d, f, path[step])
        committed, trial, d = trial, committed, path[step]
        out[0, step], out[1, step] = f, tangent


def drive(spring: Resister, deformations: ArrayLike) -> tuple[Floats, Floats]:
    """Forces and tangents of a spring taken from rest through `deformations`."""
    table = spring_table([spring])
    path = np.array(deformations, dtype=float)
    committed, trial = np.zeros((2, 1, table.state_size))
    out = np.empty((2, len(path)))
    _drive(table, committed, trial, table.empty_memory(), path, out)
    return out[0], out[1]
