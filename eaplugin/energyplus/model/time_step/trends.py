"""Trend variables, which log a value at each step, and the functions that read so many steps back in them."""

import math
import re
from functools import partial

from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.time_step.change import StepChange, finite, same_minutes, title, warn, warn_if_rounded
from eaplugin.energyplus.model.time_step.erl import Ems, Program
from eaplugin.messages import Message

_DEPTH = "number_of_timesteps_to_be_logged"
#: A call such as "@TrendAverage History 6". `count` is missing where it is an expression in brackets.
_CALL = re.compile(
    r"@Trend(?P<function>Value|Average|Max|Min|Direction|Sum)\s+(?P<trend>[^\s()]+)\s*(?P<count>[\w.]+)?", re.IGNORECASE
)
_FEWEST_STEPS_FOR_A_SLOPE = 2


def convert_ems_trends(model: Model, change: StepChange) -> None:
    """Make each trend, and each call that reads it, reach as many minutes back as before."""
    items = model.items("EnergyManagementSystem:TrendVariable")
    if not items:
        return
    for item in items:
        _lengthen(model, item, change)
    calls = _TrendCalls(model, items, change)
    reason = Message("time_step.trend_call")
    for program in calls.ems.programs:
        for line in program.lines:
            converted = _CALL.sub(partial(calls.convert, program), line.text)
            if converted != line.text:
                model.edit_group(program.item, line.position, "program_line", converted, reason)


def lengthen_python_trends(model: Model, change: StepChange) -> None:
    """Log as many minutes as before. The plugin's code, which says how many steps it reads, is the user's."""
    for item in model.items("PythonPlugin:TrendVariable"):
        _lengthen(model, item, change)
        warn(model, Message("time_step.python_trend", object=title(item), old=change.old, new=change.new))


def _lengthen(model: Model, item: Item, change: StepChange) -> None:
    """A log is never shortened: a call that was not converted would read past its end and stop the run."""
    depth = int(finite(item[_DEPTH], 0))
    needed = math.ceil(depth * change.old / change.new)
    if needed > depth:
        model.edit(item, _DEPTH, needed, same_minutes(depth * change.old))


class _TrendCalls:
    """Converts the calls of a model's trends one by one."""

    def __init__(self, model: Model, trends: list[Item], change: StepChange) -> None:
        self.ems = Ems(model)
        self._model = model
        self._change = change
        self._trends = {item.name.casefold(): item for item in trends}
        self._in_proportion_to_step = self.ems.derived_from(self.ems.sums_over_step)
        calls = [call for program in self.ems.programs for line in program.lines for call in _CALL.finditer(line.text)]
        #: Trends of which single values from before the last step are read.
        self._read_as_delays = {
            call["trend"].casefold()
            for call in calls
            if call["function"].casefold() == "value" and (self._count(call) or 0) > 1
        }

    def convert(self, program: Program, call: re.Match[str]) -> str:
        """Return a call as the copy needs it, and warn if that is not enough."""
        trend = self._trends.get(call["trend"].casefold())
        if trend is None:
            return call[0]  # the engine will name it
        function = call["function"].casefold()
        count = self._count(call)
        knows_step = bool(program.names() & self.ems.step_lengths)
        if count is None:
            if not self._counts_by_step_length(call):
                self._warn(program, trend, Message("time_step.trend_count_unknown"))
            return call[0]
        if count < 1:
            return call[0]
        if count == 1 and trend.name.casefold() not in self._read_as_delays:
            # This is how programs remember their state. A longer delay would break those that do.
            if not knows_step:
                self._warn(program, trend, Message("time_step.trend_last_step"))
            return call[0]
        logs_sums = trend["ems_variable_name"].casefold() in self._in_proportion_to_step
        if function == "sum" and not logs_sums and not knows_step:
            self._warn(program, trend, Message("time_step.trend_sum"))
        if function != "sum" and logs_sums and not knows_step:
            self._warn(program, trend, Message("time_step.trend_of_sums"))
        warn_if_rounded(self._model, f"@Trend{call['function']} {trend.name} {count}", count, self._change)
        steps = self._change.steps_for(count)
        if function == "direction":
            steps = max(steps, _FEWEST_STEPS_FOR_A_SLOPE)
        return f"{call[0].removesuffix(call['count'])}{steps}"

    def _warn(self, program: Program, trend: Item, cause: Message) -> None:
        old, new = self._change
        note = Message("time_step.trend", program=program.item.name, trend=trend.name, cause=cause, old=old, new=new)
        warn(self._model, note)

    def _count(self, call: re.Match[str]) -> int | None:
        """Return the number of steps that a call reads, if it is always the same."""
        value = self.ems.constant(call["count"].casefold()) if call["count"] else None
        return int(value) if value is not None and math.isfinite(value) else None

    def _counts_by_step_length(self, call: re.Match[str]) -> bool:
        """Say whether the program works the number of steps out from the step's length, and so adapts itself."""
        count = call["count"] or call.string[call.end() :]
        return bool(set(re.findall(r"\w+", count.casefold())) & self.ems.step_lengths)
