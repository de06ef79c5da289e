from dataclasses import replace

import pytest

from eaplugin.description import describe
from eaplugin.minutes.synthesis import Synthesis


@pytest.mark.parametrize(
    ("nature", "source_step", "filled", "synthesized", "expected"),
    [
        ("observed", 60, 0, 0, "a: hourly values observed. Values between them are synthesized (seed 3)."),
        ("observed", 1, 0.1, 0, "a: 1-minute values observed; 10.00% filled. The step adds no synthesized values."),
        ("observed", 5, 0, 0.2, "a: 5-minute values observed; 20.00% synthesized. The step adds no"),
        (
            "given",
            10,
            0.1,
            0.2,
            "a: 10-minute values as in the file (counted as observed); 10.00% filled; 20.00% synth",
        ),
        ("observed", 60, 0.01, 0.98, "a: most values are not observed; 1.00% filled; 98.00% synthesized. Values"),
        ("given", 60, 0, 0, "a: hourly values as in the file (counted as observed). Values between"),
        ("synthetic", 60, 0, 1, "SYNTHETIC weather (not observed). a: every value is synthesized (seed 3)."),
    ],
)
def test_the_description_says_how_the_values_came_to_be(tokyo, nature, source_step, filled, synthesized, expected):
    source = replace(tokyo.source, step=source_step, origin=replace(tokyo.source.origin, name="a", nature=nature))
    assert describe(source, {"filled": filled, "synthesized": synthesized}, 5, Synthesis(3)).startswith(expected)
