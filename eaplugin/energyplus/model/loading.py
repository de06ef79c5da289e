"""Reading a model from a path, a packaged template or an eppy `IDF`.

A model that is to be run is opened by `engine.preprocessing.open_model`, which also expands its macros.
"""

import hashlib
import os
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from eaplugin.energyplus.model import examples
from eaplugin.energyplus.model.document import Model
from eaplugin.energyplus.model.epjson import JsonModel
from eaplugin.energyplus.model.idf import IdfModel
from eaplugin.errors import InputError
from eaplugin.files import decode, unreadable
from eaplugin.messages import Message


class Loaded(NamedTuple):
    """A model, its file if it was read from one, the SHA-256 of what was read, and the files that it `##include`s."""

    model: Model
    path: Path | None
    sha256: str
    included: tuple[Path, ...] = ()


def load_model(model: Any) -> Loaded:
    """Read a model as it is written. The format is found from the content."""
    if is_eppy(model):
        return _from_eppy(model)
    path, data = read_model_file(model)
    return from_bytes(data, path.name, path.absolute().parent)._replace(path=path.resolve())


def is_eppy(model: Any) -> bool:
    """Say whether a model is an eppy `IDF`, without importing eppy."""
    return callable(getattr(model, "idfstr", None))


def read_model_file(model: Any) -> tuple[Path, bytes]:
    """Return the file that a model's path means, and its content."""
    if not isinstance(model, str | os.PathLike):
        raise InputError(Message("preprocessors.not_a_model", type=type(model).__name__))
    path = _or_template(Path(model))
    try:
        return path, path.read_bytes()
    except OSError as error:
        raise unreadable(Message("model.word_for_model"), path, error) from None


def from_bytes(data: bytes, label: str, folder: Path) -> Loaded:
    """Take a model's content. Its relative paths start at `folder`."""
    text, encoding = decode(data)
    model = JsonModel(text, label, folder) if text.lstrip().startswith("{") else IdfModel(text, encoding, label, folder)
    return Loaded(model, None, hashlib.sha256(data).hexdigest())


def _from_eppy(idf: Any) -> Loaded:
    """Take the object as it is in memory. Its relative paths start at its file's folder, if it has a file."""
    name = getattr(idf, "idfabsname", None) or getattr(idf, "idfname", None)
    path = Path(name) if isinstance(name, str | os.PathLike) else Path("model")
    return from_bytes(eppy_text(idf).encode(), path.name, path.absolute().parent)


def eppy_text(idf: Any) -> str:
    """Return an eppy `IDF` as text. Its own `idfstr` takes about a second for each `Schedule:Compact`."""
    lines = []
    for item in chain.from_iterable(idf.idfobjects.values()):
        for place, (value, name) in enumerate(zip_longest(item.obj, item.objls[: len(item.obj)], fillvalue="")):
            cell = f"{int(value) if isinstance(value, float) and value.is_integer() else value}"
            cell += "," if place < len(item.obj) - 1 else ";"
            lines.append(f"    {cell:26}!- {name.replace('_', ' ')}\n" if place else f"\n{cell}\n")
    return "".join(lines)


def _or_template(path: Path) -> Path:
    """Let `idf_templates/NAME.idf` mean the packaged template wherever no such file exists."""
    if path.parent == Path(examples.FOLDER) and not path.exists() and path.suffix == ".idf":
        return examples.packaged_models().get(path.stem, path)
    return path
