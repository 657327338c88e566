"""The ways of failing that the elements do not model, such as shear and crushing. Results are checked against them."""

from yure.analysis.member_limits.base import MemberLimits
from yure.analysis.member_limits.frame import FrameLimits
from yure.analysis.member_limits.pier import PierLimits
from yure.model import Model

_BY_KIND: dict[str, type[MemberLimits]] = {"pier": PierLimits, "frame": FrameLimits}


def limits_of(model: Model) -> MemberLimits:
    return _BY_KIND.get(model.kind, MemberLimits)(model)
