from decimal import Decimal

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from eaplugin.formats.epw.number_text import digits_field, lines_of, number_field

#: Zeros within a number and at its ends are where a text can go wrong.
DIGITS = st.text("0001579", min_size=1, max_size=12)
UNITS = st.builds(lambda sign, digits: sign * int(digits), st.sampled_from([1, 1, -1]), DIGITS)


def text_of(fields, count):
    return b"".join(lines_of(fields, count)).decode()


@given(st.lists(UNITS, min_size=1, max_size=8), st.integers(0, 7))
def test_a_number_is_written_as_pythons_decimal_writes_it(units, decimals):
    exact = [Decimal(each).scaleb(-decimals).normalize() for each in units]
    field = number_field(np.array(exact, dtype=float), decimals)
    assert text_of([field], len(units)) == "".join(f",{number:f}\n" for number in exact)


def test_fields_make_lines_in_their_order():
    fields = [
        number_field(np.array([2017, 2018]), separator=""),
        digits_field("R", np.array([[0, 6, 5], [1, 2, 3]], dtype=np.int8)),
        number_field(np.array([-0.004, -0.006]), 2),
        number_field(np.array([1 / 60]), 4),
    ]
    assert text_of(fields, 2) == "2017,R065,0,0.0167\n2018,R123,-0.01,0.0167\n"


def test_no_line_is_lost_among_many():
    assert text_of([number_field(np.arange(9001), separator="")], 9001).split() == list(map(str, range(9001)))
