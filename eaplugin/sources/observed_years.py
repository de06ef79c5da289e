"""A station's observed years: from the data folder or from JMA, with what the station lacks from its neighbours."""

from collections.abc import Sequence
from contextlib import closing

from eaplugin.errors import InputError
from eaplugin.ingest.timeline import Reading
from eaplugin.messages import Message
from eaplugin.sources.data_folder import DataFolder
from eaplugin.sources.file_sets import PathLike
from eaplugin.sources.jma_service import Downloads
from eaplugin.sources.neighbours import with_estimates
from eaplugin.sources.place import Place
from eaplugin.sources.stations import Station


def observed_years(
    place: Place, years: Sequence[int], data_dir: PathLike | None, use_neighbours: bool
) -> list[Reading]:
    """Return the readings of some years. Synthetic weather never takes the place of one."""
    own_folder = DataFolder(data_dir, place)
    folders: dict[Station, DataFolder] = {}
    readings: list[Reading] = []
    with closing(Downloads()) as downloads:

        def year_of_neighbour(station: Station, year: int) -> list[Reading]:
            its_place = Place(station.jma_number)
            if station not in folders:
                folders[station] = DataFolder(data_dir, its_place)
            return _year_of(its_place, year, folders[station], downloads)

        for year in years:
            own = _year_of(place, year, own_folder, downloads)
            is_from_jma = all(reading.format == "jma" for reading in own)  # the EA data has its own estimates
            readings += with_estimates(own, place.station, year_of_neighbour) if use_neighbours and is_from_jma else own
    readings[0] = readings[0].noting(*own_folder.notes)
    return readings


def _year_of(place: Place, year: int, folder: DataFolder, downloads: Downloads) -> list[Reading]:
    """Return a year from the folder, or else from JMA. A failure also says why the folder's files did not serve."""
    known_notes = len(folder.notes)
    readings = folder.year(year)
    try:
        return readings or [downloads.year(place, year)]
    except InputError as error:
        reasons = folder.notes[known_notes:] or folder.skipped
        if not reasons:
            raise
        raise InputError(Message("jma_service.folder_did_not_serve", reason=reasons[0], cause=error.message)) from None
