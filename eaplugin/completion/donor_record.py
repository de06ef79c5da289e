"""Preparing the user's record of observed minutes as a donor of fluctuations."""

from eaplugin.completion.columns import Columns
from eaplugin.completion.gaps import bridge_short
from eaplugin.minutes.donors import Donor
from eaplugin.weather import Weather

_LONGEST_BRIDGED_GAP = 2  # minutes (Akasaka 2023, 6.5)


def prepare_donor(record: Weather) -> Donor:
    """Drop a record's impossible values and interpolate across its shortest gaps. Longer gaps stay."""
    checked = Columns(record).values
    bridged = {name: bridge_short(column, record.step, _LONGEST_BRIDGED_GAP) for name, column in checked.items()}
    return Donor(record, bridged)
