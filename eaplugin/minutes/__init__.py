"""From a completed source to minutes, and from minutes to any step. docs/method.md describes the method.

A minute is a smooth part plus a random part, and the minutes give back the source's values. Start with `chain`.

    chain               the order of the work, for one block of days at a time
    synthesis           the user's choices: the seed, the fluctuations, the donor
    day_block           the source's values, the sun and the random numbers of one block of days
    smooth_curve        interpolation between the source's values
    scaling             scaling minutes so that each interval keeps its mean
    irradiance/         global, direct and diffuse irradiance, with the stochastic model of clouds
    air/                temperature, humidity, pressure and wind, with the stochastic model of turbulence
    temperature_roughness
                        how unevenly the source's temperatures run, which both models depend on
    donors/             fluctuations taken from the user's observed minutes instead of those two models
    rain                precipitation and snow depth
    sunshine_duration   seconds of sunshine
    portions            sharing a total among minutes, for rain and sunshine
    derived             longwave radiation, illuminance and the other elements that follow from these
    gaps                interpolation across short gaps, for donors and for `completion`
    resampling          from minutes to a coarser step
    step_remarks        the remark of each value at that step

An "interval" is one time step of the source, and a "stamp" is the time at its end. `step` is a length in minutes.
"""
