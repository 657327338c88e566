"""Choosing a function inside a kernel from a table that is written once, in Python.

The choosing function is generated as plain source text, with a line for each entry. Nesting one function for each
entry would do the same, but numba optimises all that a function calls again at every level.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numba import types
from numba.extending import overload

from yure.compiled import INLINED_OPTIONS, inlined

type Function = Callable[..., Any]


def named[F: Function](function: F, *parts: Function) -> F:
    """Name a function after those that it was made from. Compiled code tells functions apart by their names."""
    for part in parts:
        function.__qualname__ += f".{part.__module__}.{part.__qualname__}"
    return function


def _generated(header: str, lines: Sequence[str], functions: Sequence[Function]) -> Function:
    """`lines` may call the `functions` as f0, f1 and so on."""
    scope: dict[str, Any] = {f"f{number}": each for number, each in enumerate(functions)} | {"__name__": __name__}
    exec("\n    ".join([f"def generated({header}):", *lines]), scope)
    return named(scope["generated"], *functions)


def switch(functions: Sequence[Function]) -> Function:
    """A compiled `chosen(number, *arguments)` that calls `functions[number]`. Early entries are reached soonest."""
    last = len(functions) - 1
    lines = [f"if number == {number}: return f{number}(*arguments)" for number in range(last)]
    return inlined(_generated("number, *arguments", [*lines, f"return f{last}(*arguments)"], functions))


def for_each_link(functions: Mapping[type, Function | None]) -> Function:
    """A compiled `each(chain, *arguments)`, which returns True if any of its calls did.

    A chain is None, or a bundle with the fields `group`, `state` and `rest`, the last being a chain again. `each` calls
    `functions[type(group)](group, state, *arguments)` for every link. The choice is made as the kernel is compiled, so
    it costs nothing in a step.
    """
    by_name = {kind.__name__: function for kind, function in functions.items()}

    def each(chain: Any, *arguments: Any) -> bool:
        if chain is None:
            return False
        own = functions[type(chain.group)]
        return bool(own and own(chain.group, chain.state, *arguments)) | each(chain.rest, *arguments)

    @overload(each, jit_options=INLINED_OPTIONS)
    def compiled(chain, *arguments):  # type: ignore[no-untyped-def]
        lines, used, link = ["changed = False"], [], "chain"
        while chain != types.none:
            if own := by_name[chain.members["group"][0].class_name]:
                lines.append(f"result{len(used)} = f{len(used)}({link}.group, {link}.state, *arguments)")
                lines.append(f"changed |= result{len(used)} is not None and result{len(used)}")
                used.append(own)
            chain, link = chain.members["rest"][0], f"{link}.rest"
        return _generated("chain, *arguments", [*lines, "return changed"], used)

    return each
