"""Minutes of global, direct and diffuse irradiance that keep each interval's energy."""

import numpy as np

from eaplugin.minutes.day_block import DayBlock
from eaplugin.minutes.irradiance.clouds import cloudy_profiles
from eaplugin.minutes.irradiance.daytime import Daytime, Profiles
from eaplugin.minutes.irradiance.mismatch import with_mismatch_of_source
from eaplugin.minutes.irradiance.network import cloud_parameters, packaged_network
from eaplugin.minutes.irradiance.predictors import air_predictors, as_table, sky_predictors
from eaplugin.minutes.irradiance.random_fields import RandomFields
from eaplugin.minutes.scaling import NO_CEILING
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import Array


def irradiance_by_minute(block: DayBlock, synthesis: Synthesis) -> dict[str, Array]:
    """Return ghi, dni and dhi [W/m2] for each minute."""
    if block.step == 1:
        return {name: block.fluxes(name) for name in ("ghi", "dni", "dhi")}
    daytime = Daytime.of(block)
    profiles = daytime.smooth_profiles() if synthesis.smooth else _modelled_profiles(block, daytime)
    if synthesis.donor:
        profiles = synthesis.donor.sky.profiles(block, daytime, profiles)

    is_hourly = block.step == 60
    dni, dhi = daytime.scale_to_source(profiles, enforce_least_diffuse_fraction=is_hourly)
    ghi = dni * daytime.sine_elevation + dhi
    if is_hourly:
        dhi = with_mismatch_of_source(block, daytime, ghi, dhi)
    else:
        # A sub-hourly source is often run at its own step. It must then come back as it was, even if its three
        # components do not add up. So dhi is scaled to the source's own, while ghi stays as it is above, where it
        # already has the source's mean.
        zero_at_night = np.where(daytime.sine_elevation > 0, NO_CEILING, 0.0)
        dhi = daytime.grid.scale_smoothly(profiles.diffuse, block.fluxes("dhi")[daytime.positions], zero_at_night)

    def with_nights(daytime_minutes: Array) -> Array:
        minutes = np.zeros(len(block.sine_elevation))
        minutes.reshape(-1, block.step)[daytime.positions] = daytime_minutes
        return minutes

    return {"ghi": with_nights(ghi), "dni": with_nights(dni), "dhi": with_nights(dhi)}


def _modelled_profiles(block: DayBlock, daytime: Daytime) -> Profiles:
    """Run the cloud model with the packaged network."""
    fitted = packaged_network()
    sky = as_table(sky_predictors(block, daytime), fitted.sky_predictors)
    air = as_table(air_predictors(block, daytime), fitted.air_predictors)
    fields = RandomFields.draw(block, daytime)
    return cloudy_profiles(daytime, cloud_parameters(fitted.network, sky, air, fields.latent_noise), fields)
