"""`eaplugin template`: the example models."""

from pathlib import Path
from typing import Annotated

from eaplugin.cli import output
from eaplugin.cli.parameters import Argument, Option
from eaplugin.messages import Message, translated

_DESCRIPTIONS = {
    "daylighting": Message("cli.template_daylighting"),
    "pv": Message("cli.template_pv"),
    "ventilation": Message("cli.template_ventilation"),
}


def template(
    name: Annotated[str | None, Argument(help=Message("help.template_name"))] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help=Message("help.template_out"))] = None,
) -> None:
    """Copy an example model. Without a name, list them."""
    from eaplugin.energyplus.model import examples

    if name is not None:
        output.labelled([(Message("label.written"), str(examples.copy_model(name, out)))])
        return
    for model_name in examples.packaged_models():
        output.say(f"{model_name:<13}{translated(_DESCRIPTIONS[model_name])}")
