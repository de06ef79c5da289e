"""The solar energy that the engine received."""

from collections.abc import Iterator

from eaplugin.energyplus.model.document import Model
from eaplugin.studies.metrics.results import Metric, Results, Wanted

_DIRECT = "Site Direct Solar Radiation Rate per Area"
_DIFFUSE = "Site Diffuse Solar Radiation Rate per Area"


def wanted(model: Model) -> Wanted:
    """Name the outputs, which every model has."""
    return Wanted([_DIRECT, _DIFFUSE])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the energy on the horizontal and normal to the sun."""
    direct = results.outputs.total(_DIRECT)
    diffuse = results.outputs.total(_DIFFUSE)
    if direct is None or diffuse is None:
        return
    horizontal = direct * results.outputs.sine() + diffuse
    results.series["Global irradiance", "W/m2"] = horizontal
    yield results.energy("Solar energy received, horizontal", horizontal)._replace(unit="kWh/m2")
    yield results.energy("Solar energy received, direct normal", direct)._replace(unit="kWh/m2")
