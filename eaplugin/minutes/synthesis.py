"""The user's choices for the random part of the minutes."""

import operator
from dataclasses import dataclass

from eaplugin.errors import InputError, check_choice
from eaplugin.minutes.donor import Donor

FLUCTUATIONS = ("model", "none")


@dataclass(frozen=True)
class Synthesis:
    """The seed, whether there are fluctuations at all, and the record that lends them where it can."""

    seed: int = 0
    fluctuation: str = "model"
    donor: Donor | None = None

    def __post_init__(self) -> None:
        check_choice("fluctuation", self.fluctuation, FLUCTUATIONS)
        if not hasattr(self.seed, "__index__") or self.seed < 0:
            raise InputError(f"The seed must be a whole number from 0 up, not {self.seed!r}.")
        object.__setattr__(self, "seed", operator.index(self.seed))
        if self.donor and self.smooth:
            raise InputError("A donor lends fluctuations, but none are wanted. Leave out the donor or the fluctuation.")

    @property
    def smooth(self) -> bool:
        """Whether the smooth curve stands alone."""
        return self.fluctuation == "none"

    def __str__(self) -> str:
        if self.smooth:
            return "smooth curve only"
        return f"seed {self.seed}" + (
            f"; fluctuations from {self.donor.name} where it has a like hour" if self.donor else ""
        )
