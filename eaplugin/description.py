"""The two sentences that go with every output: where its weather came from, and how much of it is synthesized."""

from collections.abc import Mapping

from eaplugin.messages import Message
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.weather import MINUTES_AN_HOUR, Weather

_MOST = 0.5  # of the values
_FROM_OTHER_STATIONS = ("neighbours.interpolated", "neighbours.substituted")


def describe(source: Weather, shares: Mapping[str, float], step: int, synthesis: Synthesis) -> Message:
    """Describe a completed source that is served at `step`. `shares` are those of the source's own values."""
    if source.origin.nature == "synthetic":
        return Message("description.synthetic", name=source.origin.name, synthesis=_synthesis(synthesis))
    if source.origin.nature == "modelled":
        # Its values count as estimated, so the share that is "filled" says nothing.
        description = _at_step(source, {**shares, "filled": 0.0}, step, synthesis)
        return Message("description.modelled", description=description)
    return _at_step(source, shares, step, synthesis)


def _at_step(source: Weather, shares: Mapping[str, float], step: int, synthesis: Synthesis) -> Message:
    about_source = _source(source, shares)
    estimated = _estimated(source)
    if estimated:
        about_source = Message("description.with_estimates", source=about_source, quantities=estimated)
    if step % source.step == 0:
        return Message("description.at_source_rows", source=about_source)
    return Message("description.between_source_rows", source=about_source, synthesis=_synthesis(synthesis))


def _estimated(source: Weather) -> list[Message]:
    """Name what the notes say is taken from other stations, or from sunshine."""
    notes = [note for note in source.origin.notes if isinstance(note, Message)]
    quantities = [note.values["quantity"] for note in notes if note.code in _FROM_OTHER_STATIONS]
    if any(note.code == "completion.global_from_sunshine" for note in notes):
        quantities.append(Message("neighbours.solar_radiation"))
    return list(dict.fromkeys(quantities))


def _source(source: Weather, shares: Mapping[str, float]) -> Message:
    name = source.origin.name
    values = _values(source)
    filled = shares["filled"]
    synthesized = shares["synthesized"]
    if synthesized > _MOST and source.origin.nature != "modelled":
        return Message("description.source_mostly_synthesized", name=name, filled=filled, synthesized=synthesized)
    if filled and synthesized:
        return Message("description.source_with_both", name=name, values=values, filled=filled, synthesized=synthesized)
    if filled:
        return Message("description.source_with_filled", name=name, values=values, filled=filled)
    if synthesized:
        return Message("description.source_with_synthesized", name=name, values=values, synthesized=synthesized)
    return Message("description.source", name=name, values=values)


def _values(source: Weather) -> Message:
    if source.origin.nature == "modelled" and source.step == MINUTES_AN_HOUR:
        return Message("description.hours_modelled")
    if source.origin.nature == "modelled":
        return Message("description.minutes_modelled", step=source.step)
    observed = source.origin.nature == "observed"
    if source.step == MINUTES_AN_HOUR:
        return Message("description.hours_observed") if observed else Message("description.hours_given")
    if observed:
        return Message("description.minutes_observed", step=source.step)
    return Message("description.minutes_given", step=source.step)


def _synthesis(synthesis: Synthesis) -> Message:
    if synthesis.smooth:
        return Message("description.smooth")
    if synthesis.donor:
        return Message("description.seed_and_donor", seed=synthesis.seed, donor=synthesis.donor.name)
    return Message("description.seed", seed=synthesis.seed)
