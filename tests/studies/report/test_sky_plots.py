import numpy as np
import pytest
from direct_formats import weather_of

from eaplugin.physics import sky_patches
from eaplugin.studies.report.sky_plots import sky_sections


def plots_of(source):
    (section,) = sky_sections(source)
    return {plot.caption.values["sky"].code: plot for plot in section.blocks[1].plots}


def test_the_clear_sky_is_brightest_at_the_sun_and_each_sky_adds_up_to_its_caption(tokyo):
    plots = plots_of(tokyo.source)
    assert list(plots) == ["sky.clear", "sky.partly_cloudy", "sky.overcast"]
    for plot in plots.values():
        luminance = plot.figure["data"][0]["marker"]["color"]
        assert sky_patches.ON_HORIZONTAL @ luminance == pytest.approx(1000 * plot.caption.values["diffuse"], rel=1e-3)

    patches, sun = plots["sky.clear"].figure["data"]
    brightest = np.argmax(patches["marker"]["color"])
    assert abs(patches["theta"][brightest] - sun["theta"][0]) <= patches["width"][brightest]
    assert abs(patches["base"][brightest] + 6 - sun["r"][0]) <= 12


def test_only_the_skies_that_a_source_has_are_drawn():
    assert list(plots_of(weather_of("2021-06-01", 1, ghi=100, dni=0, dhi=100, temp_dew=10))) == ["sky.overcast"]
    assert sky_sections(weather_of("2021-06-01", 1, ghi=100)) == []
