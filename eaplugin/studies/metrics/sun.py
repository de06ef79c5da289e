"""The solar energy that the engine received."""

from collections.abc import Iterator
from dataclasses import replace

from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.results.eso import SOLAR_ALTITUDE
from eaplugin.messages import Message
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import Results, Wanted

_DIRECT = "Site Direct Solar Radiation Rate per Area"
_DIFFUSE = "Site Diffuse Solar Radiation Rate per Area"


def wanted(model: Model) -> Wanted:
    """Name the outputs, which every model has."""
    return Wanted([_DIRECT, _DIFFUSE])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the energy on the horizontal and normal to the sun."""
    direct = results.outputs.total(_DIRECT)
    diffuse = results.outputs.total(_DIFFUSE)
    if direct is None:
        return
    normal = replace(results.energy(Message("metric.solar_direct"), direct), unit="kWh/m2")
    if diffuse is not None and SOLAR_ALTITUDE in results.outputs.series:
        horizontal = direct * results.outputs.sine() + diffuse
        results.draw(Message("metric.series_irradiance"), "W/m2", horizontal)
        yield replace(results.energy(Message("metric.solar_horizontal"), horizontal), unit="kWh/m2")
    yield normal
