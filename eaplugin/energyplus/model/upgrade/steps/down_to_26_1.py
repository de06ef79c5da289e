"""From EnergyPlus 26.2 down to 26.1, where nothing is lost."""

from eaplugin.energyplus.model.schema import Version
from eaplugin.energyplus.model.upgrade.draft import Draft
from eaplugin.energyplus.model.upgrade.step import Step
from eaplugin.energyplus.model.upgrade.steps.refusals import refuse_if_empty, refuse_if_used
from eaplugin.energyplus.model.upgrade.steps.to_26_2 import BASEBOARD_FIELDS
from eaplugin.messages import Message

_GAINS = (
    "People",
    "Lights",
    "ElectricEquipment",
    "ElectricEquipment:ITE:AirCooled",
    "GasEquipment",
    "HotWaterEquipment",
    "SteamEquipment",
    "OtherEquipment",
)
_NEWER_KINDS = (
    *(f"{gain}:{part}" for gain in _GAINS for part in ("Definition", "Instance")),
    "ConstructionAssignmentSet",
    "SurfaceConstructionAssignments",
    "SubSurfaceConstructionAssignments",
    "Schedule:Week:Rule",
    "Schedule:Year:Rules",
    "ZoneMRTCalculation",
)
_INSIDE_FACE = dict.fromkeys(
    ("thermal_absorptance_inside_face", "solar_absorptance_inside_face", "visible_absorptance_inside_face"), ""
)
#: The fields that 26.1 lacks, each with the value that changes nothing.
_NEWER_FIELDS = {
    "Building": {"construction_assignment_set_name": ""},
    "Space": {"construction_assignment_set_name": ""},
    "Material": _INSIDE_FACE,
    "Material:NoMass": _INSIDE_FACE,
    "MaterialProperty:VariableAbsorptance": {
        "control_signal_inside_face": "",
        "thermal_absorptance_function_name_inside_face": "",
        "thermal_absorptance_schedule_name_inside_face": "",
        "solar_absorptance_function_name_inside_face": "",
        "solar_absorptance_schedule_name_inside_face": "",
    },
    "ZoneControl:Humidistat": {"control_variable": "RelativeHumidity"},
    "Coil:Cooling:DX:CurveFit:OperatingMode": {"apply_part_load_fraction_to_speeds_greater_than_1": "No"},
}
_BASEBOARD = "ZoneBaseboard:OutdoorTemperatureControlled"
_NEEDING_A_CONSTRUCTION = ("BuildingSurface:Detailed", "FenestrationSurface:Detailed", "InternalMass")
_OPENING_TYPES = {"FixedWindow": "Window", "OperableWindow": "Window", "Skylight": "Window", "OverheadDoor": "Door"}
_VIEW_FACTORS = ("sky_view_factor", "ground_view_factor")


def _refuse_newer_input(draft: Draft) -> None:
    for item in draft.objects(*_NEWER_KINDS):
        draft.refuse(item, Message("upgrade_since_9_5.kind_lacking"))
    for item in draft.objects(*_NEWER_FIELDS):
        for field, neutral in _NEWER_FIELDS[item.kind].items():
            refuse_if_used(draft, item, field, neutral)
    for kind in _NEEDING_A_CONSTRUCTION:
        refuse_if_empty(draft, kind, "construction_name")
    for baseboard in draft.objects(_BASEBOARD):
        for field in BASEBOARD_FIELDS:
            if baseboard.says(field, "", "Autosize"):
                draft.refuse(baseboard, Message("upgrade_since_9_5.cannot_autosize", field=field))


STEP = Step(
    Version(26, 1),
    rules=(_refuse_newer_input,),
    renamed_keys={
        "FenestrationSurface:Detailed": {"surface_type": _OPENING_TYPES},
        # The older engine calculates a view factor that is empty.
        "SurfaceProperty:SurroundingSurfaces": {field: {"Autocalculate": ""} for field in _VIEW_FACTORS},
    },
    unused_fields={_BASEBOARD: ["design_zone_heating_setpoint"]},  # it serves autosizing only
    renamed_fields={
        "ZoneControl:Humidistat": {
            "humidifying_setpoint_schedule_name": "humidifying_relative_humidity_setpoint_schedule_name",
            "dehumidifying_setpoint_schedule_name": "dehumidifying_relative_humidity_setpoint_schedule_name",
        }
    },
    left_to_rules={
        **{kind: ["*"] for kind in _NEWER_KINDS},
        **{kind: list(fields) for kind, fields in _NEWER_FIELDS.items()},
        **{kind: ["construction_name"] for kind in _NEEDING_A_CONSTRUCTION},
        _BASEBOARD: BASEBOARD_FIELDS,
    },
    harmless={
        "WindowProperty:FrameAndDivider": ["frame_conductance"],  # an empty field is read as 0
        "SurfaceProperty:SurroundingSurfaces": _VIEW_FACTORS,
    },
)
