"""Write each station's positions, heights and elements by date, eaplugin/sources/station_history.csv.

    python calibration/station_periods.py DATA

DATA holds stations/: amedas_stations_all.csv and the two histories. Run station_tables.py first.
"""

import sys
from pathlib import Path

import pandas as pd
from station_tables import listed_stations

from eaplugin.sources.stations import Station, all_stations

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "station_history.csv"
PLACE = ["lat", "lon", "elevation_m", "anemometer_agl_m", "barometer_asl_m"]
#: By the history's column and its value, and by the column of today's list.
LETTERS = {
    ("has_temp", 1): "t",
    ("has_rain", 1): "r",
    ("has_wind", 1): "w",
    ("has_sunshine", 1): "s",
    ("has_sunshine", 2): "e",
    ("has_humidity", 1): "h",
    ("has_snow", 1): "n",
}
LISTED_LETTERS = {
    "temperature": "t",
    "rainfall": "r",
    "wind": "w",
    "sunshine": "s",
    "relative_humidity": "h",
    "atmospheric_pressure": "p",
    "snowfall": "n",
}


def amedas_rows(number: int, history: pd.DataFrame, before: str = "9999") -> pd.DataFrame:
    """Return a station's rows, and before them those that it had under its former numbers."""
    rows = history[(history["amedas_no"] == number) & (history["start"] < before)]
    if rows.empty or rows["old_amedas_no"].iloc[0] == number:
        return rows
    return pd.concat([amedas_rows(rows["old_amedas_no"].iloc[0], history, rows["start"].iloc[0]), rows])


def periods(station: Station, amedas: pd.DataFrame, surface: pd.DataFrame, listed: pd.Series) -> pd.DataFrame:
    site = station.site
    today = [site.latitude, site.longitude, site.elevation, station.anemometer_height, station.barometer_elevation]
    rows = amedas_rows(station.amedas, amedas).drop_duplicates("start", keep="last").set_index("start")
    letters_today = "".join(letter for name, letter in LISTED_LETTERS.items() if listed[f"{name}_YN"] == "Y")
    if rows.empty:  # a small station that opened after the history was published
        row = [*today, letters_today.replace("s", "e")]
        return pd.DataFrame([row], [listed["observation_start_date_other"]], [*PLACE, "letters"])

    rows["letters"] = [
        "".join(letter for (name, value), letter in LETTERS.items() if row[name] == value) for _, row in rows.iterrows()
    ]
    rows["barometer_asl_m"] = rows["elevation_m"]
    own = surface[surface["wmo_no"] == site.wmo].set_index("start")
    if len(own):
        days = own.index.union(rows.index)
        rows = rows.reindex(days, method="ffill")
        places = own[PLACE].reindex(days, method="ffill").fillna({"elevation_m": rows["elevation_m"]})
        rows = places.assign(letters=letters_today)  # AMeDAS carried only some of an observatory's elements
    rows = rows[[*PLACE, "letters"]].bfill().fillna(dict(zip(PLACE, today, strict=True)))
    return rows[(rows != rows.shift()).any(axis=1)]


def main(folder: Path) -> None:
    amedas = pd.read_csv(folder / "amedas_station_history.csv")
    surface = pd.read_csv(folder / "surface_station_history.csv", dtype={"wmo_no": str})
    listed = listed_stations(folder)
    tables = {each.amedas: periods(each, amedas, surface, listed.loc[each.amedas]) for each in all_stations()}
    pd.concat(tables, names=["amedas", "start"]).to_csv(TARGET, float_format="%.8g", lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) / "stations")
