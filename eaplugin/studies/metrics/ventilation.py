"""Air changes with outdoor air, the opening of windows, and CO2."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics import occupancy
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted, mean_of, variables_of
from eaplugin.weather import Array, Mask

#: Each way in which outdoor air enters a zone, and the beginnings of the kinds of object that have it.
_AIR_CHANGES = {
    "AFN Zone Ventilation Air Change Rate": ("airflownetwork:multizone:zone",),
    "AFN Zone Infiltration Air Change Rate": ("airflownetwork:multizone:zone",),
    "Zone Ventilation Current Density Air Change Rate": ("zoneventilation:",),
    "Zone Infiltration Current Density Air Change Rate": ("zoneinfiltration:",),
    "Zone Mechanical Ventilation Air Changes per Hour": ("zonehvac:equipmentconnections", "hvactemplate:zone:"),
}
_OPENING = "AFN Surface Venting Window or Door Opening Factor"
_OPENING_KINDS = (
    "airflownetwork:multizone:component:simpleopening",
    "airflownetwork:multizone:component:detailedopening",
)
_CO2 = "Zone Air CO2 Concentration"
#: The limit [ppm] of Japan's Act on Maintenance of Sanitation in Buildings.
_HIGH_CO2 = 1000


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's air flows."""
    variables = variables_of(model, {**_AIR_CHANGES, _OPENING: _OPENING_KINDS})
    occupants = occupancy.wanted(model)
    balances = model.items("ZoneAirContaminantBalance")
    if occupants and any(balance.says("carbon_dioxide_concentration", "Yes") for balance in balances):
        variables.append(_CO2)
    return Wanted([*variables, *occupants] if variables else [])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the air changes, the windows' movements as a plain mean, and CO2."""
    if not any(variable in results.not_asked_for for variable in _AIR_CHANGES):  # a part of the air would mislead
        yield from _air_changes(results)
    if openings := results.outputs.series.get(_OPENING):
        yield results.changes(Message("metric.openings"), (factor > 0 for factor in openings.values()))
    yield from _co2(results)


def _air_changes(results: Results) -> Iterator[Metric]:
    """Yield plain means of all zones and hours, and then the figures of the occupied hours."""
    ways_in = [results.outputs.series.get(variable, {}) for variable in _AIR_CHANGES]
    zones = list(dict.fromkeys(zone for way in ways_in for zone in way))
    threshold = results.min_air_changes
    rate_title = Message("metric.air_changes_occupied")
    low_title = Message("metric.low_air_changes_occupied", threshold=threshold)

    def rate(zone: str) -> Array:
        return np.asarray(np.sum([way[zone] for way in ways_in if zone in way], axis=0))

    def figures(zone: str, occupied: Mask) -> list[Metric]:
        own = rate(zone)
        mean = replace(results.mean(rate_title, "1/h", own, occupied), scale=threshold)
        return [mean, results.hours(low_title, own < threshold, occupied)]

    if not any(rate(zone).any() for zone in zones):
        return
    always = np.ones(len(results.outputs.minute), dtype=bool)
    mean_rate = mean_of(map(rate, zones))
    results.draw(Message("metric.series_air_changes"), "1/h", mean_rate)
    plain_mean = results.mean(Message("metric.air_changes"), "1/h", mean_rate, always)
    yield replace(plain_mean, repeats=str(rate_title), scale=threshold)
    share_below = mean_of(rate(zone) < threshold for zone in zones)
    time_below = results.hours(Message("metric.low_air_changes", threshold=threshold), share_below, always)
    yield replace(time_below, repeats=str(low_title))
    yield from occupancy.by_zone(results, occupancy.occupied_zones(results, zones), "volume", figures)


def _co2(results: Results) -> Iterator[Metric]:
    by_zone = results.outputs.series.get(_CO2, {})

    def figures(zone: str, occupied: Mask) -> list[Metric]:
        ppm = by_zone[zone]
        mean = replace(results.mean(Message("metric.co2_occupied"), "ppm", ppm, occupied), scale=_HIGH_CO2)
        return [mean, results.hours(Message("metric.high_co2_occupied", limit=_HIGH_CO2), ppm > _HIGH_CO2, occupied)]

    yield from occupancy.by_zone(results, occupancy.occupied_zones(results, by_zone), "volume", figures)
    if by_zone:
        results.draw(Message("metric.series_co2"), "ppm", mean_of(by_zone.values()))
