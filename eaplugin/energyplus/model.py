"""A model, whatever its format, and the list of edits that make its copy differ from it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

#: The fields that eaplugin reads or edits: their epJSON names, and their positions (from 0) in an IDF object.
POSITIONS: Mapping[str, Mapping[str, int]] = {
    "Version": {"version_identifier": 0},
    "Timestep": {"number_of_timesteps_per_hour": 0},
    "SimulationControl": {"run_simulation_for_weather_file_run_periods": 4},
    "PerformancePrecisionTradeoffs": {"override_mode": 2},
    "Site:Location": {"name": 0, "latitude": 1, "longitude": 2, "time_zone": 3, "keep_site_location_information": 5},
    "RunPeriod": {
        "name": 0,
        "begin_month": 1,
        "begin_day_of_month": 2,
        "begin_year": 3,
        "end_month": 4,
        "end_day_of_month": 5,
        "end_year": 6,
        "treat_weather_as_actual": 13,
    },
    "Site:WaterMainsTemperature": {
        "calculation_method": 0,
        "annual_average_outdoor_air_temperature": 2,
        "maximum_difference_in_monthly_average_outdoor_air_temperatures": 3,
    },
    "People": {"name": 0} | {f"thermal_comfort_model_{number}_type": 18 + number for number in range(1, 8)},
    "ZoneControl:Thermostat:OperativeTemperature": {"adaptive_comfort_model_type": 4},
    "EnergyManagementSystem:Actuator": {"name": 0, "actuated_component_unique_name": 1, "actuated_component_type": 2},
    "Schedule:File": {"name": 0, "file_name": 2},
    "Schedule:File:Shading": {"file_name": 0},
    "Construction:WindowDataFile": {"name": 0, "file_name": 1},
    "Table:IndependentVariable": {"name": 0, "external_file_name": 7},
    "Table:Lookup": {"name": 0, "external_file_name": 7},
    "Chiller:Electric:ASHRAE205": {"name": 0, "representation_file_name": 1},
    "Coil:DX:ASHRAE205:Performance": {"name": 0, "representation_file_name": 1},
    "ExternalInterface:FunctionalMockupUnitImport": {"fmu_file_name": 0},
    "Output:Variable": {"key_value": 0, "variable_name": 1, "reporting_frequency": 2},
    "Output:Meter": {"key_name": 0, "reporting_frequency": 1},
    "OutputControl:Files": {"output_csv": 0, "output_eso": 2, "output_eio": 3},
    "SizingPeriod:DesignDay": {"name": 0},
    "SizingPeriod:WeatherFileDays": {"name": 0},
    "SizingPeriod:WeatherFileConditionType": {"name": 0},
    "Space": {"name": 0, "zone_name": 1},
    "Lights": {"name": 0, "zone_or_zonelist_or_space_or_spacelist_name": 1, "schedule_name": 2},
    "Daylighting:Controls": {
        "name": 0,
        "zone_or_space_name": 1,
        "daylighting_method": 2,
        "availability_schedule_name": 3,
        "lighting_control_type": 4,
        "minimum_input_power_fraction_for_continuous_or_continuousoff_dimming_control": 5,
        "minimum_light_output_fraction_for_continuous_or_continuousoff_dimming_control": 6,
        "number_of_stepped_control_steps": 7,
        "probability_lighting_will_be_reset_when_needed_in_manual_stepped_control": 8,
    },
    "WindowShadingControl": {"name": 0, "shading_control_type": 5, "glare_control_is_active": 9},
    "Generator:PVWatts": {"name": 0, "dc_system_capacity": 2},
    "ElectricLoadCenter:Generators": {"name": 0},
    "ElectricLoadCenter:Distribution": {"generator_list_name": 1, "inverter_name": 7},
    "ElectricLoadCenter:Inverter:PVWatts": {"name": 0, "dc_to_ac_size_ratio": 1},
}
#: The fields that repeat at an object's end: their list in epJSON, where they start in an IDF, and their names.
GROUPS: Mapping[str, tuple[str, int, tuple[str, ...]]] = {
    "EnergyManagementSystem:GlobalVariable": ("variables", 0, ("erl_variable_name",)),
    "EnergyManagementSystem:Program": ("lines", 1, ("program_line",)),
    "EnergyManagementSystem:ProgramCallingManager": ("programs", 2, ("program_name",)),
    "ElectricLoadCenter:Generators": (
        "generator_outputs",
        1,
        (
            "generator_name",
            "generator_object_type",
            "generator_rated_electric_power_output",
            "generator_availability_schedule_name",
            "generator_rated_thermal_to_electrical_power_ratio",
        ),
    ),
    "Daylighting:Controls": (
        "control_data",
        13,
        (
            "daylighting_reference_point_name",
            "fraction_of_lights_controlled_by_reference_point",
            "illuminance_setpoint_at_reference_point",
        ),
    ),
}


@dataclass(frozen=True)
class Edit:
    """One difference between a model and its copy. `old` is None for what was added."""

    object: str
    name: str
    field: str
    old: str | None
    new: str
    reason: str


class Item(ABC):
    """One object of a model."""

    kind: str

    @abstractmethod
    def __getitem__(self, field: str) -> str:
        """Return a field as text, and "" if it is empty."""

    @abstractmethod
    def put(self, field: str, value: str | float) -> None:
        """Set a field. `Model.edit` does that and keeps the record."""

    @abstractmethod
    def groups(self) -> list[tuple[str, ...]]:
        """Return the repeating fields of a kind in `GROUPS`."""

    @property
    def name(self) -> str:
        """The object's name, if its kind has one."""
        return self["name"] if "name" in POSITIONS[self.kind] else ""

    def says(self, field: str, *words: str) -> bool:
        """Say whether a field is one of some words, in any letter case."""
        return self[field].casefold() in map(str.casefold, words)


class Model(ABC):
    """A model in memory. `label` names it in messages, and `folder` is where its relative paths start."""

    suffix: str

    def __init__(self, label: str, folder: Path) -> None:
        self.label, self.folder = label, folder
        self.edits: list[Edit] = []

    @abstractmethod
    def kinds(self) -> set[str]:
        """Return the kinds of object that the model has, in lower case."""

    @abstractmethod
    def items(self, kind: str) -> Iterator[Item]:
        """Yield the objects of one of the kinds in `POSITIONS`."""

    @abstractmethod
    def _append(self, kind: str, fields: Mapping[str, str | float], rest: Sequence[str]) -> None: ...

    @abstractmethod
    def to_bytes(self) -> bytes:
        """Return the copy's content."""

    def edit(self, item: Item, field: str, value: str | float, reason: str) -> None:
        """Set a field and record it, unless it has that value already."""
        if item[field] != str(value):
            self.edits.append(Edit(item.kind, item.name, field, item[field], str(value), reason))
            item.put(field, value)

    def add(self, kind: str, reason: str, rest: Sequence[str] = (), /, **fields: str | float) -> None:
        """Add an object with its first fields, in their order, and the `rest` that repeat; and record it."""
        self.edits.append(
            Edit(kind, "", ", ".join(fields), None, ", ".join(map(str, [*fields.values(), *rest])), reason)
        )
        self._append(kind, fields, rest)

    def names(self, *kinds: str) -> list[str]:
        """Return the names of the objects of some kinds in capitals, as the engine reports them."""
        return [capitals(item.name) for kind in kinds for item in self.items(kind)]


def capitals(name: str) -> str:
    """Return a name as the engine reports it, which raises ASCII letters only."""
    return name.encode().upper().decode()


def number(text: str, default: float) -> float:
    """Return a field as a number. The engine will name one that is not."""
    try:
        return float(text)
    except ValueError:
        return default
