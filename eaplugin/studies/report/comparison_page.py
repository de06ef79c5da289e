"""The page of a comparison: the answer, a section for each subject, the causes, and what a checker needs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Measured, Subject
from eaplugin.studies.report import checking, comparison_plots, sentences
from eaplugin.studies.report.blocks import Block, Items, Paragraph, Plots, Row, Section, Table, page
from eaplugin.studies.report.changes import (
    CAUSES,
    PARTS_OF_THE_SUN,
    Change,
    MetricKind,
    building_results,
    changes_of,
    findings,
    negligible,
    ranked,
)
from eaplugin.studies.report.differences import changed_series
from eaplugin.studies.report.number_text import figure, percent, signed, signed_alike, unit_name
from eaplugin.studies.report.topics import leading_findings

_SUBJECTS: dict[Subject, Message] = {
    "energy": Message("report.energy"),
    "daylight": Message("report.daylight"),
    "generation": Message("report.generation"),
    "ventilation": Message("report.ventilation"),
    "comfort": Message("report.comfort"),
    "sun": Message("report.sun"),
}
# In one section
_MOST_MONTHLY_PLOTS = 2
_MOST_SERIES = 2
_MOST_ZONE_ROWS = 6
_DAYS_SHOWN = 2
#: A change of a smaller size gets no row for a zone, and none among the causes.
_LEAST_SHOWN_SIZE = 0.001


def report(table: pd.DataFrame, hourly: Measured, minute: Measured, record: Mapping[str, Any], command: str) -> bytes:
    """Return the page. `minute` and `record` are of the first seed's run. `command` repeats the study, or is empty."""
    changes = changes_of(table, hourly, minute)
    sections = [
        _head(minute, record),
        _answer(changes, minute, record),
        *(_subject(subject, changes, hourly, minute) for subject in _SUBJECTS),
        _causes(changes),
        checking.of_comparison(record, command),
    ]
    return page(Message("report.title", model=record["model"]["name"]), [each for each in sections if each.blocks])


def _head(minute: Measured, record: Mapping[str, Any]) -> Section:
    dates = minute.steps.dates()
    scope = Message(
        "report.scope",
        site=record["source"]["site"]["name"],
        first=comparison_plots.date_name(dates[0]),
        last=comparison_plots.date_name(dates[-1]),
        step=minute.steps.step,
    )
    return Section(
        "head",
        "",
        [Paragraph([scope], "quiet"), checking.nature(record["source"], record["shares"]["synthesized"] > 0)],
    )


def _answer(changes: Sequence[Change], minute: Measured, record: Mapping[str, Any]) -> Section:
    cautions = sentences.cautions(record, len(minute.steps.dates()))
    blocks: list[Block] = [
        Items(sentences.opening(changes, record["step"]), "findings"),
        Paragraph([Message("report.method"), Message("report.base"), *cautions], "quiet"),
    ]
    return Section("answer", Message("report.answer"), blocks)


def _subject(subject: Subject, changes: Sequence[Change], hourly: Measured, minute: Measured) -> Section:
    own = [change for change in changes if change.metric.subject == subject and not _is_absent(change)]
    if not own:
        return Section(subject, _SUBJECTS[subject], [])
    building = [change for change in own if change.metric.zone is None]
    zones = _of_several_zones(own)
    shown_zones = [each for each in zones if each.size >= _LEAST_SHOWN_SIZE and each.is_noticeable][:_MOST_ZONE_ROWS]
    found = [change for change in findings(changes) if change.metric.subject == subject]
    faint = negligible(own)

    blocks: list[Block] = []
    if subject == "sun":
        blocks.append(Paragraph([Message("report.about_sun")]))
    elif not found:
        blocks.append(Paragraph([Message("report.no_finding")]))
    blocks.append(_results(building, found, faint))
    if faint:
        blocks.append(Paragraph([Message("report.faint_rows")], "quiet"))
    if shown_zones:
        blocks.append(_results(shown_zones, heading=Message("report.zones")))
    if len(shown_zones) < len(zones):
        blocks.append(Paragraph([Message("report.more_zones")], "quiet"))
    blocks.append(_months(found, hourly, minute))
    if found:
        blocks += _series(subject, hourly, minute)
    return Section(subject, _SUBJECTS[subject], blocks)


def _of_several_zones(changes: Sequence[Change]) -> list[Change]:
    """Return the zones' rows, the largest change first. Those of a single zone would repeat the building's."""
    zones = [change for change in changes if change.metric.zone is not None]
    if len({change.metric.zone for change in zones}) == 1:
        return []
    return sorted(zones, key=lambda change: -change.size)


def _is_absent(change: Change) -> bool:
    """Tell an energy or a peak that the engine meters, but that the building does not have."""
    return change.kind in (MetricKind.ENERGY, MetricKind.PEAK) and change.hourly == change.minute == 0


def _results(
    changes: Sequence[Change], found: Sequence[Change] = (), faint: Collection[str] = (), heading: str = ""
) -> Table:
    header = [
        heading or Message("report.metric"),
        Message("report.unit"),
        Message("report.hourly_weather"),
        Message("report.minute_weather"),
        Message("report.difference"),
        Message("report.percent_of_hourly"),
    ]
    if changes and changes[0].seed_range:
        header.append(Message("report.range_of_seeds"))
    bold = {change.metric.name for change in found}
    rows = []
    for change in changes:
        cells = [change.metric.title, unit_name(change.metric.unit), figure(change.hourly), figure(change.minute)]
        cells += [signed(change.difference), percent(change.percent)]
        if change.seed_range:
            lowest, highest = change.seed_range
            cells.append(Message("report.range", lowest=figure(lowest), highest=figure(highest)))
        if change.metric.name in bold:
            rows.append(Row(cells, "bold"))
        else:
            rows.append(Row(cells, "faint" if change.metric.name in faint else "plain"))
    return Table(header, rows, text_columns=2)


def _months(found: Sequence[Change], hourly: Measured, minute: Measured) -> Plots:
    """Draw the findings month by month. A run within one month has only its map."""
    months = list(dict.fromkeys(month for month, _ in minute.steps.dates()))
    hourly_months = {metric.name: metric.months for metric in hourly.metrics}
    plots = []
    for change in found if len(months) > 1 else ():
        before = hourly_months.get(change.metric.name)
        if change.metric.months is not None and before is not None:
            plots.append(
                comparison_plots.monthly_bars(change.metric, np.subtract(change.metric.months, before), months)
            )
    return Plots(plots[:_MOST_MONTHLY_PLOTS])


def _series(subject: Subject, hourly: Measured, minute: Measured) -> Iterator[Plots]:
    dates = minute.steps.dates()
    for place, pair in enumerate(changed_series(hourly, minute, subject)[:_MOST_SERIES]):
        plots = [comparison_plots.day_by_hour_map(pair, dates)]
        plots += [comparison_plots.one_day(pair, day, dates) for day in pair.days_that_differ_most(_DAYS_SHOWN)]
        if place == 0:
            plots += [comparison_plots.duration_curve(pair), comparison_plots.ramp_curve(pair, minute.steps)]
        yield Plots(plots, pair.series.title)


def _causes(changes: Sequence[Change]) -> Section:
    title = Message("report.causes")
    found = findings(changes)
    others = [change for change in building_results(changes) if change.size >= _LEAST_SHOWN_SIZE]
    sun = [change for change in changes if change.metric.subject == "sun"]
    shown = {change.metric.name: change for change in (*found, *ranked(others), *sun) if change.causes}
    if not shown:
        return Section("causes", title, [])
    headings = {
        "due_to_sun": Message("report.due_to_sun"),
        "due_to_wind": Message("report.due_to_wind"),
        "due_to_air": Message("report.due_to_air"),
        "interaction": Message("report.interaction"),
        "sun_interpolation": Message("report.sun_interpolation"),
        "sun_fluctuation": Message("report.sun_fluctuation"),
    }
    columns = [name for name in (*CAUSES, *PARTS_OF_THE_SUN) if name in changes[0].causes]
    header = [Message("report.metric"), Message("report.unit"), Message("report.difference")]
    rows = []
    bold = {change.metric.name for change in found}
    for name, change in shown.items():
        parts = [change.difference, *(change.causes[column] for column in columns)]
        rows.append(
            Row(
                [change.metric.title, unit_name(change.metric.unit), *signed_alike(parts)],
                "bold" if name in bold else "plain",
            )
        )
    blocks: list[Block] = [
        Items([sentences.cause(change) for change in leading_findings(changes).values()]),
        Table([*header, *(headings[name] for name in columns)], rows, text_columns=2),
        Paragraph([Message("report.about_causes")], "quiet"),
    ]
    return Section("causes", title, blocks)
