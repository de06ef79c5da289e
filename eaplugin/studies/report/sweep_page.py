"""The page of a sweep: each metric against each thing that was varied, all results, and what a checker needs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.report import checking
from eaplugin.studies.report.blocks import Block, Facts, Items, Paragraph, Plot, Plots, Row, Section, Table, page
from eaplugin.studies.report.changes import Change, findings, negligible, ranked
from eaplugin.studies.report.number_text import amount, figure, unit_name
from eaplugin.studies.report.sweep_plots import against, axes_of, column_title, value_name, varied_columns, widest_curve

#: A metric that changes by less than this share of what is large for the building is not plotted.
_LEAST_PLOTTED_SIZE = 0.0005
#: As many columns of numbers fit across A4.
_CASES_A_TABLE = 8


class Study(NamedTuple):
    """What is known of a sweep besides its table."""

    #: The weathers' facts and the notes, as in sweep.json.
    sources: Sequence[Mapping[str, Any]]
    notes: Sequence[Mapping[str, Any]]
    versions: Mapping[str, str]
    #: The metrics of all cases. Those of cases that an earlier release stored are missing.
    described: Sequence[Metric]
    #: The first and the last day as they were given, or None.
    start: str | None
    end: str | None
    command: str


class Range(NamedTuple):
    """A metric's change from its lowest to its highest along an axis, and the axis's values at those two ends."""

    #: The two values as a `Change`, so that the rules of a comparison judge and rank it.
    change: Change
    lowest_at: object
    highest_at: object

    @property
    def lowest(self) -> float:
        """The metric's lowest value."""
        return self.change.hourly

    @property
    def highest(self) -> float:
        """The metric's highest value."""
        return self.change.minute


def summary(table: pd.DataFrame, study: Study) -> bytes:
    """Return the page."""
    cases = table.drop_duplicates("case")
    done = table[table["status"] == "complete"]
    with_largest_scale = {metric.name: metric for metric in sorted(study.described, key=lambda metric: metric.scale)}
    metrics = {
        name: with_largest_scale.get(name) or Metric(Message("sweep_page.metric", name=name), unit, 0.0)
        for name, unit in zip(done["metric"], done["unit"], strict=True)
    }
    building = {name: metric for name, metric in metrics.items() if metric.zone is None}
    axes = axes_of(table)
    ranges = {axis: ranges_along(done, axis, axes, building) for axis in axes}
    sections = [
        _head(cases, study),
        Section("failures", Message("sweep_page.failed"), _failures(cases)),
        Section("overview", Message("sweep_page.overview"), _overview(ranges) if len(done) else []),
        *(_along(done, axis, axes, [each.change for each in ranges[axis]]) for axis in axes),
        Section("all-cases", Message("sweep_page.cases"), [_cases(cases, varied_columns(table))]),
        Section("results", Message("sweep_page.results"), _results(done, cases, building)),
        _checking(cases, study),
    ]
    return page(Message("sweep_page.title"), [section for section in sections if section.blocks])


def ranges_along(done: pd.DataFrame, axis: str, axes: Sequence[str], metrics: Mapping[str, Metric]) -> list[Range]:
    """Return each metric's widest change along an axis while all else is held, from its lowest to its highest."""
    ranges = []
    for name, rows in done[done["metric"].isin(metrics)].groupby("metric", sort=False):
        widest = widest_curve(rows, axis, axes)
        lowest = widest.iloc[widest["mean"].fillna(float("inf")).argmin()]
        highest = widest.iloc[widest["mean"].fillna(-float("inf")).argmax()]
        metric = metrics[str(name)]
        seeds_overlap = bool(lowest["max"] >= highest["min"])
        change = Change(metric, lowest["mean"], highest["mean"], metric.scale, within_spread=seeds_overlap)
        ranges.append(Range(change, lowest.name, highest.name))
    return ranges


def _head(cases: pd.DataFrame, study: Study) -> Section:
    count = Message("sweep_page.count", cases=len(cases), failed=int((cases["status"] == "failed").sum()))
    boxes = []
    for source in study.sources:
        has_synthesized_values = bool((cases["step"] % source["step"] != 0).any())
        boxes.append(checking.nature(source, has_synthesized_values))
    return Section("head", "", [Paragraph([count], "quiet"), *boxes])


def _failures(cases: pd.DataFrame) -> list[Block]:
    failures = [
        Message("sweep_page.failure", number=number, error=case["error"])
        for number, case in enumerate(cases.to_dict("records"), 1)
        if case["status"] == "failed"
    ]
    return [Items(failures, "failed")] if failures else []


def _overview(ranges: Mapping[str, Sequence[Range]]) -> list[Block]:
    sentences = []
    for axis, along in ranges.items():
        found = findings([each.change for each in along])
        if not found:
            sentences.append(Message("sweep_page.changes_little", varied=column_title(axis)))
            continue
        widest = next(each for each in along if each.change is found[0])
        metric = widest.change.metric
        sentences.append(
            Message(
                "sweep_page.changes_most",
                varied=column_title(axis),
                metric=metric.title,
                lowest=amount(widest.lowest, metric.unit),
                lowest_at=value_name(axis, widest.lowest_at),
                highest=amount(widest.highest, metric.unit),
                highest_at=value_name(axis, widest.highest_at),
            )
        )
    return [Items(sentences, "findings"), Paragraph([Message("sweep_page.about_plots")], "quiet")] if sentences else []


def _along(done: pd.DataFrame, axis: str, axes: Sequence[str], changes: Sequence[Change]) -> Section:
    plots = []
    left_out = negligible(changes)
    for change in ranked(changes):
        if change.metric.repeats is None and change.metric.name not in left_out and change.size >= _LEAST_PLOTTED_SIZE:
            rows = done[done["metric"] == change.metric.name]
            plots.append(Plot(change.metric.title, against(rows, axis, axes, unit_name(change.metric.unit))))
    title = Message("sweep_page.against", varied=column_title(axis))
    blocks: list[Block] = [Plots(plots)]
    if others := [column_title(name) for name in axes if name != axis]:
        blocks.insert(0, Paragraph([Message("sweep_page.colours", varied=others)], "quiet"))
    return Section(f"axis-{axes.index(axis) + 1}", title, blocks if plots else [])


def _cases(cases: pd.DataFrame, varied: Sequence[str]) -> Table:
    header = [Message("sweep_page.case"), *map(column_title, varied), Message("sweep_page.folder")]
    rows = [
        Row([str(number), *(str(case[name]) for name in varied), case["case"]])
        for number, case in enumerate(cases.to_dict("records"), 1)
    ]
    return Table(header, rows, len(header), "cases")


def _results(done: pd.DataFrame, cases: pd.DataFrame, metrics: Mapping[str, Metric]) -> list[Block]:
    values = dict(zip(zip(done["metric"], done["case"], strict=True), done["value"], strict=True))
    numbered = list(enumerate(cases["case"], 1))
    tables: list[Block] = []
    for first in range(0, len(numbered) if metrics else 0, _CASES_A_TABLE):
        shown = numbered[first : first + _CASES_A_TABLE]
        header = [Message("report.metric"), Message("report.unit"), *(str(number) for number, _ in shown)]
        rows = []
        for name, metric in metrics.items():
            cells = [figure(values.get((name, case), float("nan"))) for _, case in shown]
            rows.append(Row([metric.title, unit_name(metric.unit), *cells]))
        tables.append(Table(header, rows, text_columns=2))
    return tables


def _checking(cases: pd.DataFrame, study: Study) -> Section:
    lines: list[tuple[str, str]] = [(Message("checking.model"), name) for name in cases["model"].unique()]
    for source in study.sources:
        lines += checking.weather_facts(source)
    not_given = Message("sweep_page.not_given")
    days = Message("sweep_page.days", first=study.start or not_given, last=study.end or not_given)
    lines.append((Message("sweep_page.period"), days if study.start or study.end else Message("sweep_page.own_period")))
    lines.append(checking.version_facts(study.versions))
    numbers = {case: number for number, case in enumerate(cases["case"], 1)}
    for note in study.notes:
        text = note["note"]
        if len(note["cases"]) < len(cases):
            text = Message("sweep_page.note_of_cases", numbers=[numbers[case] for case in note["cases"]], note=text)
        lines.append((Message("checking.note"), text))
    about_edits = Paragraph([Message("sweep_page.edits")], "quiet")
    blocks = [Facts(lines), about_edits, *checking.command_blocks(study.command)]
    return Section("checking", Message("checking.title"), blocks)
