"""Which changes become findings, and how a report opens with them."""

import math

import pandas as pd
import pytest

from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Measured, Metric
from eaplugin.studies.report.changes import Change, changes_of, findings
from eaplugin.studies.report.sentences import cause, opening, told

TOTAL = Message("metric.total", fuel="electricity")
LIGHTING = Message("metric.end_use", use="Lighting", fuel="electricity")
FANS = Message("metric.end_use", use="Fan", fuel="electricity")
HEATING = Message("metric.heating_load")
PEAK = Message("metric.billed_peak")
AUTONOMY = Message("metric.autonomy_occupied")
SWITCHINGS = Message("metric.switchings")


def change(title, hourly, minute, unit="kWh", scale=1000, within_spread=False, causes=None, **about):
    metric = Metric(title, unit, minute, scale=scale, **about)
    return Change(metric, hourly, minute, scale, within_spread=within_spread, causes=causes or {})


def names(changes):
    return [each.metric.name for each in findings(changes)]


def test_a_large_change_in_a_negligible_quantity_is_no_finding():
    assert names([change(HEATING, 0.54, 0.3), change(LIGHTING, 300, 318)]) == [LIGHTING]


@pytest.mark.parametrize(
    ("hourly", "minute", "is_found"),
    [(99, 101.1, True), (99, 100.9, False), (99, 96.9, True), (900, 908, False), (0, 11, True), (0, 9, False)],
)
def test_energy_must_change_by_enough_for_the_building_and_for_itself(hourly, minute, is_found):
    assert bool(findings([change(LIGHTING, hourly, minute)])) is is_found


def test_a_figure_that_one_run_lacks_is_no_finding():
    assert not findings([change(LIGHTING, math.nan, 60)])


@pytest.mark.parametrize(
    ("energy", "peak"),
    [
        (HEATING, Message("metric.peak_heating_load")),
        (Message("metric.total", fuel="Propane"), Message("metric.peak", fuel="propane")),
    ],
)
def test_the_peak_of_a_negligible_energy_is_no_finding(energy, peak):
    higher_peak = change(peak, 2, 2.5, "kW", 6)
    assert names([change(energy, 0.7, 0.8), higher_peak]) == []
    assert names([change(energy, 500, 500), higher_peak]) == [peak]


def test_small_findings_matter_little():
    assert opening([change(LIGHTING, 300, 306)], 5)[0].code == "finding.matters_little"
    assert opening([change(LIGHTING, 300, 312)], 5)[0].code == "finding.matters"


def test_a_loss_of_pv_energy_is_told_with_the_clipping_that_explains_it():
    def sentences(clipped):
        ac = change(Message("metric.pv_ac"), 900, 880, subject="generation")
        return opening([ac, change(Message("metric.pv_clipped"), 20, clipped, subject="generation")], 5)[1:]

    (together,) = sentences(35)
    assert together.endswith("880 kWh on minute weather, because the inverter clips 35 kWh instead of 20 kWh.")
    assert "because" not in sentences(25)[0]


@pytest.mark.parametrize(("interpolation", "words"), [(-8, "interpolation"), (-2, "fluctuation within"), (-5, "sun.")])
def test_interpolation_is_told_apart_from_fluctuation(interpolation, words):
    causes = {"due_to_sun": -10, "due_to_wind": 0, "due_to_air": 0, "sun_interpolation": interpolation}
    assert words in cause(change(LIGHTING, 100, 90, causes=causes))


@pytest.mark.parametrize("about", [{"within_spread": True}, {"zone": "A"}, {"repeats": TOTAL}, {"subject": "sun"}])
def test_chance_single_zones_repeats_and_the_weather_are_no_findings(about):
    assert not findings([change(LIGHTING, 300, 400, **about)])


def test_energy_and_peaks_come_by_size_before_conditions_and_counts():
    changes = [
        change(SWITCHINGS, 700, 4000, "times", 4000, subject="daylight"),
        change(AUTONOMY, 80, 70, "%", 100, subject="daylight"),
        change(FANS, 20, 30),
        change(PEAK, 10, 10.3, "kW", 10.3),
        change(LIGHTING, 300, 320),
    ]
    assert names(changes) == [PEAK, LIGHTING, FANS, AUTONOMY, SWITCHINGS]


def test_a_part_that_explains_its_whole_is_told_and_otherwise_the_whole():
    def with_parts(lighting, fans):
        parts = [change(LIGHTING, 300, 300 + lighting, part_of=TOTAL), change(FANS, 99, 99 + fans, part_of=TOTAL)]
        return names([change(TOTAL, 900, 900 + lighting + fans), *parts])

    assert with_parts(19, 1) == [LIGHTING]
    assert with_parts(10, 10) == [TOTAL]
    assert with_parts(20, -18) == [LIGHTING, FANS]


def test_the_opening_answers_then_gives_figures_on_the_hourly_base():
    changes = [change(HEATING, 0.54, 0.3), change(LIGHTING, 300, 318), change(PEAK, 2, 2, "kW", 2)]
    assert opening(changes, 15) == [
        "Minute weather matters for this model's lighting energy, but hardly for its peak demand.",
        "“Lighting energy, electricity” rises by 6.0 %, from 300 kWh on hourly weather to 318 kWh on minute weather.",
        "“Peak electricity, 30-minute mean” is 2 kW in both runs.",
    ]


def test_the_opening_has_four_sentences_at_most_and_one_for_a_topic():
    changes = [
        change(LIGHTING, 300, 330),
        change(FANS, 100, 120),
        change(PEAK, 10, 10.25, "kW", 10.25),
        change(AUTONOMY, 80, 70, "%", 100, subject="daylight"),
        change(SWITCHINGS, 700, 4000, "times", 4000, subject="daylight"),
    ]
    assert [each.values["metric"] for each in opening(changes, 5)[1:]] == [LIGHTING, PEAK, AUTONOMY]


def test_the_opening_tells_no_effect_from_no_clear_effect():
    def codes(*changes):
        return [sentence.code for sentence in opening(changes, 5)]

    assert codes(change(TOTAL, 900, 901)) == ["finding.does_not_matter", "finding.changes_little"]
    assert codes(change(TOTAL, 900, 950, within_spread=True)) == ["finding.no_clear_effect", "finding.by_chance"]
    assert codes() == ["finding.nothing_measured"]


def test_a_share_and_a_rise_from_nothing_get_no_percentage():
    assert told(change(AUTONOMY, 80, 70, "%")).endswith("falls from 80 % on hourly weather to 70 % on minute weather.")
    assert told(change(LIGHTING, 0, 12.345)).endswith(
        "rises from 0 kWh on hourly weather to 12.3 kWh on minute weather."
    )
    assert "falls by 20.0 %" in told(change(LIGHTING, 100, 80))


@pytest.mark.parametrize(
    ("parts", "words"),
    [((-9, -1, 0, 0), "of the sun."), ((0, -5, -4, -1), "of the wind and the air"), ((8, -2, -1, -15), "together")],
)
def test_a_cause_is_named_if_it_explains_the_difference(parts, words):
    causes = dict(zip(("due_to_sun", "due_to_wind", "due_to_air", "interaction"), parts, strict=True))
    assert words in cause(change(LIGHTING, 100, 90, causes=causes))


def test_a_row_takes_the_larger_scale_and_the_spread_of_seeds():
    row = {"metric": str(TOTAL), "hourly": 50, "minute": 40, "minute_min": 30, "minute_max": 55, "beyond_spread": False}
    hourly, minute = (Measured([Metric(TOTAL, "kWh", 0, scale=scale)], {}, None, []) for scale in (200, 100))
    (found,) = changes_of(pd.DataFrame([row]), hourly, minute)
    assert (found.size, found.percent, found.seed_range, found.matters) == (0.05, -20, (30, 55), False)
