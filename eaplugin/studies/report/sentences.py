"""A comparison's answer in words, for the page and the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

from eaplugin.messages import Message
from eaplugin.studies.report.changes import MOST, Change, MetricKind, building_results, ranked
from eaplugin.studies.report.number_text import amount, percent
from eaplugin.studies.report.topics import leading_findings, topic, what_changes
from eaplugin.weather import DAYS_A_YEAR, MINUTES_AN_HOUR

_MOST_SENTENCES = 4
_FEWEST_FIGURES = 2
_MOST_STEADY_TOPICS = 2
_ASKED_FIRST = (Message("finding.topic_energy"), Message("finding.topic_peaks"))
#: A change of a smaller size than this is none.
_ROUNDING = 1e-6
#: A rise of more percent than this is told by its two values alone.
_LARGEST_PERCENTAGE = 100
#: Less than this share of synthesized values is not worth a warning about chance.
_FEW_SYNTHESIZED = 0.01


def opening(changes: Sequence[Change], step: int) -> list[Message]:
    """Say whether minutes matter, for what, and by how much, in at most four sentences."""
    if step == MINUTES_AN_HOUR:
        return [Message("finding.same_weather"), Message("finding.use_shorter_step")]
    results = building_results(changes)
    if not results:
        return [Message("finding.nothing_measured")]
    leading = leading_findings(changes)
    by_chance = ranked(change for change in results if change.is_large and change.within_spread)
    not_steady = {topic(change) for change in results if change.is_large}
    others = [change for change in results if topic(change) not in not_steady]
    # What is the same in both runs, such as a scheduled load, is told only if there is little else to tell.
    steady = _main_figures([change for change in others if change.size > _ROUNDING])
    if len(leading) + len(steady) < _FEWEST_FIGURES:
        steady = _main_figures(others)

    sentences = [_verdict(leading, steady[:_MOST_STEADY_TOPICS], bool(by_chance))]
    sentences += [_with_clipping(finding, results) or told(finding) for finding in leading.values()]
    if by_chance and not leading:
        sentences.append(Message("finding.by_chance", metric=by_chance[0].metric.title))
    sentences += [_told_as_steady(change) for change in steady]
    return sentences[:_MOST_SENTENCES]


def _main_figures(results: Sequence[Change]) -> list[Change]:
    """Return the figure that a reader would ask for first on each topic: the largest for the building."""

    def weight(change: Change) -> tuple[bool, float]:
        return change.metric.part_of is None, abs(change.hourly) / change.scale if change.scale else 0.0

    by_topic: dict[Message, list[Change]] = {}
    for kind in (MetricKind.ENERGY, MetricKind.PEAK, MetricKind.CONDITION):
        for change in results:
            if change.kind is kind and change.hourly > 0:
                by_topic.setdefault(topic(change), []).append(change)
    figures = [max(group, key=weight) for group in by_topic.values()]
    return sorted(figures, key=lambda change: topic(change) not in _ASKED_FIRST)


def _verdict(leading: Mapping[Message, Change], steady: Sequence[Change], some_by_chance: bool) -> Message:
    if not leading:
        return Message("finding.no_clear_effect") if some_by_chance else Message("finding.does_not_matter")
    changed = _listed([what_changes(finding) for finding in leading.values()])
    if all(finding.is_slight for finding in leading.values()):
        return Message("finding.matters_little", changed=changed)
    if steady:
        return Message("finding.matters_for_some", changed=changed, steady=_listed([topic(each) for each in steady]))
    return Message("finding.matters", changed=changed)


def _with_clipping(finding: Change, results: Sequence[Change]) -> Message | None:
    """Tell a loss of PV energy together with the clipping that explains it, if that is what the finding is."""
    if finding.metric.title.code != "metric.pv_ac" or finding.difference >= 0:
        return None
    for change in results:
        if change.metric.title.code == "metric.pv_clipped" and change.difference >= -MOST * finding.difference:
            return Message(
                "finding.falls_by_clipping",
                metric=finding.metric.title,
                percent=abs(finding.percent),
                hourly=amount(finding.hourly, finding.metric.unit),
                minute=amount(finding.minute, finding.metric.unit),
                clipped_hourly=amount(change.hourly, change.metric.unit),
                clipped_minute=amount(change.minute, change.metric.unit),
            )
    return None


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
    if change.kind is MetricKind.CONDITION:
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
    if change.main_causes == ["due_to_sun"] and "sun_interpolation" in change.causes:
        interpolated = change.causes["sun_interpolation"] / change.causes["due_to_sun"]
        if interpolated >= MOST:
            return Message("finding.cause_interpolation", metric=change.metric.title)
        if 1 - interpolated >= MOST:
            return Message("finding.cause_fluctuation", metric=change.metric.title)
    causes = _listed([names[name] for name in change.main_causes])
    return Message("finding.cause", metric=change.metric.title, causes=causes)


def cautions(record: Mapping[str, Any], days: int) -> list[Message]:
    """Say how far the answer holds. `record` is the minute run's, with the list of `seeds`."""
    said = []
    if days < DAYS_A_YEAR:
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
