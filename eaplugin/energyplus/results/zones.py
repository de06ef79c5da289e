"""The sizes of a run's zones, as the engine worked them out."""

from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.model.document import number


class Zone(NamedTuple):
    """The floor area [m2] and the volume [m3] that a zone stands for, with its multipliers."""

    area: float
    volume: float


def read_zones(folder: Path) -> dict[str, Zone]:
    """Return the zones in eplusout.eio by their names in capitals. There are none without that file."""
    path = folder / "eplusout.eio"
    if not path.is_file():
        return {}
    zones = {}
    labels: list[str] = []
    with path.open(encoding="utf-8", errors="replace") as lines:
        for line in lines:
            if line.startswith("! <Zone Information>"):
                labels = [label.strip() for label in line.split(",")]
            elif line.lstrip().startswith("Zone Information,"):
                # The name comes second. Only a name from an epJSON file can hold commas.
                _, rest = line.split(",", 1)
                cells = [cell.strip() for cell in rest.rsplit(",", len(labels) - 2)]
                row = dict(zip(labels[1:], cells, strict=False))
                copies = number(row["Zone Multiplier"], 1) * number(row["Zone List Multiplier"], 1)
                area = number(row["Floor Area {m2}"], 0)
                zones[row["Zone Name"]] = Zone(area * copies, number(row["Volume {m3}"], 0) * copies)
    return zones
