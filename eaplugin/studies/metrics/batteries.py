"""How much energy passes through the batteries."""

from collections.abc import Iterator
from dataclasses import replace

from eaplugin.energyplus.model.document import Model, capitals, number
from eaplugin.messages import Message
from eaplugin.studies.metrics.load_centers import load_centers
from eaplugin.studies.metrics.measured import Metric
from eaplugin.studies.metrics.results import JOULES_A_KWH, Results, Wanted

_CHARGE = "Electric Storage Charge Power"
_DISCHARGE = "Electric Storage Discharge Power"
# The defaults of ElectricLoadCenter:Storage:LiIonNMCBattery.
_CELL_VOLTS = 3.342
_CELL_AMPERE_HOURS = 3.2


def wanted(model: Model) -> Wanted:
    """Name the outputs of a model's batteries."""
    return Wanted([_CHARGE, _DISCHARGE] if any(center.has_battery for center in load_centers(model)) else [])


def metrics(results: Results) -> Iterator[Metric]:
    """Yield the energies of all batteries together, and how many times they gave their capacity."""
    charge = results.outputs.total(_CHARGE)
    discharge = results.outputs.total(_DISCHARGE)
    throughput = Message("metric.battery_throughput")
    if charge is not None:
        yield replace(results.energy(Message("metric.battery_charged"), charge), repeats=str(throughput))
    if discharge is None:
        return
    yield replace(results.energy(Message("metric.battery_discharged"), discharge), repeats=str(throughput))
    if charge is not None:
        yield results.energy(throughput, charge + discharge)
    by_name = capacities(results.model)
    in_use = [by_name.get(name, 0) for name in results.outputs.series[_DISCHARGE]]
    if all(in_use):
        cycles = discharge * results.step_hours / 1000 / sum(in_use)
        yield replace(results.total(Message("metric.battery_cycles"), "times", cycles), repeats=str(throughput))


def capacities(model: Model) -> dict[str, float]:
    """Return each battery's nominal capacity [kWh] by its name in capitals."""
    found = {}
    for item in model.items("ElectricLoadCenter:Storage:Simple"):
        found[capitals(item.name)] = number(item["maximum_storage_capacity"], 0) / JOULES_A_KWH
    for item in model.items("ElectricLoadCenter:Storage:Battery"):
        in_parallel = number(item["number_of_battery_modules_in_parallel"], 1)
        in_series = number(item["number_of_battery_modules_in_series"], 1)
        full_volts = number(item["fully_charged_module_open_circuit_voltage"], 0)
        empty_volts = number(item["fully_discharged_module_open_circuit_voltage"], 0)
        watt_hours = number(item["maximum_module_capacity"], 0) * (full_volts + empty_volts) / 2
        found[capitals(item.name)] = in_parallel * in_series * watt_hours / 1000
    for item in model.items("ElectricLoadCenter:Storage:LiIonNMCBattery"):
        cells = number(item["number_of_cells_in_series"], 0) * number(item["number_of_strings_in_parallel"], 0)
        volts = number(item["default_nominal_cell_voltage"], _CELL_VOLTS)
        ampere_hours = number(item["fully_charged_cell_capacity"], _CELL_AMPERE_HOURS)
        found[capitals(item.name)] = cells * volts * ampere_hours / 1000
    return found
