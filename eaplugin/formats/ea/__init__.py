"""The files of the Expanded AMeDAS (EA) data. Their radiation and sunshine are centred on the stamp."""

CREDIT = "Expanded AMeDAS Weather Data, Meteorological Data System Co., under the user's licence; processed by eaplugin"
RECENTRED = (
    "The radiation and sunshine of {} are centred on its stamps, and were moved to the intervals that end at them."
)
