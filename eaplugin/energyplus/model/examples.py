"""The example models that come with eaplugin."""

from pathlib import Path

from eaplugin.errors import InputError, check_choice, system_cause
from eaplugin.files import packaged, written_whole
from eaplugin.messages import Message

FOLDER = "idf_templates"


def packaged_models() -> dict[str, Path]:
    """Return each template by its name. A wheel has them inside the package, and a checkout beside it."""
    folder = packaged(FOLDER) if packaged(FOLDER).is_dir() else packaged(f"../{FOLDER}").resolve()
    return {path.stem: path for path in sorted(folder.glob("*.idf"))}


def copy_model(name: str, target: Path | None) -> Path:
    """Copy a template to a new file, or into a folder."""
    models = packaged_models()
    name = name.removesuffix(".idf")
    check_choice(Message("common.template"), name, models)
    path = target or Path()
    if path.is_dir() or not path.suffix:
        path /= f"{name}.idf"
    if path.exists():
        raise InputError(Message("cli.template_exists", path=path))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as stream:
            stream.write(models[name].read_bytes())
    except OSError as error:
        raise InputError(Message("cli.cannot_write_template", path=path, cause=system_cause(error))) from None
    return path
