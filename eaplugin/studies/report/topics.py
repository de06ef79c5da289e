"""What a change is about, in the few words of a report's first sentence. The opening has one finding for a topic."""

from collections.abc import Sequence

from eaplugin.messages import Message
from eaplugin.studies.metrics.energy import end_use_title
from eaplugin.studies.report.changes import Change, MetricKind, findings

#: The metrics whose kind and subject do not tell their topic.
_BY_CODE = {
    "metric.peak_heating_load": Message("finding.topic_peak_loads"),
    "metric.peak_cooling_load": Message("finding.topic_peak_loads"),
    "metric.unmet_heating": Message("finding.topic_comfort"),
    "metric.unmet_cooling": Message("finding.topic_comfort"),
    "metric.blind_movements": Message("finding.topic_blinds"),
    "metric.switchings": Message("finding.topic_switching"),
    "metric.openings": Message("finding.topic_openings"),
    "metric.purchased": Message("finding.topic_grid"),
    "metric.exported": Message("finding.topic_grid"),
    "metric.pv_self_consumption": Message("finding.topic_grid"),
    "metric.generators_self_consumption": Message("finding.topic_grid"),
    "metric.batteries_self_consumption": Message("finding.topic_grid"),
    "metric.battery_throughput": Message("finding.topic_battery"),
    "metric.pv_stored": Message("finding.topic_battery"),
}
_BY_KIND = {MetricKind.PEAK: Message("finding.topic_peaks"), MetricKind.RAMP: Message("finding.topic_ramps")}
_BY_SUBJECT = {
    "daylight": Message("finding.topic_daylight"),
    "generation": Message("finding.topic_generation"),
    "ventilation": Message("finding.topic_ventilation"),
    "comfort": Message("finding.topic_comfort"),
}
#: A finding in one of these says little of the building's energy use as a whole.
_PARTS_OF_THE_ENERGY = {
    end_use_title("InteriorLights", "Electricity"): Message("finding.topic_lighting_energy"),
    Message("metric.heating_load"): Message("finding.topic_heating_load"),
    Message("metric.cooling_load"): Message("finding.topic_cooling_load"),
}


def what_changes(finding: Change) -> Message:
    """Name a finding's topic, or the part of it that the finding is about."""
    return _PARTS_OF_THE_ENERGY.get(finding.metric.title) or topic(finding)


def topic(change: Change) -> Message:
    """Name what a change is about."""
    metric = change.metric
    named = _BY_CODE.get(metric.title.code) or _BY_KIND.get(change.kind) or _BY_SUBJECT.get(metric.subject)
    return named or Message("finding.topic_energy")


def leading_findings(changes: Sequence[Change]) -> dict[Message, Change]:
    """Return the first finding of each topic that has one, the most important first."""
    leading: dict[Message, Change] = {}
    for finding in findings(changes):
        leading.setdefault(topic(finding), finding)
    return leading
