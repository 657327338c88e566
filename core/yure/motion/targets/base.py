from abc import abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from yure.base.messages import Message
from yure.base.values import DampingRatio, Floats, Value


class TargetBase(Value):
    damping: DampingRatio = 0.05
    PSEUDO: ClassVar[bool] = False
    """Whether the ordinates are pseudo-acceleration rather than absolute acceleration."""
    WORDS: ClassVar[tuple[str, ...]] = ()
    """The fields that follow the kind in `kind:word:word`."""
    LEAST_DURATION: ClassVar[float] = 0.0
    """In s, where the standard asks that of a wave."""

    @property
    def doubts(self) -> tuple[Message, ...]:
        """They follow it into whatever is made with it."""
        return tuple(vars(self).get("notices", ()))

    def acceleration(self, periods: ArrayLike) -> Floats:
        """In m/s², at this target's damping."""
        return self._acceleration(np.maximum(np.asarray(periods, dtype=float), 1e-9))

    @abstractmethod
    def _acceleration(self, periods: Floats) -> Floats: ...

    @property
    def period_range(self) -> tuple[float, float]:
        return 0.0, np.inf

    @property
    def label(self) -> str:
        fields = self.model_dump()
        words = [
            f"{fields[name]:g}" if isinstance(fields[name], float) else fields[name] for name in ("kind", *self.WORDS)
        ]
        return ":".join(words[:-1] if self.WORDS[-1] == "zone" and fields["zone"] == 1 else words)
