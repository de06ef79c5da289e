"""The layout that the HASP reader and writer share. The header line is that of NewHASP/ACLD (2020).

A card has 24 integers for 01:00 to 24:00 without blanks between them. Then come the year, the month and the day in
two columns each, and the weekday and the card's number in one column each. Radiation is centred on the hour.
"""

CARDS = 7
HOURS = 24
#: The columns of a value, unless the header line says otherwise.
USUAL_WIDTH = 3
#: The columns after the values.
DATE_WIDTH = 8
#: Added to the temperature in 0.1 C.
TEMPERATURE_OFFSET = 500
#: An angle is written as whole degrees, and then tenths of a minute in three columns.
TENTHS_OF_A_MINUTE = 600  # in a degree

#: The parts of the header line, which starts with "*".
UNIT = slice(15, 19)
FIFTH_CARD = slice(20, 23)
WIDTH = slice(24, 25)
LATITUDE = slice(60, 66)
LONGITUDE = slice(67, 74)
ZONE = slice(77, 83)
