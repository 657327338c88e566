"""A spring from whichever of its corners, stiffnesses and ratios a row gives."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

from yure.model.display.drafts import Draft, rule_has, with_rule

_PARAMETERS = "stiffness", "crack_force", "yield_force", "yield_deformation", "post_yield_ratio"
# These quantities only serve to derive the spring's parameters.
DERIVING = (
    "crack_deformation",
    "secant_ratio",
    "second_ratio",
    "third_to_second",
    "second_stiffness",
    "third_stiffness",
    "last_force",
    "last_deformation",
)
_SECOND_SLOPE, _THIRD_SLOPE = (
    {"second_stiffness", "second_ratio"},
    {"third_stiffness", "post_yield_ratio", "third_to_second"},
)
KEYS = {"kind", *_PARAMETERS, *DERIVING, "unloading_exponent", "alpha", "exponent"}


def rule_for(keys: set[str]) -> str | None:
    """The rule that columns with these keys describe; None if they only amend a spring."""
    forces = keys & {"crack_force", "yield_force"}
    if "kind" in keys or not keys & {"stiffness", "crack_deformation", "yield_deformation"} or len(keys - {"name"}) < 2:
        return None
    if {"alpha", "exponent"} <= keys:
        return "ramberg-osgood"
    bends_before_yield = "secant_ratio" in keys or {"stiffness", "yield_deformation"} <= keys
    bends_before_yield |= bool(forces) and all(keys & each for each in (_SECOND_SLOPE, _THIRD_SLOPE))
    return "takeda" if len(forces) == 2 or bends_before_yield else "bilinear" if forces else "elastic"


def _bilinear(given: dict[str, Any], doubted: list[str], *, is_flat: bool) -> dict[str, Any]:
    """Rename values for a bilinear spring. Its one corner is the yield point, and its second slope is post-yield.

    In a row with two corners or three slopes, the second slope lies before yield. It is then added to `doubted`,
    as is any slope of a spring that `is_flat`, or perfectly plastic.
    """
    renamed = {"second_ratio": "post_yield_ratio", "second_stiffness": "third_stiffness"}
    has_two_corners = given.get("crack_force") and given.get("yield_force") not in (None, given["crack_force"])
    if is_flat:
        doubted += (key for key in _SECOND_SLOPE | _THIRD_SLOPE if given.get(key))
        given = {key: value for key, value in given.items() if key not in _SECOND_SLOPE | _THIRD_SLOPE}
        given["post_yield_ratio"] = 0.0
    elif has_two_corners or any(map(given.get, _THIRD_SLOPE)):
        doubted += (key for key in _SECOND_SLOPE if given.get(key))
        given = {key: value for key, value in given.items() if key not in _SECOND_SLOPE}
    elif any(map(given.get, _SECOND_SLOPE)):
        # A table with columns for three slopes often has 0 in the one that a bilinear row does not use.
        given = {key: value for key, value in given.items() if key not in _THIRD_SLOPE}
    if "yield_force" not in given:
        renamed |= {"crack_force": "yield_force", "crack_deformation": "yield_deformation"}
    return {renamed[key]: value for key, value in given.items() if key in renamed} | {
        key: value for key, value in given.items() if key not in renamed
    }


def _derived(v: dict[str, Any], is_trilinear: bool) -> dict[str, list[Any]]:
    """For each parameter, the functions that can derive it from the values `v`.

    One that lacks a value raises KeyError.
    """

    def beyond_cracking(slope: float) -> float:
        return float(v["crack_force"] / v["stiffness"] + (v["yield_force"] - v["crack_force"]) / slope)

    def second_slope() -> float:
        return float((v["yield_force"] - v["crack_force"]) / (v["yield_deformation"] - beyond_cracking(math.inf)))

    def last_slope() -> float:
        yielding = v["yield_deformation"] if is_trilinear else v["yield_force"] / v["stiffness"]
        return float((v["last_force"] - v["yield_force"]) / (v["last_deformation"] - yielding))

    return {
        "stiffness": [lambda: v["crack_force"] / v["crack_deformation"]]
        + ([lambda: v["yield_force"] / v["yield_deformation"]] if not is_trilinear else []),
        "crack_force": [lambda: v["stiffness"] * v["crack_deformation"]],
        "yield_deformation": [
            lambda: beyond_cracking(v["second_ratio"] * v["stiffness"]),
            lambda: beyond_cracking(v["second_stiffness"]),
            lambda: v["yield_force"] / (v["secant_ratio"] * v["stiffness"]),
        ],
        "post_yield_ratio": [
            lambda: v["third_stiffness"] / v["stiffness"],
            lambda: last_slope() / v["stiffness"],
            lambda: v["third_to_second"] * second_slope() / v["stiffness"],
        ],
    }


def _rule_of_row(rule: str, values: dict[str, Any], given: dict[str, Any]) -> str:
    """The rule for one row. It is simpler than the table's if the row leaves out corners, as a penthouse's may."""
    forces = {"crack_force", "yield_force"}
    # A yield point on the first line leaves no room for a corner before it.
    with suppress(KeyError, TypeError):
        reached = values["stiffness"] * values["yield_deformation"]
        if "crack_force" not in given and math.isclose(reached, values["yield_force"], rel_tol=0.03):
            return "bilinear"
    if not forces & given.keys() or forces & given.keys() <= values.keys():
        return rule
    return "bilinear" if forces & values.keys() else "elastic"


class RevisedSpring(NamedTuple):
    spring: Draft
    kept: list[str]
    """The keys of the values that are kept from the present spring."""
    doubted: list[str]
    """The keys of given values that the rule has no use for, or that contradict the others."""


def spring_from(given: dict[str, Any], present: Draft, rule: str | None, *, is_flat: bool = False) -> RevisedSpring:
    """The spring `present`, revised by the `given` values. `is_flat` says that the row calls it perfectly plastic.

    A new spring's missing corner is left empty, never made up.
    """
    values = {key: value for key, value in given.items() if value is not None}
    kind = given.get("kind") or (rule and _rule_of_row(rule, values, given)) or present.get("kind", "elastic")
    doubted = list[str]()
    values = _bilinear(values, doubted, is_flat=is_flat) if kind == "bilinear" else values
    spring, stated = with_rule(present, kind), dict(values)
    for key, ways in _derived(values, rule_has(kind, "crack_force")).items():
        for way in ways:
            with suppress(KeyError, TypeError, ZeroDivisionError):
                value = way()
                if not math.isclose(values.setdefault(key, value), value, rel_tol=0.03, abs_tol=1e-9):
                    doubted.append(key)
    parameters = {key: value for key, value in values.items() if key not in DERIVING and rule_has(kind, key)}
    doubted += [key for key in stated if key not in parameters and key not in DERIVING and key != "yield_deformation"]
    # The third point gives the last slope only with both its force and its deformation.
    if len(last := stated.keys() & {"last_force", "last_deformation"}) == 1:
        doubted += last
    is_new = bool(rule or given.get("kind")) and "stiffness" in parameters
    empty = {
        key: None for key in spring if key not in parameters and (key in given or (is_new and key in _PARAMETERS[:-1]))
    }
    kept = [key for key in spring if key != "kind" and key not in parameters and key not in empty]
    return RevisedSpring(spring | empty | parameters | {"kind": kind}, kept, doubted)
