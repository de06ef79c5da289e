"""Wet-bulb temperature and enthalpy against ASHRAE's worked example."""

import numpy as np
import pytest

from eaplugin.physics.wet_bulb import enthalpy, wet_bulb


def test_moist_air_is_that_of_ashraes_example():
    """Fundamentals, chapter 1, example 1: 40 C with a wet bulb of 20 C has 6.5 g/kg and 56.7 kJ/kg."""
    temp_air, ratio = np.array([40.0]), np.array([6.5])
    assert wet_bulb(temp_air, ratio, np.array([101325.0])) == pytest.approx(20, abs=0.1)
    assert enthalpy(temp_air, ratio) == pytest.approx(56.7, abs=0.3)
