"""A spring from whichever of its corners, stiffnesses and ratios a row gives."""

from contextlib import suppress
from typing import Any

from yure.model.display.drafts import Draft, rule_has, with_rule

_PARAMETERS = "stiffness", "crack_force", "yield_force", "yield_deformation", "post_yield_ratio"
# What each other quantity serves to work out, and so where a slip in it is marked.
_SERVES = {
    "crack_deformation": "stiffness",
    "secant_ratio": "yield_deformation",
    "second_ratio": "yield_deformation",
    "second_stiffness": "yield_deformation",
    "third_stiffness": "post_yield_ratio",
    "last_force": "post_yield_ratio",
    "last_deformation": "post_yield_ratio",
}
KEYS = {"kind", *_PARAMETERS, *_SERVES, "unloading_exponent", "alpha", "exponent"}


def rule_for(keys: set[str]) -> str | None:
    """The rule that columns with these keys describe; None if they only amend a spring."""
    forces = keys & {"crack_force", "yield_force"}
    if "kind" in keys or not keys & {"stiffness", "crack_deformation", "yield_deformation"} or len(keys - {"name"}) < 2:
        return None
    if "alpha" in keys:
        return "ramberg-osgood"
    bends_before_yield = "secant_ratio" in keys or {"stiffness", "yield_deformation"} <= keys
    return "takeda" if len(forces) == 2 or bends_before_yield else "bilinear" if forces else "elastic"


def _bilinear(given: dict[str, Any]) -> dict[str, Any]:
    """With one corner, the first is the yield point and the second slope is that after yield."""
    renamed = {"second_ratio": "post_yield_ratio", "second_stiffness": "third_stiffness"}
    if "yield_force" not in given:
        renamed |= {"crack_force": "yield_force", "crack_deformation": "yield_deformation"}
    return {renamed[key]: value for key, value in given.items() if key in renamed} | {
        key: value for key, value in given.items() if key not in renamed
    }


def _derived(v: dict[str, Any], is_trilinear: bool) -> dict[str, list[Any]]:
    """For each parameter, the ways to work it out."""

    def beyond_cracking(slope: float) -> float:
        return float(v["crack_force"] / v["stiffness"] + (v["yield_force"] - v["crack_force"]) / slope)

    def last_slope() -> float:
        yielding = v["yield_deformation"] if is_trilinear else v["yield_force"] / v["stiffness"]
        return float((v["last_force"] - v["yield_force"]) / (v["last_deformation"] - yielding))

    return {
        "stiffness": [lambda: v["crack_force"] / v["crack_deformation"]]
        + [lambda: v["yield_force"] / v["yield_deformation"]] * (not is_trilinear),
        "crack_force": [lambda: v["stiffness"] * v["crack_deformation"]],
        "yield_deformation": [
            lambda: beyond_cracking(v["second_ratio"] * v["stiffness"]),
            lambda: beyond_cracking(v["second_stiffness"]),
            lambda: v["yield_force"] / (v["secant_ratio"] * v["stiffness"]),
        ],
        "post_yield_ratio": [lambda: v["third_stiffness"] / v["stiffness"], lambda: last_slope() / v["stiffness"]],
    }


def spring_from(given: dict[str, Any], present: Draft, rule: str | None) -> tuple[Draft, list[str]]:
    """With the keys that it keeps from `present`. A new spring's missing corner is left empty, never made up."""
    kind = given.get("kind") or rule or present.get("kind", "elastic")
    spring = with_rule(present, kind)
    values = {key: value for key, value in given.items() if value is not None}
    values = _bilinear(values) if kind == "bilinear" else values
    for key, ways in _derived(values, rule_has(kind, "crack_force")).items():
        for way in ways:
            with suppress(KeyError, TypeError, ZeroDivisionError):
                if isinstance(value := way(), float):
                    values.setdefault(key, value)
    for key, served in _SERVES.items():
        if isinstance(values.get(key), str):
            values.setdefault(served, values[key])
    own = {key: value for key, value in values.items() if key not in _SERVES and rule_has(kind, key)}
    is_new = bool(rule or given.get("kind")) and "stiffness" in own
    empty = {key: None for key in spring if key in given or (is_new and key in _PARAMETERS[:-1])}
    made = spring | empty | own | {"kind": kind}
    return made, [key for key in spring if key != "kind" and key not in own and key not in empty]
