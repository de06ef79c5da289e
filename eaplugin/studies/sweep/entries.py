"""The cases of a sweep, each named by the hash of everything that its run reads."""

import copy
import dataclasses
import hashlib
import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from eaplugin._version import __version__
from eaplugin.energyplus.engine.installation import Engine
from eaplugin.energyplus.engine.preprocessing import open_model
from eaplugin.energyplus.model.linked_files import relink
from eaplugin.energyplus.model.loading import Loaded
from eaplugin.energyplus.run_options import RunOptions
from eaplugin.errors import InputError
from eaplugin.messages import Message
from eaplugin.periods import date_of
from eaplugin.provider import WeatherProvider, pipeline_of
from eaplugin.studies.sweep.cases import Case, cause_of, read_files
from eaplugin.studies.sweep.labels import Labels
from eaplugin.studies.sweep.vary import VaryError, varied
from eaplugin.weather import Weather

_NAME_DIGITS = 12


class Entry(NamedTuple):
    """A case or the reason why it cannot run, its model's place in the list, and its columns in the table."""

    case: Case | str
    model_place: int
    columns: dict[str, Any]
    weather_notes: Sequence[str]


class _Variant(NamedTuple):
    """A model with one choice of values, and the hash of it and its files."""

    values: Mapping[str, str]
    case: Case | str
    digest: str


class _Variants:
    """Makes the variants of models. A file that many of them read is held once."""

    def __init__(self, engine: Engine, options: RunOptions, scratch: Path) -> None:
        self._engine = engine
        self._options = options
        self._scratch = scratch
        self._contents: dict[bytes, bytes] = {}

    def of(self, original: Loaded, settings: Sequence[Mapping[str, str]]) -> list[_Variant]:
        """Return a variant for each choice of values. A file that is missing is an error if all of them need one."""
        variants, missing = [], []
        for values in settings:
            try:
                model = varied(copy.deepcopy(original.model), values, self._engine.input_version)
            except VaryError:
                raise
            except InputError as error:
                variants.append(_Variant(values, cause_of(error), original.sha256))
                continue
            try:
                variants.append(self._with_its_files(original._replace(model=model), values))
            except InputError as error:
                missing.append(error)
                variants.append(_Variant(values, cause_of(error), original.sha256))
        if missing and len(missing) == len(settings):
            raise missing[0]
        return variants

    def _with_its_files(self, loaded: Loaded, values: Mapping[str, str]) -> _Variant:
        with tempfile.TemporaryDirectory(dir=self._scratch) as folder:
            relink(loaded.model, Path(folder), carry=True)
            linked = {name: self._contents.setdefault(each, each) for name, each in read_files(Path(folder)).items()}
        read = {"": loaded.model.to_bytes(), **loaded.model.made_files, **linked}
        hashes = {name: hashlib.sha256(content).hexdigest() for name, content in read.items()}
        return _Variant(values, Case.of(loaded, linked, self._options), _digest([loaded.sha256, hashes]))


class Entries:
    """The models with their fields set, ready to be combined with each weather."""

    def __init__(
        self,
        models: Sequence[Any],
        settings: Sequence[Mapping[str, str]],
        engine: Engine,
        options: RunOptions,
        scratch: Path,
    ) -> None:
        """`settings` are the choices of values for the varied fields."""
        originals = [open_model(model, engine) for model in models]
        self._names = [each.model.label for each in originals]
        paths = [os.fspath(model) if isinstance(model, str | os.PathLike) else "" for model in models]
        self._labels = list(map(Labels(zip(self._names, paths, strict=True)).of, self._names, paths))
        self._shared = [__version__, engine.version, *options.identity()]
        maker = _Variants(engine, options, scratch)
        self._variants = [maker.of(original, settings) for original in originals]

    def __len__(self) -> int:
        """Count the cases on one weather."""
        return sum(map(len, self._variants))

    def on(self, weather: WeatherProvider, label: str) -> dict[str, Entry]:
        """Return the cases on one weather by their names. `label` names its source in the table."""
        source = weather.source
        pipeline = pipeline_of(weather)
        donor = pipeline.synthesis.donor and pipeline.synthesis.donor.digest
        digest = _digest([_digest_of_source(source), weather.step, weather.seed, pipeline.synthesis.fluctuation, donor])
        about = {"station": source.site.name, "year": _year(source), "source": label}
        about_draw = {"step": weather.step, "seed": weather.seed}
        entries = {}
        for place, variants in enumerate(self._variants):
            for variant in variants:
                inputs = [self._shared, self._names[place], variant.digest, sorted(variant.values.items()), digest]
                name = _digest(inputs)[:_NAME_DIGITS]
                columns = {"case": name, "model": self._labels[place], **about, **about_draw, **variant.values}
                entries[name] = Entry(variant.case, place, columns | {"weather": pipeline.mark.words}, weather.notes)
        return entries


def _year(source: Weather) -> str:
    if source.origin.nature == "synthetic":
        return Message("sweep.normal_year")
    if source.origin.typical:
        return Message("sweep.typical_year")
    return "-".join(dict.fromkeys(str(date_of(source, day).year) for day in (0, source.days - 1)))


def _digest_of_source(source: Weather) -> str:
    """Hash the completed source, which has what second sources gave, and its header, which has its .stat file."""
    origin = dataclasses.replace(source.origin, name="", credit="", notes=(), files=())
    digest = hashlib.sha256(repr((source.site, source.first_day, origin)).encode())
    for frame in (source.table.round(6).fillna(-1e9), source.remarks):
        digest.update(frame.to_numpy().tobytes())
    return digest.hexdigest()


def _digest(inputs: object) -> str:
    return hashlib.sha256(json.dumps(inputs, default=str).encode()).hexdigest()
