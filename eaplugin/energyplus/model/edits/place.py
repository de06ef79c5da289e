"""Comparing the model's Site:Location with the place of the weather, which the engine takes instead."""

import math

from eaplugin.energyplus.model.document import Item, Model, number
from eaplugin.energyplus.model.edits.conditions import Conditions
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.weather import distance_km

#: Within this distance a station is the usual choice for a building.
_NEAR_KM = 50
#: Beyond this distance a sun that is kept at the model's place is more than ten minutes off the weather's.
_FAR_KM = 300
#: Over this height the air cools by more than 1 K, and thins by more than 2 %.
_SAME_HEIGHT_M = 200


def keeps_its_place(location: Item) -> bool:
    """Say whether a Site:Location wins over the weather file's. It can since EnergyPlus 24.2."""
    return location.says("keep_site_location_information", "Yes")


def check_location(model: Model, conditions: Conditions) -> None:
    """Note another place, time zone or elevation. Refuse a model that would keep the sun of a distant one."""
    site = conditions.source.site
    if "runperiod" not in model.kinds():
        return
    for item in model.items("Site:Location"):
        fields = ("latitude", "longitude", "time_zone", "elevation")
        latitude, longitude, zone, elevation = (number(item[field] or "0", math.nan) for field in fields)
        if not math.isfinite(latitude + longitude + zone + elevation):
            continue  # the engine will name the field
        away = distance_km(site, latitude, longitude)
        if keeps_its_place(item) and (away > _FAR_KM or zone != site.utc_offset):
            raise InputError(
                Message(
                    "plan.keeps_other_place",
                    model=model.label,
                    name=item.name,
                    zone=zone,
                    km=away,
                    site=site.name,
                    site_zone=site.utc_offset,
                )
            )
        if away > _NEAR_KM:
            model.notes.append(_other_place(model, item, away, conditions))
            continue
        if zone != site.utc_offset:
            model.notes.append(Message("plan.other_time_zone", name=item.name, zone=zone, site_zone=site.utc_offset))
        if abs(elevation - site.elevation) > _SAME_HEIGHT_M:
            model.notes.append(
                Message("plan.other_elevation", name=item.name, metres=elevation, site_metres=site.elevation)
            )


def _other_place(model: Model, location: Item, away: float, conditions: Conditions) -> Message:
    site = conditions.source.site
    if keeps_its_place(location):
        return Message("plan.other_place_kept", name=location.name, km=away, site=site.name)
    if "sizingperiod:designday" in model.kinds() and conditions.design_days == "model":
        return Message("plan.other_place_design_days", name=location.name, km=away, site=site.name)
    return Message("plan.other_place", name=location.name, km=away, site=site.name)
