"""From EnergyPlus 8.9 to 9.0."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.run_periods import date_run_periods
from eaplugin.energyplus.model.upgrade.steps.shading_controls import WINDOW_KINDS, split_shading_controls
from eaplugin.messages import Message

_MIXER_FLOWS = (
    "AirflowNetwork:Distribution:Component:OutdoorAirFlow",
    "AirflowNetwork:Distribution:Component:ReliefAirFlow",
)
_MIXER_NODES = (
    "mixed_air_node_name",
    "outdoor_air_stream_node_name",
    "relief_air_stream_node_name",
    "return_air_stream_node_name",
)
_WEEK_FIELDS = {
    "schedule_week_name_{n}": "schedule_week_name",
    "start_month_{n}": "start_month",
    "start_day_{n}": "start_day",
    "end_month_{n}": "end_month",
    "end_day_{n}": "end_day",
}
_LOST_CURVE_TYPES = ("BiCubic", "Exponent", "Other", "TriQuadratic")


def _name_mixers(draft: Draft) -> None:
    """An airflow network of 8.9 has one air loop, so its outdoor and relief flows belong to that loop's mixer."""
    mixers = draft.objects("OutdoorAir:Mixer")
    if len(mixers) > 1:
        nodes = [node["component_name_or_node_name"] for node in draft.objects("AirflowNetwork:Distribution:Node")]
        nodes = [node for node in nodes if node]
        mixers = [mixer for mixer in mixers if any(mixer.says(field, *nodes) for field in _MIXER_NODES)]
    for flow in draft.objects(*_MIXER_FLOWS):
        if len(mixers) != 1:
            draft.refuse(flow, Message("upgrade_9.no_single_mixer"))
        draft.set(flow, "outdoor_air_mixer_name", mixers[0].name)


def _clear_lost_curve_types(draft: Draft) -> None:
    """A table that is interpolated does without its curve type. One that is fitted cannot."""
    for table in draft.objects("Table:OneIndependentVariable", "Table:MultiVariableLookup"):
        if table.says("curve_type", *_LOST_CURVE_TYPES):
            if table.says("interpolation_method", "EvaluateCurveToLimits"):
                draft.refuse(table, Message("upgrade_9.table_cannot_be_fitted", curve=table["curve_type"]))
            draft.drop(table, "curve_type")


STEP = Step(
    Version(9, 0),
    rules=[date_run_periods, split_shading_controls, _name_mixers, _clear_lost_curve_types],
    renamed_keys={"WindowMaterial:ComplexShade": {"layer_type": {"Venetian": "VenetianHorizontal"}}},
    dropped_fields={"Boiler:HotWater": ["design_water_outlet_temperature"]},
    new_lists={"Schedule:Year": _WEEK_FIELDS},
    left_to_rules={
        "RunPeriod": [
            "day_of_week_for_start_day",
            "number_of_times_runperiod_to_be_repeated",
            "increment_day_of_week_on_repeat",
            "start_year",
        ],
        "RunPeriod:CustomRange": ["*"],
        "WindowProperty:ShadingControl": ["*"],
        **{kind: ["shading_control_name"] for kind in WINDOW_KINDS},
        **{kind: ["outdoor_air_mixer_name"] for kind in _MIXER_FLOWS},
        "Table:OneIndependentVariable": ["curve_type"],
        "Table:MultiVariableLookup": ["curve_type"],
    },
    harmless={
        # A week that is given must be whole, as the engine already demanded.
        "Schedule:Year": list(_WEEK_FIELDS),
        # The field gains a default, but it was required.
        "Site:WaterMainsTemperature": ["calculation_method"],
    },
)
