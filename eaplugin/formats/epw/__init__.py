"""The EnergyPlus weather file (EPW): eight header lines, then one record of 35 fields for each interval.

Time is local standard time. Hour 1 is 00:00 to 01:00, and with twelve records an hour they end at its minutes 5 to 60.
Radiation is the mean of a record's interval, rain is its sum, and the other values hold at its end. That is also the
convention of `Weather`, so values are moved only in a file that departs from it. The reference is EnergyPlus's
Auxiliary Programs, "EnergyPlus Weather File (EPW) Data Dictionary".

    fields.py           where each value stands in a record, and its code for "missing"
    reader.py           a file to a `Reading`, with header_reader.py and record_times.py
    vendor.py           what the EPWs of the EA data's vendor need, with early_stamps.py
    arcclimate.py       what the EPWs of ArcClimate need
    statistics.py       the .stat file beside an EPW
    writer.py           `Weather` to a file, with header.py, climate_lines.py and number_text.py
"""
