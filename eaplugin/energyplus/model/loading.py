"""Opening a model from a path, a packaged template or an eppy `IDF`."""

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


class Loaded(NamedTuple):
    """A model, its file if it was read from one, and the SHA-256 of what was read."""

    model: Model
    path: Path | None
    sha256: str


def load_model(model: Any) -> Loaded:
    """Read a model. The format is found from the content."""
    if callable(getattr(model, "idfstr", None)):
        return _from_eppy(model)
    if not isinstance(model, str | os.PathLike):
        raise InputError(f"The model must be a path or an eppy IDF, not {type(model).__name__}.")
    path = _or_template(Path(model))
    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable("model", path, error) from None
    return from_bytes(data, path.name, path.absolute().parent)._replace(path=path.resolve())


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
