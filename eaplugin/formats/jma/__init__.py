"""The files of the Japan Meteorological Agency (JMA), and the notation that they share.

download.py     the layout of the download service's hourly CSV
reader.py       such a download as a `Reading`: which station it is from
heights.py      the station's position and the heights of its instruments, by date
joining.py      several downloads as one file
feed.py         the binary records of the one-minute feed
"""

from eaplugin.messages import Message

CREDIT = Message("credit.jma")
#: JMA's wind is a mean over this many minutes before the stamp.
WIND_MINUTES = 10


def degrees_of(code: int) -> float:
    """Read a latitude or longitude written as whole degrees and three digits of 0.1 minutes: 35415 is 35° 41.5'."""
    degrees, tenths_of_minutes = divmod(code, 1000)
    return degrees + tenths_of_minutes / 600
