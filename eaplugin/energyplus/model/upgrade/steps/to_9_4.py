"""From EnergyPlus 9.3 to 9.4."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step

_DEBUGGING_SWITCHES = ("report_debugging_data", "report_during_warmup")


def _word_debugging_switches(draft: Draft) -> None:
    """The number 1 meant Yes, and any other number No."""
    for item in draft.objects("Output:DebuggingData"):
        for field in _DEBUGGING_SWITCHES:
            if item[field] and not item.says(field, "Yes", "No"):
                draft.set(item, field, "Yes" if item.number(field, 0) == 1 else "No")


def _merge_diagnostics(draft: Draft) -> None:
    """A model may have only one Output:Diagnostics, which lists all the keys."""
    objects = draft.objects("Output:Diagnostics")
    if len(objects) > 1:
        keys = {group["key"].casefold(): group for item in objects for group in item.groups if group}
        draft.set_groups(objects[0], keys.values())
        for item in objects[1:]:
            draft.remove(item)


STEP = Step(
    Version(9, 4),
    rules=[_word_debugging_switches],
    renamed_keys={
        "PythonPlugin:OutputVariable": {"resource_type": {"FuelOil#1": "FuelOilNo1", "FuelOil#2": "FuelOilNo2"}}
    },
    filled_blanks={
        # An empty number without a default was read as zero. From 9.4 on, the maximum flow and the fan's power
        # would be autosized.
        "Controller:WaterCoil": {"maximum_actuated_flow": 0, "minimum_actuated_flow": "0.0000001"},
        "Fan:SystemModel": {"design_electric_power_consumption": 0},
        # The supply air was as the tables gave it. With No, the engine would add the fan's heat to that.
        "ZoneHVAC:HybridUnitaryHVAC": {"fan_heat_included_in_lookup_tables": "Yes"},
    },
    dropped_fields={"ZoneHVAC:HybridUnitaryHVAC": ["number_of_operating_modes"]},
    new_lists={
        "Output:Diagnostics": {"key_{n}": "key"},
        "PythonPlugin:SearchPaths": {"search_path_{n}": "search_path"},
        "PythonPlugin:Variables": {"variable_name_{n}": "variable_name"},
    },
    renamed_fields={
        "Curve:DoubleExponentialDecay": {"coefficient3_c4": "coefficient4_c4", "coefficient3_c5": "coefficient5_c5"},
        "Meter:Custom": {"fuel_type": "resource_type"},
        "Meter:CustomDecrement": {"fuel_type": "resource_type"},
    },
    renamed_kinds={"ZoneProperty:UserViewFactors:bySurfaceName": "ZoneProperty:UserViewFactors:BySurfaceName"},
    rules_after=[_merge_diagnostics],
    left_to_rules={"Output:DebuggingData": _DEBUGGING_SWITCHES},
)
