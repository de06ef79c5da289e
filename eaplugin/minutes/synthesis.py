"""The user's choices for the random part of the minutes."""

import operator
from dataclasses import dataclass

from eaplugin.errors import InputError, check_choice
from eaplugin.messages import Message
from eaplugin.minutes.donors import Donor

FLUCTUATIONS = ("model", "none")


@dataclass(frozen=True)
class Synthesis:
    """The seed, whether the minutes fluctuate at all, and the observed record to take fluctuations from, if any."""

    seed: int = 0
    fluctuation: str = "model"
    donor: Donor | None = None

    def __post_init__(self) -> None:
        check_choice("fluctuation", self.fluctuation, FLUCTUATIONS)
        is_integer = hasattr(self.seed, "__index__")
        if not is_integer or self.seed < 0:
            raise InputError(Message("minutes.bad_seed", seed=self.seed))
        object.__setattr__(self, "seed", operator.index(self.seed))  # NumPy's integers become Python's
        if self.donor and self.smooth:
            raise InputError(Message("minutes.donor_without_fluctuation"))

    @property
    def smooth(self) -> bool:
        """Whether the minutes are the smooth curve alone, without fluctuations."""
        return self.fluctuation == "none"
