"""What the PV metrics need to know of a model's arrays and inverters."""

import numpy as np

from eaplugin.energyplus.model.document import Model, number
from eaplugin.weather import Array

#: The beginnings of the kinds of array, in lower case.
KINDS = ("generator:pvwatts", "generator:photovoltaic")


def clipped(ac: Array, dc: Array) -> Array:
    """Return what an inverter would have given beyond its limit, at the efficiency that it has just below it."""
    limited = ac >= ac.max() * (1 - 1e-9)
    below = np.where(limited, 0, ac).argmax()
    if limited.sum() < 2 or ac[below] <= 0 or dc[below] <= 0:
        return np.zeros(len(ac))
    return np.where(limited, np.maximum(dc * ac[below] / dc[below] - ac, 0), 0)


def rating(model: Model) -> float:
    """Return the AC rating [W]: a PVWatts array's capacity or another's rated output, over the DC to AC ratio."""

    def by_name(kind: str, field: str, default: float) -> dict[str, float]:
        return {item.name.casefold(): number(item[field], default) for item in model.items(kind)}

    capacities = by_name("Generator:PVWatts", "dc_system_capacity", 0)
    ratios = by_name("ElectricLoadCenter:Inverter:PVWatts", "dc_to_ac_size_ratio", 1.1)
    inverters = {
        item["generator_list_name"].casefold(): item["inverter_name"].casefold()
        for item in model.items("ElectricLoadCenter:Distribution")
    }
    return sum(
        capacities.get(name.casefold(), number(rated, 0)) / ratios.get(inverters.get(item.name.casefold(), ""), 1)
        for item in model.items("ElectricLoadCenter:Generators")
        for name, kind, rated, *_ in item.groups()
        if kind.casefold().startswith(KINDS)
    )


def has_other_generators(model: Model) -> bool:
    """Say whether anything but PV makes electricity."""
    return any(kind.startswith("generator:") and not kind.startswith(KINDS) for kind in model.kinds())
