"""What all design spectra have in common."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from yure.base.messages import Message
from yure.base.values import DampingRatio, Floats, Value


class TargetBase(Value):
    """A design spectrum: acceleration against period, at one damping ratio."""

    damping: DampingRatio = 0.05
    PSEUDO: ClassVar[bool] = False
    """Whether the ordinates are pseudo-acceleration rather than absolute acceleration."""
    WORDS: ClassVar[tuple[str, ...]] = ()
    """The fields that follow the kind in `kind:word:word`."""
    LEAST_DURATION: ClassVar[float] = 0.0
    """The shortest duration that the standard allows for a fitted wave, in s. 0 if it sets none."""

    @property
    def doubts(self) -> tuple[Message, ...]:
        """The notices from reading the target's file. They are passed on to every wave that is fitted to the target."""
        return tuple(vars(self).get("notices", ()))

    def acceleration(self, periods: ArrayLike) -> Floats:
        """The spectral acceleration in m/s² at `periods` (s), for this target's damping."""
        return self._acceleration(np.maximum(np.asarray(periods, dtype=float), 1e-9))

    @abstractmethod
    def _acceleration(self, periods: Floats) -> Floats: ...

    @property
    def period_range(self) -> tuple[float, float]:
        return 0.0, np.inf

    @property
    def label(self) -> str:
        """The target in the form that `design_spectrum` reads, such as `kokuji:very-rare:2`."""
        fields = self.model_dump()
        words = [
            f"{fields[name]:g}" if isinstance(fields[name], float) else fields[name] for name in ("kind", *self.WORDS)
        ]
        return ":".join(words[:-1] if self.WORDS[-1] == "zone" and fields["zone"] == 1 else words)
