import pytest

from eaplugin import InputError
from eaplugin.options import WeatherOptions
from eaplugin.sources.choice import Choice, parse_years


@pytest.mark.parametrize(
    ("written", "years"),
    [
        (None, []),
        (2020, [2020]),
        ("2016-2018", [2016, 2017, 2018]),
        ("２０２０，2016 ~ 2017", [2016, 2017, 2020]),
        ([2200, 1872, 1872], [1872, 2200]),
    ],
)
def test_years_are_read(written, years):
    assert parse_years(written) == years


@pytest.mark.parametrize("written", ["", "20", "2018-2016", "2020,x", 1871, 2201, 2020.5, []])
def test_anything_else_is_not_a_year(written):
    with pytest.raises(InputError, match="is not a year"):
        parse_years(written)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"fill_site": (35, 139)}, "choice.place_without_file"),
        ({"donor_site": (35, 139)}, "choice.place_without_file"),
        ({"normals": "n.csv", "year": 2020}, "choice.normals_with_other_weather"),
        ({"normals": "n.csv", "files": "a.csv"}, "choice.normals_with_other_weather"),
        ({"overlay": True}, "choice.bad_overlay"),
        ({"overlay": True, "files": "a.csv", "fill_from": "b.csv"}, "choice.bad_overlay"),
        ({"standard_year": True}, "choice.standard_year_without_years"),
        ({"year": "2016,2018"}, "choice.years_not_in_a_row"),
    ],
)
def test_options_that_do_not_fit_together_are_refused_before_any_file_is_opened(options, code):
    with pytest.raises(InputError) as refused:
        Choice.of(WeatherOptions(station=3630, **options))
    assert refused.value.code == code


def test_own_normals_may_lie_under_an_overlay():
    assert Choice.of(WeatherOptions(station=3630, normals="n.csv", files="a.csv", overlay=True)).has_own_weather


def test_the_years_of_a_standard_year_need_not_follow_each_other():
    assert Choice.of(WeatherOptions(station=3630, year="2016,2018,2020", standard_year=True)).years == [
        2016,
        2018,
        2020,
    ]
