"""Keeping a model's references to other files alive in its copy, which runs in another folder."""

import re
import shutil
from pathlib import Path

from eaplugin.energyplus.model.document import Model
from eaplugin.errors import InputError

_FILE_FIELDS = {
    "Schedule:File": ["file_name"],
    "Schedule:File:Shading": ["file_name"],
    "Construction:WindowDataFile": ["file_name"],
    "Table:IndependentVariable": ["external_file_name"],
    "Table:Lookup": ["external_file_name"],
    "Chiller:Electric:ASHRAE205": ["representation_file_name"],
    "Coil:DX:ASHRAE205:Performance": ["representation_file_name"],
    "ExternalInterface:FunctionalMockupUnitImport": ["fmu_file_name"],
}
#: What would end an IDF field, and what is not ASCII, which the engine may misread on Windows.
_UNSAFE = re.compile(r"[,;!]|[^ -~]")


def relink(model: Model, run_folder: Path, carry: bool = False) -> list[Path]:
    """Make relative paths absolute, and return the files.

    One whose path is unsafe in an IDF is copied in instead; to `carry` the model elsewhere, all are.
    """
    files = []
    for kind, fields in _FILE_FIELDS.items():
        for field in fields:
            for item in model.items(kind):
                if not item[field]:
                    continue
                path = find_linked_file(model, item[field])
                if path is None:
                    raise InputError(
                        f"{model.label}: {kind} {item.name} needs {item[field]}, not found in {model.folder}."
                    )
                files.append(path)
                if carry or _UNSAFE.search(str(path)):
                    copy = f"in-{len(files)}{path.suffix}"
                    shutil.copyfile(path, run_folder / copy)
                    model.edit(item, field, copy, "The file was copied beside the model's copy.")
                elif not Path(item[field]).is_absolute():
                    model.edit(item, field, str(path), "The model's copy runs in another folder.")
    return files


def find_linked_file(model: Model, written: str) -> Path | None:
    """Look beside the model and then in the current folder, and take Windows's backslashes on any system."""
    candidates = (folder / written.replace("\\", "/") for folder in (model.folder, Path.cwd()))
    return next((path.resolve() for path in candidates if path.is_file()), None)


def files_read_by(model: Model) -> list[Path]:
    """Return the files that a run of the model reads, as far as they exist."""
    written = [item[field] for kind, fields in _FILE_FIELDS.items() for field in fields for item in model.items(kind)]
    return [path for name in written if name and (path := find_linked_file(model, name))]
