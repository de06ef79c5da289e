"""Completing a source at its own step: impossible values are removed, gaps are filled, absent elements are estimated.

Start at `complete.py`, which gives the order of the work.

    columns.py          the values and remarks that every stage works on
    required.py         the refusal of a source that cannot be completed
    interval_sun.py     the sun, averaged over each row
    second_source.py    the --fill-from weather, moved to the source's place and hours
    hourly_gaps.py      gaps in an hourly source
    short_gaps.py       gaps of one or two minutes in a sub-hourly source
    hourly_form.py      the hourly values of a sub-hourly source
    long_gaps.py        longer gaps in a sub-hourly source, filled from its completed hours
    donor_days.py       the fluctuations in those gaps, taken from another day
    sunlight.py         direct and diffuse irradiance, sunshine, and the limits of irradiance
    estimates.py        dew point, pressure, cloud, longwave radiation and snow depth
    numerics.py         small array functions that these modules share
"""
