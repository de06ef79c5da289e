"""Reading the programs of the EMS, as far as is needed to see where they count time steps."""

import re
from collections import defaultdict
from typing import NamedTuple

from eaplugin.energyplus.model.document import Item, Model

_STEP_LENGTHS = frozenset({"zonetimestep", "systemtimestep", "timestepsperhour"})
_TOKEN = re.compile(r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?!\w))|(?P<name>@?[^\s()+\-*/^=<>&|@]+)")
_ASSIGNMENT = re.compile(r"\s*set\s+([^\s=]+)\s*=(.*)", re.DOTALL)
#: Output variables that are sums over the step end in these words. Meters are sums too, and have a colon.
_SUM_OVER_STEP = re.compile(r"( energy| volume| mass)$|^\w+:[^ ]", re.IGNORECASE)
_RARE_CALLING_POINTS = (
    "BeginNewEnvironment",
    "AfterNewEnvironmentWarmUpIsComplete",
    "EndOfZoneSizing",
    "EndOfSystemSizing",
    "AfterComponentInputReadIn",
)


class Line(NamedTuple):
    """A line of a program, taken apart in lower case. `target` is the variable that it sets, or ""."""

    position: int
    text: str
    keyword: str
    target: str
    expression: str
    names: frozenset[str]
    numbers: tuple[float, ...]


class Program(NamedTuple):
    """A program or a subroutine."""

    item: Item
    lines: list[Line]

    def names(self) -> set[str]:
        """Return every name that the program reads."""
        return {name for line in self.lines for name in line.names}


class Ems:
    """A model's programs, and what is known about their variables. Names are in lower case."""

    def __init__(self, model: Model) -> None:
        self._model = model
        items = [*model.items("EnergyManagementSystem:Program"), *model.items("EnergyManagementSystem:Subroutine")]
        self.programs = [
            Program(item, [_parse(position, text) for position, (text,) in enumerate(item.groups())]) for item in items
        ]
        self._assignments: dict[str, list[Line]] = defaultdict(list)
        for program in self.programs:
            for line in program.lines:
                if line.target:
                    self._assignments[line.target].append(line)
        #: Sensors of energy and the like, whose values are in proportion to the step.
        self.sums_over_step = {
            item.name.casefold()
            for item in model.items("EnergyManagementSystem:Sensor")
            if _SUM_OVER_STEP.search(item["output_variable_or_output_meter_name"])
        }
        #: The engine's variables for the step's length, and all that are worked out from them.
        self.step_lengths = self.derived_from(set(_STEP_LENGTHS))

    def derived_from(self, names: set[str]) -> set[str]:
        """Return some variables, and all that are worked out from them."""
        found = set(names)
        while more := {
            target
            for target, lines in self._assignments.items()
            if target not in found and any(line.names & found for line in lines)
        }:
            found |= more
        return found

    def constant(self, word: str) -> float | None:
        """Return the value of a number, or of a variable that is only ever set to one number."""
        expressions = {line.expression for line in self._assignments.get(word, ())} or {word}
        token = _TOKEN.fullmatch(expressions.pop())
        return float(token["number"]) if token and token["number"] and not expressions else None

    def run_at_each_step(self) -> list[Program]:
        """Return the programs that are called at each step, and the subroutines that they run."""
        called = {
            name.casefold()
            for manager in self._model.items("EnergyManagementSystem:ProgramCallingManager")
            if not manager.says("energyplus_model_calling_point", *_RARE_CALLING_POINTS)
            for (name,) in manager.groups()
        }
        while True:
            programs = [program for program in self.programs if program.item.name.casefold() in called]
            run = {line.expression for program in programs for line in program.lines if line.keyword == "run"}
            if run <= called:
                return programs
            called |= run


def _parse(position: int, text: str) -> Line:
    lower = text.strip().casefold()
    keyword = re.split(r"\W", lower, maxsplit=1)[0]
    assignment = _ASSIGNMENT.match(lower)
    target = assignment[1] if assignment else ""
    expression = (assignment[2] if assignment else lower.removeprefix(keyword)).strip()
    tokens = list(_TOKEN.finditer(expression))
    names = frozenset(token["name"] for token in tokens if token["name"])
    numbers = tuple(float(token["number"]) for token in tokens if token["number"])
    return Line(position, text, keyword, target, expression, names, numbers)
