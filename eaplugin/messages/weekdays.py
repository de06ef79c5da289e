"""The names of the weekdays, for use in other messages."""

from eaplugin.messages import Message

#: In the order of `datetime.date.weekday`.
WEEKDAY_NAMES = (
    Message("dates.monday"),
    Message("dates.tuesday"),
    Message("dates.wednesday"),
    Message("dates.thursday"),
    Message("dates.friday"),
    Message("dates.saturday"),
    Message("dates.sunday"),
)
