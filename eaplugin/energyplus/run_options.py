"""The choices that `run`, `compare` and `sweep` share. A new one is a field here, and a keyword of those three."""

import dataclasses
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from eaplugin.energyplus.coupling import daylighting
from eaplugin.energyplus.model.edits.design_days import CHOICES as DESIGN_DAY_CHOICES
from eaplugin.energyplus.plan import MODES
from eaplugin.errors import check_choice
from eaplugin.periods import When

#: The options that every sweep's cases are named by. Later ones count only where they differ from their default.
_ALWAYS_IN_IDENTITY = ("mode", "illuminance", "start", "end")


@dataclass(frozen=True)
class RunOptions:
    """The keywords of `run` that say how a model is simulated."""

    mode: str = "auto"
    illuminance: str = "engine"
    design_days: str = "model"
    start: When | None = None
    end: When | None = None
    energyplus: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        check_choice("mode", self.mode, MODES)
        check_choice("illuminance", self.illuminance, daylighting.CHOICES)
        check_choice("design_days", self.design_days, DESIGN_DAY_CHOICES)

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """Pick the options from the arguments of a function that takes them all."""
        return cls(**{field.name: arguments[field.name] for field in dataclasses.fields(cls)})

    def record(self) -> dict[str, Any]:
        """Return the options for a record of results. The mode and the engine are recorded as they turned out."""
        values = dataclasses.asdict(self)
        del values["mode"], values["energyplus"]
        return {name: None if value is None else str(value) for name, value in values.items()}

    def identity(self) -> list[Any]:
        """Return what tells two cases of a sweep apart. A new option leaves the names of stored cases as they are."""
        later = [field for field in dataclasses.fields(self) if field.name not in (*_ALWAYS_IN_IDENTITY, "energyplus")]
        changed = [{each.name: getattr(self, each.name)} for each in later if getattr(self, each.name) != each.default]
        return [*(getattr(self, name) for name in _ALWAYS_IN_IDENTITY), *changed]
