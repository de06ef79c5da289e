"""What a site with generators or batteries buys from the grid, and what it sends there."""

from collections.abc import Iterator
from dataclasses import replace

from eaplugin.energyplus.model.document import Model
from eaplugin.messages import Message
from eaplugin.studies.metrics.energy import ELECTRICITY
from eaplugin.studies.metrics.load_centers import load_centers
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted

PURCHASED = "ElectricityPurchased:Facility"
SOLD = "ElectricitySurplusSold:Facility"


def wanted(model: Model) -> Wanted:
    """Name the meter of a model that has generation. Without it, all that is used is purchased."""
    has_generation = any(center.generators or center.has_battery for center in load_centers(model))
    return Wanted([], [PURCHASED] if has_generation else [])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the energies that cross the site's meter, self-sufficiency, and the peaks of the purchased power."""
    if not wanted(results.model).meters:
        return
    purchased = results.metered(Message("metric.purchased"), PURCHASED)
    exported = results.metered(Message("metric.exported"), SOLD)
    used = results.metered(Message("metric.self_sufficiency"), ELECTRICITY)
    yield from filter(None, [purchased, exported])
    if purchased and used and used.value > 0:
        yield Metric(used.title, "%", 100 * (1 - purchased.value / used.value), repeats=purchased.name)
    if (power := results.kilowatts(PURCHASED)) is not None:
        billed = results.billed_peak(Message("metric.billed_peak_purchased"), power)
        yield replace(results.peak(Message("metric.peak_purchased"), power), repeats=billed.name)
        yield billed
        results.draw(Message("metric.series_purchased"), "kW", power)
