"""Folders of files, the data folder, and the check of a file's place against the user's."""

import pytest
from helpers import epw_text, jma_text, made_up_weather, write

from eaplugin import InputError
from eaplugin.ingest.reading import Layout, OtherPlaceError
from eaplugin.sources.data_folder import DataFolder
from eaplugin.sources.file_sets import AuxiliaryFiles, read_paths
from eaplugin.sources.place import Place
from eaplugin.sources.user_files import read_file

TOKYO = Place("3630")
SAPPORO_LOCATION = "Sapporo,-,JPN,made up,0,43.06,141.33,9,17"


@pytest.fixture(scope="module")
def day():
    return made_up_weather("2021-05-13", 1)


def codes(notes):
    return [getattr(note, "code", None) for note in notes]


def test_a_file_is_taken_within_50_km_of_the_user_s_site(tmp_path, day):
    """A degree of latitude is 111.2 km."""
    path = write(tmp_path / "a.epw", epw_text(day))
    assert read_file(path, Place(position=(35.69 + 0.44, 139.75, 0)), Layout()).origin.files == (path.resolve(),)
    with pytest.raises(OtherPlaceError, match="51 km"):
        read_file(path, Place(position=(35.69 + 0.46, 139.75, 0)), Layout())


def test_a_name_must_be_the_file_s_own_or_a_station_s(tmp_path, day):
    path = write(tmp_path / "a.epw", epw_text(day))
    assert read_file(path, Place("Testville"), Layout()).site.name == "Testville"
    with pytest.raises(InputError, match="no station"):
        read_file(path, Place("Elsewhere"), Layout())


def test_a_folder_gives_the_place_s_files_and_names_those_of_no_format(tmp_path, day):
    write(tmp_path / "below" / "a.epw", epw_text(day))
    write(tmp_path / "far.epw", epw_text(day, SAPPORO_LOCATION))
    for name in ("letter.txt", "StnInfo.dat", ".hidden/b.txt", "~$lock.xlsx"):
        write(tmp_path / name, "Dear reader")
    (reading,) = read_paths(tmp_path, TOKYO, Layout())
    assert (reading.origin.name, reading.origin.notes[-1].values["names"]) == ("a.epw", ["letter.txt"])


def test_a_folder_without_a_usable_file_gives_the_likeliest_cause(tmp_path, day):
    with pytest.raises(InputError, match="It is empty"):
        read_paths(tmp_path, TOKYO, Layout())
    write(tmp_path / "a.txt", "Dear reader")
    write(tmp_path / "far.epw", epw_text(day, SAPPORO_LOCATION))
    with pytest.raises(InputError, match=r"no file to use\. far\.epw is for Sapporo"):
        read_paths(tmp_path, TOKYO, Layout())


def test_auxiliary_files_without_a_place_are_taken_to_lie_at_the_main_site(tmp_path, day):
    path = write(tmp_path / "a.csv", day[["temp_air"]].rename_axis("time").to_csv())
    site = TOKYO.station.site
    weather = AuxiliaryFiles(path, None, "--fill-site").read(TOKYO, site, Layout(stamps="start")).weather
    assert weather.site == site
    assert codes(weather.origin.notes) == ["user_files.auxiliary_place_assumed", "user_files.auxiliary_clock_assumed"]


def test_the_data_folder_notes_a_part_of_a_year_and_a_damaged_ea_file(tmp_path, day):
    write(tmp_path / "part.csv", jma_text(day), "cp932")
    write(tmp_path / "empty.wea", "")
    write(tmp_path / "empty.csv", "")
    folder = DataFolder(tmp_path, TOKYO)
    assert folder.year(2021) == []
    assert codes(folder.notes) == ["user_files.data_file_skipped", "user_files.part_of_year"]


def test_a_data_folder_that_does_not_exist_is_refused(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        DataFolder(tmp_path / "none", TOKYO)
