"""The files of the Expanded AMeDAS (EA) data.

Time is JST. Radiation and sunshine are centred on the stamp, so the readers move them to the interval that ends at the
stamp, and the writer is given them centred. Rain is the sum up to the stamp, and the other values hold at the stamp.

    layout.py, reader.py, writer.py     the minute CSVs StnEA, ExtEA and DetEA, with station_line.py
    binary.py                           the hourly .wea and .wea2, with the other binary_ modules
"""

from eaplugin.messages import Message

CREDIT = Message("credit.ea")
#: The wind is JMA's: a mean over this many minutes before the stamp.
WIND_MINUTES = 10
