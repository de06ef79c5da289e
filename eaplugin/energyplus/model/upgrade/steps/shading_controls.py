"""Shading controls: up to 8.9 a window names its control, and from 9.0 on a control lists the windows of one zone."""

from collections import Counter

from eaplugin.energyplus.model.upgrade.draft import Draft, DraftObject
from eaplugin.messages import Message

WINDOW_KINDS = ("FenestrationSurface:Detailed", "Window", "GlazedDoor")
_OLD_KIND = "WindowProperty:ShadingControl"
_NEW_KIND = "WindowShadingControl"
_SURFACE_KINDS = (
    "BuildingSurface:Detailed",
    "Wall:Detailed",
    "RoofCeiling:Detailed",
    "Floor:Detailed",
    "Wall:Exterior",
    "Wall:Adiabatic",
    "Wall:Underground",
    "Wall:Interzone",
    "Roof",
    "Ceiling:Adiabatic",
    "Ceiling:Interzone",
    "Floor:GroundContact",
    "Floor:Adiabatic",
    "Floor:Interzone",
)


def split_shading_controls(draft: Draft) -> None:
    """Replace each control by one for each zone that uses it. A zone's controls act in the order of its windows."""
    windows = _controlled_windows(draft)
    zones_of_control = Counter(control for control, _ in windows)
    controls_of_zone: Counter[DraftObject] = Counter()
    daylighting = {each["zone_name"].casefold(): each.name for each in draft.objects("Daylighting:Controls")}
    for (control, zone), names in windows.items():
        controls_of_zone[zone] += 1
        name = control.name
        if zones_of_control[control] > 1:
            name = draft.unused_name(f"{control.name} {zone.name}", _OLD_KIND, _NEW_KIND)
        fields = {
            **control.fields,
            "name": name,
            "zone_name": zone.name,
            "shading_control_sequence_number": str(controls_of_zone[zone]),
            "daylighting_control_object_name": daylighting.get(zone.name.casefold(), ""),
            "multiple_surface_control_type": "Group" if _dims_windows_together(control) else "Sequential",
        }
        # The schemas of 9.0 and 9.1 end this field's name with an underscore.
        fields["construction_with_shading_name_"] = fields.pop("construction_with_shading_name", "")
        draft.add(_NEW_KIND, fields, [{"fenestration_surface_name": each} for each in names], after=control)
    for control in draft.objects(_OLD_KIND):
        draft.remove(control, "" if control in zones_of_control else Message("upgrade_9.unused_shading_control"))


def _controlled_windows(draft: Draft) -> dict[tuple[DraftObject, DraftObject], list[str]]:
    """Take its control from each window, and return the windows' names by control and zone."""
    windows: dict[tuple[DraftObject, DraftObject], list[str]] = {}
    for window in draft.objects(*WINDOW_KINDS):
        if name := draft.take(window, "shading_control_name"):
            control = draft.find(_OLD_KIND, name)
            if control is None:
                draft.refuse(window, Message("upgrade_9.missing_object", kind=_OLD_KIND, name=name))
            windows.setdefault((control, _zone_of(draft, window)), []).append(window.name)
    return windows


def _zone_of(draft: Draft, window: DraftObject) -> DraftObject:
    name = window["building_surface_name"]
    surface = next((found for kind in _SURFACE_KINDS if (found := draft.find(kind, name))), None)
    if surface is None:
        draft.refuse(window, Message("upgrade_9.missing_object", kind="BuildingSurface:Detailed", name=name))
    zone = draft.find("Zone", surface["zone_name"])
    if zone is None:
        draft.refuse(surface, Message("upgrade_9.missing_object", kind="Zone", name=surface["zone_name"]))
    return zone


def _dims_windows_together(control: DraftObject) -> bool:
    """8.9 dims all switchable glazing of a zone at once to meet a daylight setpoint. Shades close one by one."""
    is_switchable = control.says("shading_type", "SwitchableGlazing")
    return is_switchable and control.says("shading_control_type", "MeetDaylightIlluminanceSetpoint")
