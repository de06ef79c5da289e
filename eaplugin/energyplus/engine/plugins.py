"""Running models with Python plugins: which engines can, and how the model's copy finds the plugins' files."""

import dataclasses
import re
import shutil
import sys
from pathlib import Path

from eaplugin.energyplus.engine.installation import Engine, advice
from eaplugin.energyplus.model.document import Item, Model
from eaplugin.errors import InputError
from eaplugin.messages import Message

_INSTANCE = "PythonPlugin:Instance"
_SEARCH_PATHS = "PythonPlugin:SearchPaths"
_ADD_CURRENT_FOLDER = "add_current_working_directory_to_search_path"
_ADD_MODEL_FOLDER = "add_input_file_directory_to_search_path"
#: The folder of the standard library of an installation's own Python, in later and in earlier versions.
_PYTHON_FOLDERS = ("python_lib", "python_standard_lib")
#: What would end an IDF field or the engine's own Python string, and what is not ASCII, which the engine may misread.
_UNSAFE = re.compile(r"[,;!'\"]|[^ -~]")


def engine_for(model: Model, engine: Engine) -> Engine:
    """Return the engine as it must run a model, or refuse the model's plugins.

    An installation's library would start its own Python inside ours and crash, so its program takes over.
    """
    names = [item.name for item in model.items(_INSTANCE)]
    if not names:
        return engine
    if _has_own_python(engine):
        return dataclasses.replace(engine, obstacle=Message("engine.plugins_need_program", names=names))
    if _shares_our_python(engine):
        return engine
    version = model.upgrade.original_version if model.upgrade else model.version
    what_to_do = advice(lambda other: _has_own_python(other) and other.input_version >= version)
    raise InputError(
        Message("engine.no_python", model=model.label, names=names, folder=engine.folder, advice=what_to_do)
    )


def link_plugins(model: Model, engine: Engine, run_folder: Path) -> None:
    """Let the model's copy, which runs in another folder, search the folders that the model itself would."""
    instances = model.items(_INSTANCE)
    if not instances:
        return
    folders = _searched_folders(model)
    for item in instances:
        module = item["python_module_name"]
        if not any(_holds(folder, module) for folder in (*folders, run_folder, engine.folder)):
            shown = folders or [model.folder]
            raise InputError(
                Message("engine.no_module", model=model.label, name=item.name, module=module, folders=shown)
            )
    paths = [_reachable(folder, run_folder / f".plugins-{number}") for number, folder in enumerate(folders)]
    _replace_search_paths(model, paths)


def _has_own_python(engine: Engine) -> bool:
    has_standard_library = any((engine.folder / name).is_dir() for name in _PYTHON_FOLDERS)
    return engine.program is not None and has_standard_library and (engine.folder / "pyenergyplus").is_dir()


def _shares_our_python(engine: Engine) -> bool:
    """pip's engine for Windows is built with Python, and works if eaplugin runs in the same version of it."""
    ours = f"python{sys.version_info.major}{sys.version_info.minor}.dll"
    return engine.program is None and (engine.folder / ours).is_file()


def _searched_folders(model: Model) -> list[Path]:
    """Return the folders in the engine's order, in which a later one wins."""
    settings = model.items(_SEARCH_PATHS)
    folders = []
    if not any(item.says(_ADD_CURRENT_FOLDER, "No") for item in settings):
        modules = [item["python_module_name"] for item in model.items(_INSTANCE)]
        if any(_holds(Path.cwd(), module) for module in modules):
            folders.append(Path.cwd())
    # Most people start the engine in the model's folder, so either switch may be the one that finds it.
    if not any(item.says(_ADD_CURRENT_FOLDER, "No") and item.says(_ADD_MODEL_FOLDER, "No") for item in settings):
        folders.append(model.folder)
    for written in (path.replace("\\", "/") for item in settings for path in _listed_paths(item)):
        candidates = [base / written for base in (model.folder, Path.cwd())]
        folders.extend([path for path in candidates if path.is_dir()][:1])
    return list(dict.fromkeys(folder.resolve() for folder in folders))


def _listed_paths(item: Item) -> list[str]:
    numbered = [item[field] for field in item.layout.fields if field.startswith("search_path_")]  # in version 9.3
    return [path for path in (*numbered, *(group[0] for group in item.groups())) if path]


def _holds(folder: Path, module: str) -> bool:
    top = module.partition(".")[0]
    return (folder / top).is_dir() or any((folder / f"{top}{suffix}").is_file() for suffix in (".py", ".pyc"))


def _reachable(folder: Path, stand_in: Path) -> str:
    """Return a folder's path for the model. If the engine could not read that, copy its modules and packages."""
    if not _UNSAFE.search(folder.as_posix()):
        return folder.as_posix()
    stand_in.mkdir()
    for module in folder.glob("*.py"):
        shutil.copyfile(module, stand_in / module.name)
    hidden = shutil.ignore_patterns(".*")  # the run's own working folder may be among them
    for package in (marker.parent for marker in folder.glob("*/__init__.py")):
        shutil.copytree(package, stand_in / package.name, ignore=hidden, copy_function=shutil.copyfile)
    return stand_in.name


def _replace_search_paths(model: Model, paths: list[str]) -> None:
    reason = Message("engine.plugins_searched")
    for item in model.items(_SEARCH_PATHS):
        model.remove(item, reason)
    fields = {"name": "Plugin folders", _ADD_CURRENT_FOLDER: "Yes", _ADD_MODEL_FOLDER: "Yes"}
    if model.version < (9, 4):  # five numbered fields in place of a list
        numbered = {f"search_path_{number}": path for number, path in enumerate(paths[-5:], start=1)}
        model.add(_SEARCH_PATHS, reason, **fields, **numbered)
    else:
        model.add(_SEARCH_PATHS, reason, paths, **fields)
