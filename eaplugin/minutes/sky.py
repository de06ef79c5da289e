"""Minutes of global, direct and diffuse irradiance that keep each interval's energy."""

import numpy as np

from eaplugin.minutes.clouds import Chance, cloud_shapes
from eaplugin.minutes.parameters import cloud_network
from eaplugin.minutes.sky_signs import sky_signs
from eaplugin.minutes.sunlit import Shapes, Sunlit
from eaplugin.minutes.synthesis import Synthesis
from eaplugin.minutes.window import Window
from eaplugin.weather import Array

NAMES = ("ghi", "dni", "dhi")


def irradiance(window: Window, synthesis: Synthesis) -> dict[str, Array]:
    """Return ghi, dni and dhi [W/m2] for each minute."""
    step = window.step
    if step == 1:
        return {name: window.fluxes(name) for name in NAMES}
    sunlit = Sunlit.of(window)
    shapes = sunlit.smooth_shapes() if synthesis.smooth else _cloudy_shapes(window, sunlit)
    if synthesis.donor:
        shapes = synthesis.donor.lend_sky(window, sunlit, shapes)
    beam, diffuse = sunlit.fit(shapes, yielding=step == 60)
    total = beam * sunlit.sine + diffuse
    if step < 60:
        # A sub-hourly source is often run at its own step, and must then come back as it was, closed or not.
        given = window.fluxes("dhi")[sunlit.positions]
        diffuse = sunlit.grid.with_means(shapes.diffuse, given, 1e6 * np.sign(sunlit.sine))
    minutes = np.zeros((3, len(window.sine) // step, step))
    minutes[:, sunlit.positions] = total, beam, diffuse
    return dict(zip(NAMES, minutes.reshape(3, -1), strict=True))


def _cloudy_shapes(window: Window, sunlit: Sunlit) -> Shapes:
    network, signs = cloud_network(), sky_signs(window, sunlit)
    inputs = np.stack([signs[name] for name in network.signs], axis=1)
    return cloud_shapes(sunlit, inputs, Chance.of(window, sunlit), network.layers)
