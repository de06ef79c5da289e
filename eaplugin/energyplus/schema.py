"""EnergyPlus's input schema, which pip's engine lacks and idfkit has."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from idfkit import EpJSONSchema


def schema_of(version: str) -> "EpJSONSchema | None":
    """Return the epJSON schema of a version of EnergyPlus, if idfkit knows it."""
    import idfkit

    major, minor, *_ = map(int, version.split("."))
    try:
        return idfkit.get_schema((major, minor, 0))
    except idfkit.IdfKitError:
        return None
