"""Which methods suit a member model. Each function gives the reason why its methods do not, or None."""

from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.model import MemberModel, Model, Pier

# A push loads the rigid floors. So it is refused, or gets a notice, if over this share of the mass is not tied to one.
MOST_UNTIED, NOTICEABLY_UNTIED = 0.2, 0.02


def with_floors(model: Model) -> Message | None:
    if isinstance(model, MemberModel) and not model.floors:
        return message(
            "members.no-floors",
            "this method goes storey by storey, and the model has no floors. Add rigid floors, or use a time history",
        )
    return None


def can_be_pushed(model: Model) -> Message | None:
    if isinstance(model, MemberModel) and model.floors and model.untied_share > MOST_UNTIED:
        return message(
            "members.untied",
            "a push loads the rigid floors, but {share:.0%} of the mass is on nodes that no floor ties. Use a time "
            "history",
            share=model.untied_share,
        )
    return with_floors(model)


def has_unsteady_braces(model: Model) -> bool:
    """Whether any brace buckles or goes slack."""
    return isinstance(model, MemberModel) and any(each.behaviour for each in model.braces)


def with_steady_braces(model: Model) -> Message | None:
    """For the methods that replace springs by linear ones, or by a storey's trilinear spring."""
    if has_unsteady_braces(model):
        return message(
            "members.unsteady-braces", "this method has no rule for braces that buckle or go slack. Use a time history"
        )
    if getattr(model, "footings", ()) or any(each.pull_out is not None for each in getattr(model, "nodes", ())):
        return message("support.method", "this method has no rule for supports that lift. Use a time history")
    return can_be_pushed(model)


def push_notices(model: Model) -> Iterator[Message]:
    if isinstance(model, Pier) and (model.top_inertia_about_x or model.top_inertia_about_y):
        yield message(
            "pier.static-inertia",
            "A push loads the pier with forces alone, and leaves out the moment of the top's rotary inertia. The pier "
            "then yields at a base shear that is too high for its first mode, and an estimate's period is too short. "
            "A time history allows for that inertia.",
        )
    if isinstance(model, MemberModel) and model.untied_share > NOTICEABLY_UNTIED:
        yield message(
            "members.untied-load",
            "{share:.0%} of the mass is on nodes that no floor ties. The push puts its load on the floor below, so the "
            "members that carry it are loaded too little.",
            share=model.untied_share,
        )
