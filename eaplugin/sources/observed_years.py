"""A station's observed years: from the data folder or from JMA, with what the station lacks from its neighbours."""

from collections.abc import Sequence
from contextlib import closing

from eaplugin.ingest.timeline import Reading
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
            return folders[station].year(year) or [downloads.year(its_place, year)]

        for year in years:
            own = own_folder.year(year) or [downloads.year(place, year)]
            is_from_jma = all(reading.format == "jma" for reading in own)  # the EA data has its own estimates
            readings += with_estimates(own, place.station, year_of_neighbour) if use_neighbours and is_from_jma else own
    readings[0] = readings[0].noting(*own_folder.notes)
    return readings
