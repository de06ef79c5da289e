"""Which generators, inverter and battery share each of a model's electric buses."""

from typing import NamedTuple

from eaplugin.energyplus.model.document import Model, capitals, number

PV_KINDS = ("Generator:PVWatts", "Generator:Photovoltaic")
#: The power of an array, and of every other kind of generator.
DC_POWER = "Generator Produced DC Electricity Rate"
AC_POWER = "Generator Produced AC Electricity Rate"


class Generator(NamedTuple):
    """An entry of ElectricLoadCenter:Generators, with its rated output [W]. The name is in capitals."""

    name: str
    is_pv: bool
    rated_output: float


class LoadCenter(NamedTuple):
    """An ElectricLoadCenter:Distribution. Its inverter's name is in capitals, and is "" on an AC bus."""

    generators: list[Generator]
    inverter: str
    has_battery: bool
    battery_is_before_inverter: bool

    @property
    def arrays(self) -> list[str]:
        """The names of its PV arrays."""
        return [each.name for each in self.generators if each.is_pv]

    @property
    def other_generators(self) -> list[str]:
        """The names of its generators that are not PV."""
        return [each.name for each in self.generators if not each.is_pv]

    @property
    def shares_inverter(self) -> bool:
        """Whether its inverter carries other power than that of PV."""
        return bool(self.inverter) and (self.battery_is_before_inverter or bool(self.other_generators))


def load_centers(model: Model) -> list[LoadCenter]:
    """Return a model's buses."""
    pv_kinds = [kind.casefold() for kind in PV_KINDS]
    lists = {
        capitals(item.name): [
            Generator(capitals(name), kind.casefold() in pv_kinds, number(rated_output, 0))
            for name, kind, rated_output, *_ in item.groups()
        ]
        for item in model.items("ElectricLoadCenter:Generators")
    }
    found = []
    for item in model.items("ElectricLoadCenter:Distribution"):
        bus = item["electrical_buss_type"].casefold()
        found.append(
            LoadCenter(
                generators=lists.get(capitals(item["generator_list_name"]), []),
                inverter=capitals(item["inverter_name"]) if "inverter" in bus else "",
                has_battery=bus.endswith("storage"),
                battery_is_before_inverter=bus.endswith("dcstorage"),
            )
        )
    return found
