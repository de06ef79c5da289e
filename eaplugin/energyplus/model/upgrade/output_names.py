"""Renaming output variables, meters and actuators wherever a model uses them."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.energyplus.model.upgrade.output_names_table import RENAMINGS, Renaming, Rules
from eaplugin.messages import Message


class OutputField(NamedTuple):
    """A field that names an output variable or a meter, and the field with the variable's key, if there is one."""

    kind: str
    field: str
    key_field: str = ""


_FMU_IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
_FMU_EXPORT = "ExternalInterface:FunctionalMockupUnitExport"
OUTPUT_FIELDS = (
    OutputField("Output:Variable", "variable_name", "key_value"),
    OutputField("Output:Meter", "key_name"),
    OutputField("Output:Meter:MeterFileOnly", "key_name"),
    OutputField("Output:Meter:Cumulative", "key_name"),
    OutputField("Output:Meter:Cumulative:MeterFileOnly", "key_name"),
    OutputField("Output:Table:Monthly", "variable_or_meter_name"),
    OutputField("Output:Table:Annual", "variable_or_meter_or_ems_variable_or_field_name"),
    OutputField("Output:Table:TimeBins", "variable_name", "key_value"),
    OutputField("Meter:Custom", "output_variable_or_meter_name", "key_name"),
    OutputField("Meter:CustomDecrement", "output_variable_or_meter_name", "key_name"),
    OutputField("Meter:CustomDecrement", "source_meter_name"),
    OutputField(
        "EnergyManagementSystem:Sensor",
        "output_variable_or_output_meter_name",
        "output_variable_or_output_meter_index_key_name",
    ),
    OutputField(f"{_FMU_IMPORT}:From:Variable", "output_variable_name", "output_variable_index_key_name"),
    OutputField(f"{_FMU_EXPORT}:From:Variable", "output_variable_name", "output_variable_index_key_name"),
    OutputField("UtilityCost:Tariff", "output_meter_name"),
    OutputField("DemandManagerAssignmentList", "meter_name"),
    OutputField("ElectricLoadCenter:Transformer", "meter_name"),
    OutputField("ElectricLoadCenter:Distribution", "generator_track_meter_scheme_meter_name"),
    OutputField("ElectricLoadCenter:Distribution", "storage_control_track_meter_name"),
)
ACTUATOR_KINDS = (
    "EnergyManagementSystem:Actuator",
    "ExternalInterface:Actuator",
    f"{_FMU_IMPORT}:To:Actuator",
    f"{_FMU_EXPORT}:To:Actuator",
)
_CUSTOM_METERS = ("Meter:Custom", "Meter:CustomDecrement")
_EMS_OUTPUTS = ("EnergyManagementSystem:OutputVariable", "EnergyManagementSystem:MeteredOutputVariable")

# A meter is called RESOURCE:GROUP or [SUBCATEGORY:]END_USE:RESOURCE[:Zone:NAME]. Subcategories and zones are named by
# the user, so only a word in one of those two places is a resource.
_GROUP = r"(?:Facility|Building|HVAC|Plant)$|(?:Zone|SpaceType):|[^:]*\*"
_END_USE = (
    r"\*|(?:In|Ex)terior(?:Lights|Equipment)|Heating|Cooling|Fans|Pumps|HeatRejection|Humidifier|HeatRecovery"
    r"|WaterSystems|Refrigeration|Cogeneration"
)
_HAD_STEAM_EQUIPMENT = re.compile(
    r"^DistrictHeatingWater:(?!Plant|HVAC)|InteriorEquipment:DistrictHeatingWater", re.IGNORECASE
)


class _Use(NamedTuple):
    """One mention of an output: in an object's own fields, or in one of its repeating groups."""

    item: DraftObject
    group: int | None
    fields: OutputField

    def read(self, field: str) -> str:
        return self.item[field] if self.group is None else self.item.groups[self.group].get(field, "")

    def write(self, draft: Draft, field: str, value: str, reason: str) -> None:
        if self.group is None:
            draft.set(self.item, field, value, reason)
        else:
            draft.set_in_group(self.item, self.group, field, value, reason)


def rename_outputs(draft: Draft, old: Version, new: Version) -> None:
    """Rename them wherever they are used. The draft has just been through the step from `old` to `new`."""
    # No version that a model can be taken down from has renamed anything.
    if new < old or new not in RENAMINGS:
        return
    renaming = RENAMINGS[new]
    reason = Message("output_names.renamed", version=str(new))
    for use in _uses(draft):
        name = use.read(use.fields.field)
        renamed = new_name(name, renaming)
        if renamed != name and not _is_users_own(draft, use):
            use.write(draft, use.fields.field, renamed, reason)
            _warn_of_steam_equipment(draft, name, renamed)
    _rename_actuators(draft, renaming, reason)
    _warn_of_names_in_other_files(draft)


def new_name(written: str, renaming: Renaming) -> str:
    """Return what a version calls a variable or a meter. Units in brackets after the name are kept."""
    name = written.partition("[")[0].rstrip()
    units = written.removeprefix(name)
    if ":" in name or name.endswith("*"):
        return _replaced(_with_new_resource(name, renaming.resources), renaming.meters) + units
    return _replaced(name, renaming.variables) + units


def _replaced(name: str, rules: Rules) -> str:
    for pattern, replacement in rules.items():
        name = re.sub(pattern, replacement, name, flags=re.IGNORECASE)
    return name


def _with_new_resource(meter: str, resources: Mapping[str, str]) -> str:
    for old, new in resources.items():
        if meter.casefold() == f"{old}*".casefold() and new.startswith(old):
            return meter  # the wildcard covers the new name too
        resource = f"(?P<resource>{re.escape(old)})"
        before_group = rf"{resource}(?:\*$|:(?:{_GROUP}))"
        after_end_use = rf"(?:.*?:)??(?:{_END_USE}):{resource}(?:$|\*|:(?:Zone|SpaceType|\*))"
        if found := re.match(before_group, meter, re.IGNORECASE) or re.match(after_end_use, meter, re.IGNORECASE):
            return meter[: found.start("resource")] + new + meter[found.end("resource") :]
    return meter


def _uses(draft: Draft) -> Iterator[_Use]:
    for fields in OUTPUT_FIELDS:
        for item in draft.objects(fields.kind):
            if item[fields.field]:
                yield _Use(item, None, fields)
            yield from (_Use(item, place, fields) for place, group in enumerate(item.groups) if fields.field in group)


def _is_users_own(draft: Draft, use: _Use) -> bool:
    """Say whether the name is of a custom meter or of an EMS output. The key of an EMS output is always "EMS"."""
    name = use.read(use.fields.field).partition("[")[0].rstrip()
    may_be_ems = use.read(use.fields.key_field).casefold() in ("", "*", "ems")
    kinds = (*_CUSTOM_METERS, *_EMS_OUTPUTS) if may_be_ems else _CUSTOM_METERS
    return any(draft.find(kind, name) for kind in kinds)


def _rename_actuators(draft: Draft, renaming: Renaming, reason: str) -> None:
    def rename(item: DraftObject, field: str, rules: Rules) -> None:
        draft.set(item, field, _replaced(item[field], rules), reason)

    for actuator in draft.objects(*ACTUATOR_KINDS):
        rename(actuator, "actuated_component_type", renaming.component_types)
        rename(actuator, "actuated_component_control_type", renaming.control_types)
    for variable in draft.objects("EnergyManagementSystem:InternalVariable"):
        rename(variable, "internal_data_type", renaming.component_types)


def _warn_of_steam_equipment(draft: Draft, old_name: str, name: str) -> None:
    """Until 23.1, SteamEquipment counted towards the DistrictHeating meters."""
    if _HAD_STEAM_EQUIPMENT.search(name) and draft.objects("SteamEquipment"):
        draft.warn(Message("output_names.steam_apart", old=old_name, new=name))


def _warn_of_names_in_other_files(draft: Draft) -> None:
    if draft.objects("PythonPlugin:Instance"):
        draft.warn(Message("output_names.in_plugins", version=str(draft.original_version)))
    if any(each.says("name_of_external_interface", "PtolemyServer") for each in draft.objects("ExternalInterface")):
        draft.warn(Message("output_names.in_variables_cfg", version=str(draft.original_version)))
