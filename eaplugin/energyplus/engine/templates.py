"""Expanding HVACTemplate objects with the engine's ExpandObjects program."""

import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from eaplugin.energyplus.engine.installation import Engine, advice
from eaplugin.energyplus.engine.programs import find_program, last_words, run_program, second_package_folder
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.energyplus.model.long_lines import short_lines
from eaplugin.energyplus.model.schema import known_versions, parse_version, schema_of
from eaplugin.errors import InputError, SimulationError
from eaplugin.files import decode
from eaplugin.messages import Message

EXPANDED = "expanded.idf"
_IDD = "Energy+.idd"
#: The schema's words for a field's limits, and the IDD's.
_LIMITS = {"minimum": "minimum", "maximum": "maximum", "exclusiveMinimum": "minimum>", "exclusiveMaximum": "maximum<"}


def needs_expanding(model: Model) -> bool:
    """Say whether a model has objects that the engine refuses until ExpandObjects has replaced them."""
    return any(kind.startswith(("hvactemplate:", "groundheattransfer:")) for kind in model.kinds())


def expand(engine: Engine, copy: Path) -> Path:
    """Write `EXPANDED` beside the model's copy. The engine reports any errors in the templates when it reads that."""
    # pip's engine for Windows lacks ExpandObjects. Only one of the same version writes objects that the engine reads.
    program = find_program("ExpandObjects", [engine.folder, second_package_folder(engine.version)])
    if program is None:
        other_way = advice(lambda other: find_program("ExpandObjects", [other.folder]) is not None)
        raise InputError(Message("preprocessors.no_expandobjects", folder=engine.folder, advice=other_way))
    definitions = _template_definitions(engine.version)
    with tempfile.TemporaryDirectory(prefix=".expand-", dir=copy.parent, ignore_cleanup_errors=True) as scratch:
        work = Path(scratch)
        (work / "in.idf").write_text(_input_text(copy, definitions), encoding="utf-8")
        _write_idd(work, program.parent, definitions)
        done = run_program(program, work)
        if done.returncode or not (work / EXPANDED).is_file():
            raise SimulationError(
                Message("preprocessors.expandobjects_failed", status=done.returncode, words=last_words(done))
            )
        return (work / EXPANDED).replace(copy.with_name(EXPANDED))


def _input_text(copy: Path, definitions: dict[str, dict[str, Any]]) -> str:
    """Return the model in a form that ExpandObjects reads correctly."""
    text = decode(copy.read_bytes())[0] if copy.suffix == ".idf" else _as_idf(copy)
    model = IdfModel(text, "utf-8", copy.name, copy.parent)
    # ExpandObjects refuses some objects that leave out their last fields, although the IDD allows that.
    model.pad({kind.casefold(): len(each["legacy_idd"]["fields"]) for kind, each in definitions.items()})
    lines = re.split(r"\r\n|\r|\n", model.to_bytes().decode())
    return "".join(f"{part}\n" for line in lines for part in short_lines(line))


def _write_idd(work: Path, installation: Path, definitions: dict[str, dict[str, Any]]) -> None:
    if (installation / _IDD).is_file():
        shutil.copyfile(installation / _IDD, work / _IDD)
    elif definitions:
        (work / _IDD).write_text("\n".join(_template_idd(definitions)) + "\n", encoding="utf-8")
    else:
        raise InputError(Message("preprocessors.no_idd", folder=installation))


def _as_idf(epjson: Path) -> str:
    """ExpandObjects reads only IDF, and the engine refuses to convert a model with templates."""
    import idfkit

    try:
        return str(idfkit.write_idf(idfkit.load_epjson(str(epjson))))
    except idfkit.IdfKitError as error:
        raise InputError(Message("preprocessors.epjson_not_converted", cause=str(error))) from None


def _template_definitions(version: str) -> dict[str, dict[str, Any]]:
    """Return the epJSON schema of each HVACTemplate object, if idfkit knows this version of EnergyPlus."""
    parsed = parse_version(version)
    if parsed is None or parsed not in known_versions():
        return {}
    schema = schema_of(parsed)
    kinds = (kind for kind in schema.object_types if kind.startswith("HVACTemplate:"))
    return {kind: schema.get_object_schema(kind) or {} for kind in kinds}


def _template_idd(definitions: dict[str, dict[str, Any]]) -> Iterator[str]:
    """Yield the part of an IDD from which ExpandObjects takes defaults and limits. pip's engine comes without one."""
    yield "\\group HVAC Templates"
    for kind, definition in definitions.items():
        yield f"\n{kind},"  # without the blank line it would not be found
        yield f"  \\min-fields {int(definition.get('min_fields', 0))}"
        yield from _idd_fields(definition)


def _idd_fields(definition: dict[str, Any]) -> Iterator[str]:
    (inner,) = definition["patternProperties"].values()
    names = definition["legacy_idd"]["fields"]
    counts = {"A": 0, "N": 0}  # an IDD numbers its text fields and its numeric fields apart
    for name in names:
        legacy = definition["legacy_idd"]["field_info"][name]
        letter = legacy["field_type"].upper()
        counts[letter] += 1
        yield f"  {letter}{counts[letter]}{';' if name == names[-1] else ','} \\field {legacy['field_name']}"
        field = inner["properties"].get(name, {})
        number, *words = field.get("anyOf", [field])
        if name in inner.get("required", ()):
            yield "    \\required-field"
        if "enum" in field:
            yield "    \\type choice"
            yield from (f"    \\key {key}" for key in field["enum"] if key)
        if any("Autosize" in word.get("enum", ()) for word in words):
            yield "    \\autosizable"
        yield from (f"    \\{flag} {number[key]}" for key, flag in _LIMITS.items() if key in number)
        if "default" in field:
            yield f"    \\default {field['default']}"
