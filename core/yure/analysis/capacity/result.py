"""What equivalent linearisation answers."""

from typing import Literal

from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.equivalent.linearisation import Capacity
from yure.analysis.springs.reported import SpringSet
from yure.messages import Message
from yure.model import Model
from yure.show.result import Result


class CapacityResult(Result):
    kind: Literal["capacity"] = "capacity"
    model: Model
    settings: CapacitySettings
    springs: SpringSet
    capacity: Capacity
    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return self.capacity.outcome
