"""EMS programs that take the length of a step for granted. What their authors meant is unknown, so none is changed."""

import re
from collections.abc import Iterator

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.time_step.change import StepChange, title, warn
from eaplugin.energyplus.model.time_step.erl import Ems, Line, Program
from eaplugin.messages import Message

_CONDITIONS = ("if", "elseif", "while")
_CLOCKS = frozenset({"minute", "currenttime", "timestepnum"})
_RANDOM_NUMBERS = frozenset({"@randomuniform", "@randomgauss", "@randomu", "@randomg"})
#: The first step of an hour is the first at any length.
_TEST_FOR_FIRST_STEP = re.compile(r"timestepnum\s*(==|<>|>|<=)\s*1(\.0*)?(?![\w.])")
_TEST_FOR_TIME = re.compile(r"\b(minute|currenttime)\s*==\s*(\d+\.?\d*)")


def warn_of_assumed_steps(model: Model, change: StepChange) -> None:
    """Name the first line of each program whose result depends on the step."""
    ems = Ems(model)
    programs = ems.run_at_each_step()
    # A variable is no counter if it is set anew at each step, or grows in proportion to the step.
    set_anew = {line.target for program in programs for line, blocks in _in_blocks(program) if _sets_anew(line, blocks)}
    in_proportion = ems.step_lengths | ems.derived_from(ems.sums_over_step)
    for program in programs:
        counting = [line for line in _counters(program) if line.target not in set_anew | in_proportion]
        for line in program.lines:
            cause = Message("time_step.ems_counter") if line in counting else _cause(line, ems, change)
            if cause:
                note = Message(
                    "time_step.ems_assumes_step",
                    object=title(program.item),
                    line=line.text,
                    cause=cause,
                    old=change.old,
                    new=change.new,
                )
                warn(model, note)
                break


def _cause(line: Line, ems: Ems, change: StepChange) -> Message | None:
    """Say why a line depends on the step, if it does."""
    if line.names & _RANDOM_NUMBERS:
        return Message("time_step.ems_random")
    for clock, value in _TEST_FOR_TIME.findall(line.expression):
        minutes = float(value) * 60 if clock == "currenttime" else float(value)
        if round(minutes) % change.new:
            return Message("time_step.ems_missed_time")
    if line.names & ems.step_lengths:
        return None
    if "timestepnum" in line.names and "timestepnum" in _TEST_FOR_FIRST_STEP.sub("", line.expression):
        return Message("time_step.ems_step_number")
    if line.names & ems.sums_over_step:
        is_compared = line.keyword in _CONDITIONS and any(line.numbers)
        is_made_a_rate = change.old * 60 in line.numbers
        if is_compared or is_made_a_rate:
            return Message("time_step.ems_sum_over_step")
    return None


def _in_blocks(program: Program) -> Iterator[tuple[Line, list[Line]]]:
    """Yield each line with the IF, ELSEIF, ELSE and WHILE lines under which it stands."""
    blocks: list[Line] = []
    for line in program.lines:
        if line.keyword in ("elseif", "else", "endif", "endwhile"):
            blocks = blocks[:-1]
        yield line, blocks
        if line.keyword in (*_CONDITIONS, "else"):
            blocks = [*blocks, line]


def _sets_anew(line: Line, blocks: list[Line]) -> bool:
    return not blocks and line.target not in line.names


def _counters(program: Program) -> Iterator[Line]:
    """Yield the lines that add to what a variable held a step earlier."""
    started: list[tuple[str, list[Line]]] = []  # variables that were given a value, and under which conditions
    for line, blocks in _in_blocks(program):
        if not line.target:
            continue
        if line.target not in line.names:
            started.append((line.target, blocks))
            continue
        name = re.escape(line.target)
        adds = re.match(rf"\(?\s*{name}\s*[+-]|.*\+\s*{name}$", line.expression)
        starts_here = any(target == line.target and blocks[: len(outer)] == outer for target, outer in started)
        is_timed = any(block.names & _CLOCKS for block in blocks)
        if adds and not starts_here and not is_timed and not _set_in_every_branch(line.target, started, blocks):
            yield line


def _set_in_every_branch(target: str, started: list[tuple[str, list[Line]]], blocks: list[Line]) -> bool:
    """Take a variable that an earlier ELSE set for one that its IF set too."""
    return any(
        name == target and outer and outer[-1].keyword == "else" and blocks[: len(outer) - 1] == outer[:-1]
        for name, outer in started
    )
