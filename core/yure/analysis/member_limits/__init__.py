"""Checks for the failures that the elements do not model, such as shear failure and crushing.

The analysis runs on as if the member held. Its result then gets a notice if a member passed one of these limits.
"""

from yure.analysis.member_limits.base import MemberLimits
from yure.analysis.member_limits.frame import FrameLimits
from yure.analysis.member_limits.member_model import MemberModelLimits
from yure.analysis.member_limits.pier import PierLimits
from yure.model import Model

_BY_KIND: dict[str, type[MemberLimits]] = {"pier": PierLimits, "frame": FrameLimits, "members": MemberModelLimits}


def limits_of(model: Model) -> MemberLimits:
    """The member checks that suit this kind of model."""
    return _BY_KIND.get(model.kind, MemberLimits)(model)
