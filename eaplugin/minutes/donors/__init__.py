"""A donor is the user's record of observed minutes, whose fluctuations are given to an hourly source.

The EA method chooses a donor by pressure, among the days around a gap in the same record (`completion` does that).
A record of another year or place has no such days, so each hour borrows from one of the most similar observed hours.

    similar_hours   the search for those hours
    sky_donor       borrowing the course of beam and diffuse irradiance
    air_donor       borrowing the fluctuations of temperature, humidity and wind
"""

import hashlib

from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.minutes.donors.air_donor import AirDonor
from eaplugin.minutes.donors.sky_donor import SkyDonor
from eaplugin.minutes.gaps import bridge_short, valid_or_nan
from eaplugin.weather import Weather

_BORROWED = ("ghi", "dni", "temp_air", "relative_humidity", "wind_speed", "wind_direction")
_LONGEST_BRIDGED_GAP = 2  # minutes (Akasaka 2023, 6.5)
_DIGEST_DECIMALS = 6
_DIGEST_MISSING = -1e9  # stands for NaN, whose bytes can differ


class Donor:
    """The fluctuations of a record, hour by hour. Hours with a gap of more than two minutes are not used."""

    def __init__(self, record: Weather) -> None:
        self.name = record.origin.name
        if record.step != 1:
            raise InputError(Message("minutes.donor_not_by_minute", name=self.name, step=record.step))
        numbers = record.table.round(_DIGEST_DECIMALS).fillna(_DIGEST_MISSING).to_numpy()
        #: Tells this record from any other.
        self.digest = hashlib.sha256(numbers.tobytes()).hexdigest()
        columns = {name: bridge_short(valid_or_nan(record, name), 1, _LONGEST_BRIDGED_GAP) for name in _BORROWED}
        self.sky = SkyDonor(record, columns)
        self.air = AirDonor(columns)
        if self.sky.is_empty and self.air.is_empty:
            raise InputError(Message("minutes.donor_without_whole_hour", name=self.name))
