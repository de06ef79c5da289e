"""Write the catalogue of stations, eaplugin/sources/stations.csv, from JMA's lists.

    python calibration/station_tables.py DATA

DATA holds stations/: amedas_stations_all.csv, ea_stations.csv and the two histories. Run station_periods.py next.
"""

import itertools
import re
import sys
import unicodedata
from pathlib import Path

import ea_numbers
import pandas as pd

from eaplugin.sources.station_names import name_key

TARGET = Path(__file__).parents[1] / "eaplugin" / "sources" / "stations.csv"
#: By the first two digits of the AMeDAS number. Those below are Hokkaido's, and those above Okinawa's.
_PREFECTURES = """
31:Aomori 32:Akita 33:Iwate 34:Miyagi 35:Yamagata 36:Fukushima 40:Ibaraki 41:Tochigi 42:Gunma 43:Saitama 44:Tokyo
45:Chiba 46:Kanagawa 48:Nagano 49:Yamanashi 50:Shizuoka 51:Aichi 52:Gifu 53:Mie 54:Niigata 55:Toyama 56:Ishikawa
57:Fukui 60:Shiga 61:Kyoto 62:Osaka 63:Hyogo 64:Nara 65:Wakayama 66:Okayama 67:Hiroshima 68:Shimane 69:Tottori
71:Tokushima 72:Kagawa 73:Ehime 74:Kochi 81:Yamaguchi 82:Fukuoka 83:Oita 84:Nagasaki 85:Saga 86:Kumamoto 87:Miyazaki
88:Kagoshima
"""
PREFECTURES = {int(area): name for area, name in (pair.split(":") for pair in _PREFECTURES.split())}
KINDS_OF_PREFECTURE = {"東京": "都", "京都": "府", "大阪": "府"}
OTHER_NAMES = {"つくば": ("館野", "Tateno"), "奥日光": ("日光", "Nikko"), "南大東": ("南大東島", "Minamidaitojima")}
#: The ways to write a long vowel, by JMA's letter-for-kana spelling.
LONG_VOWELS = {"oo": ("o", "oo", "ou", "oh"), "ou": ("o", "oo", "ou", "oh"), "uu": ("u", "uu"), "ii": ("i", "ii")}
#: What the list of the 48 radiation stations gives more exactly.
EXACT = {
    "lat": "latitude",
    "lon": "longitude",
    "elevation_m": "elevation",
    "anemometer_agl_m": "anemometer_height",
    "barometer_asl_m": "barometer_elevation",
    "name_en": "name",
    "ea_no": "ea_number",
}


def prefecture_of(amedas: int, bureau: str) -> tuple[str, str]:
    area = amedas // 1000
    if area < min(PREFECTURES):
        return "Hokkaido", "北海道"
    return PREFECTURES.get(area, "Okinawa"), bureau + KINDS_OF_PREFECTURE.get(bureau, "県")


def spellings(romaji: str) -> list[str]:
    """Return a name with each long vowel written in each way: kyoto, kyooto, kyouto and kyohto."""
    parts = re.split(f"({'|'.join(LONG_VOWELS)})", romaji)
    return ["".join(choice) for choice in itertools.product(*(LONG_VOWELS.get(part, (part,)) for part in parts))]


def listed_stations(folder: Path) -> pd.DataFrame:
    """Return the stations that observe temperature. An anemometer that stands apart has a second row in JMA's list."""
    listed = pd.read_csv(folder / "amedas_stations_all.csv", dtype={"block_no": str})
    listed = listed[listed["temperature_YN"] == "Y"]
    listed["anemometer_height"] = pd.to_numeric(listed["anemometer_height"], errors="coerce")
    return listed.groupby("station_id").first()


def catalogue(folder: Path) -> pd.DataFrame:
    listed = listed_stations(folder)
    history = pd.read_csv(folder / "amedas_station_history.csv")
    hepburn = history[history["end"].isna()].groupby("amedas_no")["name_en"].last().reindex(listed.index)
    observatories = pd.read_csv(folder / "surface_station_history.csv", dtype={"wmo_no": str}).groupby("wmo_no").last()
    is_observatory = listed["url_station_type"] == "s"
    prefectures = [prefecture_of(amedas, bureau) for amedas, bureau in listed["prefectural_bureau"].items()]

    short_ea = listed["station_name"].map(ea_numbers.OBSERVATORIES).where(is_observatory)
    short_ea = short_ea.fillna(pd.Series(ea_numbers.OTHERS))
    assert short_ea.count() == len(ea_numbers.OBSERVATORIES) + len(ea_numbers.OTHERS)

    anemometer = listed["anemometer_height"].fillna(listed["block_no"].map(observatories["anemometer_agl_m"]))
    table = pd.DataFrame(
        {
            "amedas": listed.index,
            "block": listed["block_no"],
            "wmo": listed["block_no"].where(is_observatory, ""),
            "ea_number": (10 * short_ea).fillna(0).astype(int),
            "name": hepburn.fillna(listed["romaji_name"]).str.title().str.replace("o-O", "o-o"),
            "kanji": listed["station_name"],
            "kana": [unicodedata.normalize("NFKC", kana) for kana in listed["katakana_name"]],
            "prefecture": [name for name, _ in prefectures],
            "prefecture_kanji": [kanji for _, kanji in prefectures],
            "latitude": listed["latitude_decimal"].round(4),
            "longitude": listed["longitude_decimal"].round(4),
            "elevation": listed["elevation"].astype(float),
            "anemometer_height": anemometer.fillna(10.0),
            "barometer_elevation": listed["block_no"].map(observatories["barometer_asl_m"]).fillna(listed["elevation"]),
        }
    )
    exact = pd.read_csv(folder / "ea_stations.csv", index_col="amedas_no")[list(EXACT)].rename(columns=EXACT)
    exact["name"] = exact["name"].str.removesuffix(" Island")
    table.update(exact)
    table["observes_radiation"] = table.index.isin(exact.index)

    last_block = listed["block_no"][~is_observatory].astype(int).max()
    ea_is_clear = table["observes_radiation"] | (table["ea_number"] > last_block)
    table.insert(0, "number", table["ea_number"].where(ea_is_clear, table["amedas"]))
    in_use = set(pd.read_csv(folder / "amedas_stations_all.csv")["station_id"])
    table["keys"] = [
        keys_of(
            row, listed["romaji_name"][amedas], [each for each in former_numbers(amedas, history) if each not in in_use]
        )
        for amedas, row in table.iterrows()
    ]
    return table


def former_numbers(amedas: int, history: pd.DataFrame) -> list[int]:
    """Return the AMeDAS numbers that a station had before it moved, such as Tokyo's 44131."""
    numbers = [amedas]
    for number in numbers:  # it grows
        numbers += set(history["old_amedas_no"][history["amedas_no"] == number]) - set(numbers)
    return numbers[1:]


def keys_of(station: pd.Series, romaji: str, former: list[int]) -> str:
    jma_number = f"s{station['block']}" if station["wmo"] else f"a{station['block']}"
    names = [*station[["ea_number", "amedas", "wmo"]], jma_number, *station[["name", "kanji", "kana"]]]
    names += [*OTHER_NAMES.get(station["kanji"], ()), *spellings(romaji), *former]
    return " ".join(key for key in dict.fromkeys(map(name_key, names)) if key)


if __name__ == "__main__":
    catalogue(Path(sys.argv[1]) / "stations").to_csv(TARGET, index=False, lineterminator="\n")
