"""Keeping a model's references to other files alive in its copy, which runs in another folder."""

import ast
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from eaplugin.energyplus.model.document import Item, Model
from eaplugin.energyplus.model.schema import layout_of
from eaplugin.errors import InputError
from eaplugin.messages import Message

#: In every version's schema, the fields that name a file to read are those that end so.
_FILE_FIELD = "file_name"
_FMU_FIELD = "fmu_file_name"
#: What Construction:WindowDataFile reads if it names no file.
_WINDOW_DATA = "Window5DataFile.dat"
#: What an ExternalInterface to another program reads from the engine's current folder.
_INTERFACE_FILES = ("variables.cfg", "socket.cfg")
#: What would end an IDF field, and what is not ASCII, which the engine may misread on Windows.
_UNSAFE = re.compile(r"[,;!]|[^ -~]")


class _Link(NamedTuple):
    """A field that names a file."""

    item: Item
    field: str
    written: str


def find_linked_file(model: Model, written: str) -> Path | None:
    """Look beside the model and then in the current folder, and take Windows's backslashes on any system."""
    candidates = (folder / written.replace("\\", "/") for folder in (model.folder, Path.cwd()))
    return next((path.resolve() for path in candidates if _is_file(path)), None)


def files_read_by(model: Model) -> list[Path]:
    """Return the files that a run of the model reads, as far as they exist."""
    linked = [path for link in _links(model) if (path := find_linked_file(model, link.written))]
    return list(dict.fromkeys([*linked, *_interface_files(model).values(), *_plugin_files(model).values()]))


def relink(model: Model, run_folder: Path, carry: bool = False) -> list[Path]:
    """Make the model's files reachable from the run folder, and return them.

    A relative path becomes absolute. A file whose path is unsafe in an IDF is copied in instead. So is an FMU, whose
    name the engine also uses to match objects and to name folders. To `carry` the model elsewhere, all are copied.
    """
    read = files_read_by(model)
    copies: dict[Path, str] = {}
    for item, field, written in list(_links(model)):
        path = find_linked_file(model, written)
        if path is None and field == _FMU_FIELD:
            path = next((each for each in copies if each.name.casefold() == written.casefold()), None)
        if path is None:
            folder = str(model.folder)
            raise InputError(
                Message("plan.no_file", model=model.label, kind=item.kind, name=item.name, file=written, folder=folder)
            )
        if carry or field == _FMU_FIELD or _UNSAFE.search(str(path)):
            if path not in copies:
                keeps_name = field == _FMU_FIELD and not _UNSAFE.search(path.name)
                is_free = keeps_name and not (run_folder / path.name).exists()
                copies[path] = path.name if is_free else f"in-{len(copies) + 1}{_UNSAFE.sub('', path.suffix)}"
                shutil.copyfile(path, run_folder / copies[path])
            model.edit(item, field, copies[path], Message("plan.file_copied"))
        elif not Path(written).is_absolute():
            model.edit(item, field, str(path), Message("plan.other_folder"))

    for name, path in (_interface_files(model) | (_plugin_files(model) if carry else {})).items():
        (run_folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, run_folder / name)
    return read


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name that is too long, or a folder that may not be read
        return False


def _links(model: Model) -> Iterator[_Link]:
    """Yield the fields that name a file of the user's. An FMU's own object comes before those that refer to it."""
    for kind in sorted(model.kinds()):
        layout = layout_of(model.version, kind)
        fields = [field for field in layout.fields if field.endswith(_FILE_FIELD)] if layout else []
        for field in fields:
            for item in model.items(kind):
                written = item[field] or (_WINDOW_DATA if item.kind == "Construction:WindowDataFile" else "")
                if written and written not in model.made_files:
                    yield _Link(item, field, written)


def _interface_files(model: Model) -> dict[str, Path]:
    kinds = ("PtolemyServer", "FunctionalMockupUnitExport")
    if not any(item.says("name_of_external_interface", *kinds) for item in model.items("ExternalInterface")):
        return {}
    return {name: path for name in _INTERFACE_FILES if (path := find_linked_file(model, name))}


def _plugin_files(model: Model) -> dict[str, Path]:
    """Return the Python plugins and the user's modules that they import, by their paths from a search folder."""
    listed = [group[0] for item in model.items("PythonPlugin:SearchPaths") for group in item.groups() if group[0]]
    folders = [Path(each.replace("\\", "/")) for each in (".", *listed)]
    modules = [item["python_module_name"] for item in model.items("PythonPlugin:Instance")]
    waiting = [module for module in modules if re.fullmatch(r"[\w -]+(\.[\w -]+)*", module)]
    found: dict[str, Path] = {}
    while waiting:
        module = waiting.pop().replace(".", "/")
        for folder in folders:
            if path := find_linked_file(model, str(folder / f"{module}.py")):
                files = {f"{module}.py": path}
            elif path := find_linked_file(model, str(folder / module / "__init__.py")):
                package = path.parent
                files = {f"{module}/{each.relative_to(package).as_posix()}": each for each in package.rglob("*.py")}
            else:
                continue
            for name in sorted(files.keys() - found.keys()):
                found[name] = files[name]
                waiting.extend(_imports_of(files[name]))
            break
    return found


def _imports_of(path: Path) -> Iterator[str]:
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError, OSError):  # the engine will name the fault
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
