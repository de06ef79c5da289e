"""`eaplugin template`: the example models."""

from pathlib import Path
from typing import Annotated

import typer

from eaplugin.cli import output
from eaplugin.messages import Message


def template(
    name: Annotated[str | None, typer.Argument(help=Message("help.template_name"))] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help=Message("help.template_out"))] = None,
) -> None:
    """Copy an example model. Without a name, list them, each with the comment on its first line."""
    from eaplugin.energyplus.model import examples

    if name is not None:
        output.labelled([(Message("label.written"), str(examples.copy_model(name, out)))])
        return
    for model_name, path in examples.packaged_models().items():
        first_line = path.read_text(encoding="utf-8").splitlines()[0]
        output.say(f"{model_name:<13}{first_line.removeprefix('! ')}")
