"""Drafts: a model's fields as plain dictionaries while they are being edited, whether they are valid or not."""

import copy
from collections.abc import Sequence
from typing import Any

from yure.model import Model
from yure.model.components.springs import SPRING_CLASSES
from yure.model.file import model_from

Draft = dict[str, Any]
Place = Sequence[str | int]
"""The keys and indices that lead to one value in a draft, such as ("storeys", 0, "mass")."""

_RULE_KEYS = {
    rule: tuple(key for key in described.model_fields if key not in ("kind", "stiffness"))
    for rule, described in SPRING_CLASSES.items()
}
TRILINEAR_RULES = tuple(rule for rule, keys in _RULE_KEYS.items() if "crack_force" in keys)


def draft_of(model: Model) -> Draft:
    return model.model_dump(mode="json", exclude_none=True)


def validated(draft: Draft) -> Model:
    """The model that a draft describes. It raises `InputError` if the draft is not valid."""
    return model_from(without_blanks(draft))


def without_blanks(value: Any) -> Any:
    """A copy without the keys whose value is None, at any depth, so that those fields take their defaults."""
    if isinstance(value, dict):
        return {key: without_blanks(each) for key, each in value.items() if each is not None}
    return [without_blanks(each) for each in value] if isinstance(value, list | tuple) else value


def read(value: Any, place: Place) -> Any:
    """The value at `place`, or None if there is none."""
    for part in place:
        try:
            value = value[part]
        except LookupError, TypeError:
            return None
    return value


def changed(value: Any, place: Place, new: Any) -> Any:
    """A copy with the value at `place` replaced by `new`. Only the containers that lead to that place are copied."""
    if not place:
        return new
    container: Any = copy.copy(value) if value is not None else [None, None] if isinstance(place[0], int) else {}
    container[place[0]] = changed(read(value, place[:1]), place[1:], new)
    return None if container == [None, None] else container


def unless_blank(values: Draft | None) -> Draft | None:
    """`values`, or None if every one of them is empty."""
    return values if values and any(each is not None for each in values.values()) else None


def rule_has(kind: Any, key: str) -> bool:
    """Whether a spring with the hysteresis rule `kind` has the field `key`. An unknown rule has every field."""
    return key in ("kind", "stiffness", *_RULE_KEYS.get(kind, (key,)))


def with_rule(spring: Draft, kind: str) -> Draft:
    """The spring converted to the rule `kind`. Fields that both rules have are kept, and new ones take usual values."""
    if kind == spring.get("kind") or kind not in _RULE_KEYS:
        return {**spring, "kind": kind}
    numbers = {key: value for key, value in spring.items() if isinstance(value, float | int) and value > 0}
    stiffness = numbers.get("stiffness", 1e5)
    strength = numbers.get("yield_force", stiffness * 0.005)
    usual = {
        "yield_force": strength,
        "crack_force": strength / 3,
        "yield_deformation": 4 * strength / stiffness,
        "post_yield_ratio": 0.01,
        "unloading_exponent": 0.5 if kind == "muto" else 0.4,
        "alpha": 3.0,
        "exponent": 3.0,
    }
    return {
        "kind": kind,
        "stiffness": spring.get("stiffness", stiffness),
        **{key: spring.get(key, usual.get(key)) for key in _RULE_KEYS[kind]},
    }
