"""EnergyPlus's input schemas, which pip's engine lacks and idfkit has for every version since 8.9."""

import re
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from idfkit import EpJSONSchema


class Version(NamedTuple):
    """A version of EnergyPlus. The third number is left out, because it never changes the input."""

    major: int
    minor: int

    def __str__(self) -> str:
        return f"{self.major}.{self.minor}"


#: The version of pip's engine. eaplugin's code calls fields by the names that they have in it.
REFERENCE_VERSION = Version(25, 2)


class Layout(NamedTuple):
    """The fields of a kind of object in their IDF order, under their epJSON names.

    Some kinds end in a group of fields that repeats. An epJSON model holds those groups in the list `group_list`.
    """

    kind: str
    fields: tuple[str, ...]
    group_list: str
    group_fields: tuple[str, ...]


def parse_version(text: str) -> Version | None:
    """Read a version such as "9.4", "25.2.0" or "9"."""
    found = re.match(r"\s*(\d{1,4})(?:\.(\d{1,4}))?", text)
    return Version(int(found[1]), int(found[2] or 0)) if found else None


@cache
def known_versions() -> Mapping[Version, tuple[int, int, int]]:
    """Return the versions that have a schema, oldest first, each with idfkit's name for it."""
    import idfkit

    return {Version(*release[:2]): release for release in sorted(idfkit.ENERGYPLUS_VERSIONS)}


@cache
def schema_of(version: Version) -> "EpJSONSchema":
    """Return the schema of a version. For a version without one, it is the nearest older schema, or the oldest."""
    import idfkit

    versions = known_versions()
    nearest = max((each for each in versions if each <= version), default=min(versions))
    return idfkit.get_schema(versions[nearest])


def definition_of(version: Version, kind: str) -> dict[str, Any] | None:
    """Return the schema's entry for a kind of object, given in any letter case, if the version has that kind."""
    spelling = _spellings(version).get(kind.casefold())
    return None if spelling is None else schema_of(version).get_object_schema(spelling)


@cache
def layout_of(version: Version, kind: str) -> Layout | None:
    """Return the fields of a kind of object, given in any letter case, if the version has that kind."""
    definition = definition_of(version, kind)
    if definition is None:
        return None
    order = definition["legacy_idd"]
    spelling = _spellings(version)[kind.casefold()]
    return Layout(spelling, tuple(order["fields"]), order.get("extension", ""), tuple(order.get("extensibles", ())))


@cache
def field_definitions(version: Version, kind: str) -> Mapping[str, Mapping[str, Any]]:
    """Return the schema's entry (type, keys, default...) for each field of a kind, with those of its group."""
    return {field: entry for part in _parts(version, kind) for field, entry in part.get("properties", {}).items()}


@cache
def required_fields(version: Version, kind: str) -> frozenset[str]:
    """Return the fields of a kind, with those of its group, that must not be empty."""
    required = {field for part in _parts(version, kind) for field in part.get("required", ())}
    if (definition_of(version, kind) or {}).get("name", {}).get("is_required"):
        required.add("name")
    return frozenset(required)


@cache
def field_labels(version: Version, kind: str) -> Mapping[str, str]:
    """Return the name that the manual and the IDF Editor give to each field of a kind."""
    definition = definition_of(version, kind)
    if definition is None:
        return {}
    order = definition["legacy_idd"]
    fields = (*order["fields"], *order.get("extensibles", ()))
    return {field: order["field_info"].get(field, {}).get("field_name", field) for field in fields}


@cache
def minimum_fields(version: Version, kind: str) -> int:
    """Return how many fields of a kind the engine fills with their defaults, however early an IDF object ends."""
    return int((definition_of(version, kind) or {}).get("min_fields", 0))


def _parts(version: Version, kind: str) -> list[dict[str, Any]]:
    """Return the JSON schema of an object, and that of its repeating group if it has one."""
    definition = definition_of(version, kind)
    if definition is None:
        return []
    (body,) = definition["patternProperties"].values()
    groups = [entry["items"] for entry in body.get("properties", {}).values() if "items" in entry]
    return [*groups, body]


@cache
def _spellings(version: Version) -> dict[str, str]:
    return {kind.casefold(): kind for kind in schema_of(version).object_types}
