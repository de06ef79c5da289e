"""A comparison's answer in words, for the page and the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from eaplugin.messages import Message
from eaplugin.studies.report.changes import Change, Kind, findings, ranked
from eaplugin.studies.report.output import amount, percent
from eaplugin.weather import MINUTES_AN_HOUR

_MOST_SENTENCES = 4
#: A rise of more percent than this is told by its two values alone.
_LARGEST_PERCENTAGE = 100
_DAYS_OF_A_YEAR = 365
#: Less than this share of synthesized values is not worth a warning about chance.
_FEW_SYNTHESIZED = 0.01


def topic(change: Change) -> Message:
    """Name what a change is about, as the first sentence does."""
    if change.kind is Kind.RAMP:
        return Message("finding.topic_ramps")
    if change.kind is Kind.PEAK:
        return Message("finding.topic_peaks")
    if change.kind is Kind.SWITCHING and change.metric.subject == "daylight":
        return Message("finding.topic_switching")
    if change.kind is Kind.SWITCHING and change.metric.subject == "ventilation":
        return Message("finding.topic_openings")
    if change.kind is Kind.CONDITION and change.metric.subject in ("energy", "comfort"):
        return Message("finding.topic_comfort")
    if change.kind is not Kind.ENERGY and change.metric.subject == "generation":
        return Message("finding.topic_own_use")
    return {
        "daylight": Message("finding.topic_daylight"),
        "generation": Message("finding.topic_generation"),
        "ventilation": Message("finding.topic_ventilation"),
    }.get(change.metric.subject, Message("finding.topic_energy"))


def opening(changes: Sequence[Change], step: int) -> list[Message]:
    """Say whether minutes matter, for what, and by how much, in at most four sentences."""
    if step == MINUTES_AN_HOUR:
        return [Message("finding.same_weather"), Message("finding.use_shorter_step")]
    results = [change for change in changes if change.is_of_the_building]
    if not results:
        return [Message("finding.nothing_measured")]
    leading: dict[Message, Change] = {}
    for finding in findings(changes):
        leading.setdefault(topic(finding), finding)
    by_chance = ranked(change for change in results if change.is_large and change.within_spread)
    steady = [change for change in _main_figures(results) if topic(change) not in leading and not change.is_large]

    sentences = [_verdict(list(leading), [topic(change) for change in steady], bool(by_chance))]
    sentences += [told(finding) for finding in leading.values()]
    if by_chance and not leading:
        sentences.append(Message("finding.by_chance", metric=by_chance[0].metric.title))
    sentences += [_told_as_steady(change) for change in steady]
    return sentences[:_MOST_SENTENCES]


def _main_figures(results: Sequence[Change]) -> list[Change]:
    """Return the figure that a reader would ask for first on each topic: the largest for the building."""

    def weight(change: Change) -> tuple[bool, float]:
        return change.metric.part_of is None, abs(change.hourly) / change.scale if change.scale else 0.0

    by_topic: dict[Message, list[Change]] = {}
    for kind in (Kind.ENERGY, Kind.PEAK, Kind.CONDITION):
        for change in results:
            if change.kind is kind and change.hourly > 0:
                by_topic.setdefault(topic(change), []).append(change)
    return [max(group, key=weight) for group in by_topic.values()]


def _verdict(changed: list[Message], steady: list[Message], some_by_chance: bool) -> Message:
    if changed and steady:
        return Message("finding.matters_for_some", changed=_listed(changed), steady=_listed(steady))
    if changed:
        return Message("finding.matters", changed=_listed(changed))
    return Message("finding.no_clear_effect") if some_by_chance else Message("finding.does_not_matter")


def _listed(names: list[Message]) -> Message:
    return names[0] if len(names) == 1 else Message("finding.list", first=names[:-1], last=names[-1])


def told(change: Change) -> Message:
    """Say by how much a metric changes. A share gets no percentage of itself, which readers would take for points."""
    metric = change.metric.title
    hourly = amount(change.hourly, change.metric.unit)
    minute = amount(change.minute, change.metric.unit)
    share = abs(change.percent)
    if change.metric.unit != "%" and share < _LARGEST_PERCENTAGE:
        if change.difference > 0:
            return Message("finding.rises_by", metric=metric, percent=share, hourly=hourly, minute=minute)
        return Message("finding.falls_by", metric=metric, percent=share, hourly=hourly, minute=minute)
    if change.difference > 0:
        return Message("finding.rises", metric=metric, hourly=hourly, minute=minute)
    return Message("finding.falls", metric=metric, hourly=hourly, minute=minute)


def _told_as_steady(change: Change) -> Message:
    metric = change.metric.title
    hourly = amount(change.hourly, change.metric.unit)
    minute = amount(change.minute, change.metric.unit)
    if hourly == minute:
        return Message("finding.stays", metric=metric, value=hourly)
    if change.kind is Kind.CONDITION:
        return Message("finding.stays_near", metric=metric, hourly=hourly, minute=minute)
    return Message(
        "finding.changes_little", metric=metric, percent=percent(change.percent), hourly=hourly, minute=minute
    )


def cause(change: Change) -> Message:
    """Say which part of the weather makes a difference."""
    names = {
        "due_to_sun": Message("finding.sun"),
        "due_to_wind": Message("finding.wind"),
        "due_to_air": Message("finding.air"),
    }
    if not change.main_causes:
        return Message("finding.no_single_cause", metric=change.metric.title)
    causes = _listed([names[name] for name in change.main_causes])
    return Message("finding.cause", metric=change.metric.title, causes=causes)


def cautions(record: Mapping[str, Any], days: int) -> list[Message]:
    """Say how far the answer holds. `record` is the minute run's, with the list of `seeds`."""
    said = []
    if days < _DAYS_OF_A_YEAR:
        said.append(Message("finding.part_of_a_year"))
    seeds = len(record["seeds"])
    is_random = record["shares"]["synthesized"] >= _FEW_SYNTHESIZED and record["source"]["fluctuation"] != "none"
    if seeds > 1:
        said.append(Message("finding.several_seeds", count=seeds))
    elif is_random and record["step"] < MINUTES_AN_HOUR:
        said.append(Message("finding.one_seed"))
    if record["severe_errors"]:
        said.append(Message("finding.severe_errors", count=record["severe_errors"]))
    return said
