import cmath
import math

import numpy as np
import pvlib
import pytest
from helpers import CHICAGO, needs_engine
from numpy.testing import assert_allclose

from eaplugin.physics.ground import ground_temperature

CONVERTERS_DAYS = [15, 46, 74, 95, 135, 166, 196, 227, 258, 288, 319, 349]


@needs_engine
def test_ground_temperatures_equal_those_of_the_energyplus_converter():
    printed = CHICAGO.read_text(encoding="latin-1").splitlines()[3].split(",")[2:]
    table, _ = pvlib.iotools.read_epw(CHICAGO)
    monthly = table.groupby("month").temp_air.mean().to_numpy()
    for start in (0, 16, 32):
        expected = np.array(printed[start + 4 : start + 16], dtype=float)
        assert_allclose(ground_temperature(monthly, float(printed[start])), expected, atol=0.07)


@pytest.mark.parametrize("depth", [0.5, 2, 4])
@pytest.mark.parametrize("coldest_month", [0, 6])
def test_ground_temperature_is_the_heat_equations_wave_averaged_down_to_the_depth(depth, coldest_month):
    """The yearly wave falls off as exp(-(1 + i) z / d). Its mean down to z has a closed form in complex numbers."""
    monthly = np.roll([2.0, 3, 7, 12, 17, 21, 25, 26, 22, 16, 10, 7], coldest_month)  # mean 14, amplitude 12
    exponent = (1 + 1j) * depth / math.sqrt(0.025 * 0.3048**2 * 8760 / math.pi)
    response = (1 - cmath.exp(-exponent)) / exponent
    coldest_phase = 0.017214 * CONVERTERS_DAYS[coldest_month] + 0.341787
    waves = [cmath.exp(1j * (math.tau * day / 365 - coldest_phase)) for day in CONVERTERS_DAYS]
    assert_allclose(ground_temperature(monthly, depth), [14 - 12 * (response * wave).real for wave in waves])
