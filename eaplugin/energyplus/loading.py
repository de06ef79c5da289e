"""Opening a model from a path, a packaged template or an eppy `IDF`."""

import hashlib
import os
from pathlib import Path
from typing import Any, NamedTuple

from eaplugin.energyplus.epjson import JsonModel
from eaplugin.energyplus.idf import IdfModel
from eaplugin.energyplus.model import Model
from eaplugin.errors import InputError
from eaplugin.files import decode

_TEMPLATES = "idf_templates"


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
        raise InputError(
            f"Cannot read the model {path}: {'it is a folder' if path.is_dir() else error.strerror}."
        ) from None
    text, encoding = decode(data)
    folder = path.absolute().parent
    is_json = text.lstrip().startswith("{")
    loaded = JsonModel(text, path.name, folder) if is_json else IdfModel(text, encoding, path.name, folder)
    return Loaded(loaded, path.resolve(), hashlib.sha256(data).hexdigest())


def _from_eppy(idf: Any) -> Loaded:
    """Take the object as it is in memory. Its relative paths start at its file's folder, if it has a file."""
    name = getattr(idf, "idfabsname", None) or getattr(idf, "idfname", None)
    path = Path(name) if isinstance(name, str | os.PathLike) else Path("model")
    text = str(idf.idfstr())
    model = IdfModel(text, "utf-8", path.name, path.absolute().parent)
    return Loaded(model, None, hashlib.sha256(text.encode()).hexdigest())


def _or_template(path: Path) -> Path:
    """Let `idf_templates/NAME.idf` mean the packaged template wherever no such file exists."""
    if path.parent == Path(_TEMPLATES) and not path.exists():
        package = Path(__file__).parents[1]
        # A wheel has the templates inside the package, and a checkout has them beside it.
        return next((home / path for home in (package, package.parent) if (home / path).is_file()), path)
    return path
