"""What a checker needs: the model, the weather and its nature, the edits, the versions and the command."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from eaplugin.messages import Message
from eaplugin.studies.report.blocks import Block, Facts, Paragraph, Row, Section, Table

#: Of the edits that have one reason, as many are listed. A large model can have hundreds.
_MOST_EDITS_OF_A_REASON = 3


def nature(source: Mapping[str, Any], has_synthesized_values: bool) -> Paragraph:
    """Return the box at a page's head that says what kind of weather this is. `source` is as in run.json."""
    if source["nature"] == "synthetic" or has_synthesized_values:
        return Paragraph([source["description"]], "warning")
    return Paragraph([source["description"]], "origin")


def site_line(site: Mapping[str, Any]) -> Message:
    """Return a site's name, position and time zone. `site` has the fields of a `Site`."""
    return Message(
        "checking.site",
        name=site["name"],
        latitude=site["latitude"],
        longitude=site["longitude"],
        elevation=site["elevation"],
        utc_offset=site["utc_offset"],
    )


def weather_facts(source: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return the lines on one weather."""
    return [
        (Message("checking.weather"), source["description"]),
        (Message("checking.place"), site_line(source["site"])),
        (Message("checking.credit"), source["credit"]),
    ]


def version_facts(versions: Mapping[str, str]) -> tuple[str, str]:
    """Return the line on the programs."""
    programs = Message("checking.programs", eaplugin=versions["eaplugin"], energyplus=versions["energyplus"])
    return Message("checking.versions"), programs


def command_blocks(command: str) -> list[Block]:
    """Return the command that repeats a study, or say why there is none."""
    if not command:
        return [Paragraph([Message("checking.no_command")])]
    return [Paragraph([Message("checking.command")]), Paragraph([command], "command")]


def of_comparison(record: Mapping[str, Any], command: str) -> Section:
    """Return the last section of a comparison. `record` is the minute run's run.json, with the list of `seeds`."""
    model = record["model"]
    lines: list[tuple[str, str]] = [
        (Message("checking.model"), model["name"]),
        (Message("checking.checksum"), model["sha256"]),
    ]
    if upgrade := record["upgrade"]:
        upgraded = Message("checking.upgraded", old=upgrade["from"], new=upgrade["to"], count=len(upgrade["changes"]))
        lines.append((Message("checking.upgrade"), upgraded))
    shares = record["shares"]
    values = Message(
        "checking.shares", observed=shares["observed"], filled=shares["filled"], synthesized=shares["synthesized"]
    )
    run = Message(
        "checking.settings",
        step=record["step"],
        seeds=record["seeds"],
        mode=record["mode"],
        illuminance=record["illuminance"],
    )
    log = Message("checking.counts", warnings=record["warnings"], severe=record["severe_errors"])
    lines += [
        *weather_facts(record["source"]),
        (Message("checking.values"), values),
        (Message("checking.run"), run),
        (Message("checking.log"), log),
        version_facts(record["versions"]),
        *((Message("checking.note"), note) for note in record["notes"]),
    ]
    blocks = [Facts(lines), *_edits(record["edits"]), *command_blocks(command)]
    return Section("checking", Message("checking.title"), blocks)


def _edits(edits: Sequence[Mapping[str, Any]]) -> list[Block]:
    by_reason = defaultdict(list)
    for edit in edits:
        by_reason[edit["reason"]].append(edit)
    rows = []
    for reason, alike in by_reason.items():
        are_additions = len(alike) > 1 and all(edit["old"] is None for edit in alike)
        if are_additions or len(alike) > _MOST_EDITS_OF_A_REASON:
            kinds = list(dict.fromkeys(edit["object"] for edit in alike))
            rows.append(
                Row(
                    [Message("checking.objects", kinds=kinds), Message("checking.many_edits", count=len(alike)), reason]
                )
            )
            continue
        for edit in alike:
            field = "" if edit["old"] is None else edit["field"]  # an added object would list all its fields
            place = [part for part in (edit["object"], edit["name"], field) if part]
            rows.append(Row([", ".join(place), _what_changed(edit), reason]))
    header = [Message("checking.object"), Message("checking.change"), Message("checking.reason")]
    return [Paragraph([Message("checking.edits")]), Table(header, rows, len(header), "edits")] if rows else []


def _what_changed(edit: Mapping[str, Any]) -> Message:
    if edit["old"] is None:
        return Message("checking.added", new=edit["new"])
    blank = Message("checking.blank")
    return Message("checking.changed", old=edit["old"] or blank, new=edit["new"] or blank)
