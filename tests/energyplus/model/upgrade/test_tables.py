"""Each step's table against the schemas on both sides of it."""

import pytest
from schema_differences import start_of, unaccounted

from eaplugin.energyplus.model.schema import Version, field_definitions, known_versions, layout_of
from eaplugin.energyplus.model.upgrade import VERSIONS
from eaplugin.energyplus.model.upgrade.step import Step, matches
from eaplugin.energyplus.model.upgrade.steps import STEPS_DOWN, STEPS_UP
from eaplugin.energyplus.model.upgrade.values import is_allowed

every_step = pytest.mark.parametrize(
    "step", [*STEPS_UP, *STEPS_DOWN], ids=lambda step: f"{start_of(step)}-to-{step.version}"
)


def test_the_steps_leave_out_no_version():
    assert list(VERSIONS) == [version for version in known_versions() if version <= VERSIONS[-1]]


@every_step
def test_every_difference_that_could_lose_or_alter_a_value_is_accounted_for(step):
    assert unaccounted(step) == []


@every_step
def test_every_row_names_a_kind_and_a_field_that_exist(step):
    """A misspelt row would do nothing, and nothing else would show it."""
    start = start_of(step)
    tables = [step.renamed_keys, step.filled_blanks, step.dropped_fields, step.unused_fields, step.new_lists]
    tables += [step.renamed_fields, dict.fromkeys([*step.dropped_kinds, *step.renamed_kinds], ())]
    for table in tables:
        for kind, rows in table.items():
            old = layout_of(start, kind)
            assert old is not None and old.kind == kind
            fields = [*old.fields, *old.group_fields]
            fields += field_definitions(step.version, step.renamed_kinds.get(kind, kind))
            assert [row for row in rows if not any(matches(row, field) for field in fields)] == [], kind
    for kind in step.renamed_kinds.values():
        assert layout_of(step.version, kind).kind == kind


@every_step
def test_every_value_that_a_table_fills_in_is_allowed(step):
    for kind, values in step.filled_blanks.items():
        definitions = field_definitions(step.version, step.renamed_kinds.get(kind, kind))
        for field, value in values.items():
            assert is_allowed(str(value), definitions[step.renamed_fields.get(kind, {}).get(field, field)])


@pytest.mark.parametrize(
    ("start", "end", "kind", "field", "what"),
    [
        ((23, 1), (23, 2), "DistrictHeating", "*", "the kind is gone"),
        ((23, 2), (24, 1), "Lights", "watts_per_zone_floor_area", "gone"),
        ((23, 2), (24, 1), "People", "mean_radiant_temperature_calculation_type", "lost keys ['ZoneAveraged']"),
        ((9, 2), (9, 3), "Building", "minimum_number_of_warmup_days", "default"),
    ],
)
def test_an_empty_table_is_found_out(start, end, kind, field, what):
    found = unaccounted(Step(Version(*end)), Version(*start))
    assert any((each.kind, each.field) == (kind, field) and each.what.startswith(what) for each in found)
