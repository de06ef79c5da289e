"""Calculate eaplugin/physics/spectrum.json: PAR, UV-A, UV-B and all sunlight under clear and cloudy skies.

    pip install nanodisort musica h5py
    python calibration/spectrum_table.py

It needs no observations, and nothing is fitted. DISORT (Stamnes et al. 1988; 8 streams, with a spherical beam) solves
the scattering in a layered atmosphere at each wavelength. Its inputs are published:

- the sun's spectrum of ASTM G173, and the absorption by water vapour and mixed gases of SPECTRL2, both from pvlib;
- ozone's cross sections (Malicet et al. 1995, Brion et al. 1998) and its profile in the US Standard Atmosphere 1976,
  both from NCAR's TUV-x in the package musica;
- Rayleigh scattering by Hansen and Travis (1974), and the optics of water clouds by Slingo (1989).
"""

import itertools
import json
from importlib.util import find_spec
from pathlib import Path

import h5py
import nanodisort
import numpy as np
from pvlib.spectrum import get_reference_spectra
from pvlib.spectrum.spectrl2 import _SPECTRL2_COEFFS as SPECTRL2
from scipy import constants

from eaplugin.physics.sun import air_mass
from eaplugin.weather import EARTH_RADIUS_KM

TABLE = Path(__file__).parents[1] / "eaplugin" / "physics" / "spectrum.json"
TUV_DATA = Path(find_spec("musica").origin).parent / "configs" / "tuvx" / "data"

# The axes of the table.
ELEVATIONS = (1, 3, 5, 8, 12, 17, 23, 30, 40, 55, 70, 90)  # degrees
OZONE = (0.23, 0.33, 0.45)  # atm-cm
WATER = (0.2, 0.6, 1.5, 3.5, 8.0)  # cm
CLOUD_DEPTHS = (0, 2, 5, 10, 20, 40, 100)  # optical depth
USUAL_OZONE = 1  # the index in OZONE at which all sunlight is summed
USUAL_WATER = 2  # the index in WATER at which the bands are summed

#: The edges [nm] of the intervals in which scattering is solved. Ozone's absorption changes fast below 330 nm.
EDGES = np.concatenate(
    [
        np.arange(290, 330, 1.0),
        np.arange(330, 400, 10),
        np.arange(400, 700, 30),
        [700, 800, 950, 1190, 1400, 2380, 4000],
    ]
)
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2
LEVELS = np.array([60, 45, 38, 32, 27, 23, 19, 15, 10, 6, 3, 1.5, 0.0])  # km
CLOUD_LAYER = -2  # from 1.5 to 3 km
STREAMS = 8
AIR_SCALE_HEIGHT = 7.6  # km
MOLECULES_IN_ATM_CM = 2.687e19  # for each cm2

# An ordinary aerosol, with the wavelength exponent and the asymmetry of SPECTRL2's rural one.
AEROSOL_DEPTH = 0.15  # at 500 nm
ANGSTROM_EXPONENT = 1.14
AEROSOL_ALBEDO = 0.92
AEROSOL_ASYMMETRY = 0.65
AEROSOL_SCALE_HEIGHT = 1.5  # km

DROPLET_RADIUS = 10  # micrometres
#: Slingo's bands: the longest wavelength [nm], c and d of the co-albedo c + d r, and e and f of the asymmetry e + f r.
SLINGO = (
    (700, -5.62e-8, 1.63e-7, 0.829, 2.482e-3),
    (1190, -6.94e-6, 2.35e-5, 0.794, 4.226e-3),
    (2380, 4.64e-4, 1.24e-3, 0.754, 6.560e-3),
    (4000, 2.01e-1, 7.56e-3, 0.826, 4.353e-3),
)
#: The albedo of a region up to each wavelength [nm]: without snow, and with snow between its towns and woods.
GROUNDS = ({400: 0.04, 700: 0.1, 4000: 0.25}, {700: 0.5, 1400: 0.4, 4000: 0.1})

WATER_ABOVE_CLOUD = 0.3  # the share of the column
MIXED_GASES_ABOVE_CLOUD = 0.7
DIFFUSE_AIR_MASS = 1.66


def ozone_absorption() -> np.ndarray:
    """Return the optical depth of 1 atm-cm in each interval. The ultraviolet is at the stratosphere's 228 K."""
    with h5py.File(TUV_DATA / "cross_sections/O3_1.nc") as warm, h5py.File(TUV_DATA / "cross_sections/O3_2.nc") as cold:
        wavelengths = warm["wavelength"][:]
        sections = warm["cross_section_parameters"][0]
        at_228_k = cold["cross_section_parameters"][list(cold["temperature"]).index(228)]
    sections[: len(at_228_k)] = at_228_k  # both start at 195 nm, in the same steps
    sums, _ = np.histogram(wavelengths, EDGES, weights=sections)
    counts, _ = np.histogram(wavelengths, EDGES)
    return MOLECULES_IN_ATM_CM * sums / np.maximum(counts, 1)


def ozone_shares() -> np.ndarray:
    """Return the share of the ozone column in each layer."""
    heights, densities = np.loadtxt(TUV_DATA / "profiles/atmosphere/ussa.ozone", unpack=True)
    fine = np.arange(0.05, LEVELS[0], 0.1)
    amounts, _ = np.histogram(fine, LEVELS[::-1], weights=np.interp(fine, heights, densities))
    return amounts[::-1] / amounts.sum()


def exponential_shares(scale_height: float) -> np.ndarray:
    """Return the share in each layer of something that thins out with height."""
    return np.diff(np.exp(-LEVELS / scale_height))


def solver_for(wavelength: float, absorption: np.ndarray, cloud_depth: float) -> nanodisort.DisortState:
    """Return DISORT with the layers at a wavelength [nm]. `absorption` is ozone's optical depth in each."""
    microns = wavelength / 1000
    rayleigh = 0.008569 * microns**-4 * (1 + 0.0113 * microns**-2 + 0.00013 * microns**-4)
    air = rayleigh * exponential_shares(AIR_SCALE_HEIGHT)
    aerosol = AEROSOL_DEPTH * (microns / 0.5) ** -ANGSTROM_EXPONENT * exponential_shares(AEROSOL_SCALE_HEIGHT)
    cloud = np.zeros(len(air))
    cloud[CLOUD_LAYER] = cloud_depth
    _, c, d, e, f = next(band for band in SLINGO if wavelength < band[0])

    by_aerosol = AEROSOL_ALBEDO * aerosol
    by_cloud = (1 - c - d * DROPLET_RADIUS) * cloud
    scattering = air + by_aerosol + by_cloud
    extinction = air + aerosol + cloud + absorption
    orders = np.arange(STREAMS + 1)[:, None]
    rayleigh_moments = np.select([orders == 0, orders == 2], [1, 0.1])
    moments = rayleigh_moments * air + AEROSOL_ASYMMETRY**orders * by_aerosol
    moments += (e + f * DROPLET_RADIUS) ** orders * by_cloud

    solver = nanodisort.DisortState()
    solver.nstr = solver.nmom = STREAMS
    solver.nlyr = len(air)
    solver.lamber = solver.onlyfl = solver.quiet = solver.spher = True
    solver.allocate()
    solver.radius = EARTH_RADIUS_KM
    solver.zd = LEVELS
    solver.dtauc = extinction
    solver.ssalb = np.minimum(scattering / extinction, 1 - 1e-7)
    solver.pmom = np.asfortranarray(np.minimum(moments / scattering, 1))
    solver.fbeam = 1.0
    return solver


def transmittances() -> np.ndarray:
    """Return horizontal over extraterrestrial normal irradiance by ground, ozone, elevation, light and interval.

    The lights are the clear sky's beam, its diffuse light, and global light under each of `CLOUD_DEPTHS`.
    """
    shares = ozone_shares()
    absorption = ozone_absorption()
    result = np.zeros((len(GROUNDS), len(OZONE), len(ELEVATIONS), 2 + len(CLOUD_DEPTHS), len(MIDDLES)))
    for (o, ozone), (c, depth), (w, wavelength) in itertools.product(*map(enumerate, (OZONE, CLOUD_DEPTHS, MIDDLES))):
        solver = solver_for(wavelength, ozone * absorption[w] * shares, depth)
        for (g, ground), (e, elevation) in itertools.product(enumerate(GROUNDS), enumerate(ELEVATIONS)):
            solver.albedo = next(albedo for longest, albedo in ground.items() if wavelength < longest)
            solver.umu0 = np.sin(np.radians(elevation))
            solver.solve()
            beam, diffuse = solver.rfldir[-1], solver.rfldn[-1]
            result[g, o, e, 2 + c, w] = beam + diffuse
            if depth == 0:
                result[g, o, e, :2, w] = beam, diffuse
    return result


def gas_transmittances(wavelengths: np.ndarray) -> np.ndarray:
    """Return what water vapour and the mixed gases let pass, by water, elevation, light and wavelength.

    These are Bird and Riordan's equations 2-8 and 2-11. Below a cloud, the light's path is that of diffuse light.
    """
    slant = air_mass(np.array(ELEVATIONS, dtype=float))[:, None, None]
    scattered = 1 - np.exp(-np.array([0, 0, *CLOUD_DEPTHS]) / 2)[:, None]

    def path(share_above: float) -> np.ndarray:
        return slant + scattered * (1 - share_above) * (DIFFUSE_AIR_MASS - slant)

    water = SPECTRL2["water_vapor_absorption"] * np.array(WATER)[:, None, None, None] * path(WATER_ABOVE_CLOUD)
    mixed = SPECTRL2["mixed_absorption"] * path(MIXED_GASES_ABOVE_CLOUD)
    passed = np.exp(-0.2385 * water / (1 + 20.07 * water) ** 0.45 - 1.41 * mixed / (1 + 118.93 * mixed) ** 0.45)
    return np.apply_along_axis(lambda row: np.interp(wavelengths, SPECTRL2["wavelength"], row), -1, passed)


def band_weights(wavelengths: np.ndarray) -> dict[str, np.ndarray]:
    """Return what 1 W at each wavelength [nm] adds to each band. PAR counts micromoles of photons.

    Erythemal UV (ISO 17166) is not exported. It is what most UV-B meters measure, and so serves as a check.
    """

    def between(shortest: float, longest: float) -> np.ndarray:
        return (wavelengths > shortest) & (wavelengths < longest)

    micromoles = 1e6 * wavelengths * constants.nano / (constants.h * constants.c * constants.Avogadro)
    erythema = 10 ** np.where(wavelengths < 328, 0.094 * (298 - wavelengths), 0.015 * (140 - wavelengths))
    return {
        "par": between(400, 700) * micromoles,
        "uva": between(315, 400),
        "uvb": between(280, 315),
        "erythemal": between(280, 400) * np.minimum(erythema, 1),
    }


def table() -> dict[str, object]:
    """Return the axes, and the logarithm of each band's amount for 1 W/m2 of extraterrestrial normal irradiance.

    A band is listed by ground, ozone, elevation and light. All sunlight has water in the place of ozone.
    """
    wavelengths = np.arange(EDGES[0] + 0.25, EDGES[-1], 0.5)
    sun = get_reference_spectra(wavelengths)["extraterrestrial"].to_numpy() * 0.5 / 1366.1  # G173's solar constant
    scattered = transmittances()[..., np.searchsorted(EDGES, wavelengths) - 1]
    gases = gas_transmittances(wavelengths)

    amounts = {"all": (scattered[:, USUAL_OZONE, None] * gases) @ sun}
    for band, weights in band_weights(wavelengths).items():
        amounts[band] = (scattered * gases[USUAL_WATER]) @ (weights * sun)
    axes = {"ozone": OZONE, "water": WATER, "elevation": ELEVATIONS, "cloud_depth": CLOUD_DEPTHS}
    return axes | {name: np.log(values).round(3).tolist() for name, values in amounts.items()}


if __name__ == "__main__":
    lines = [f'"{name}": {json.dumps(values, separators=(",", ":"))}' for name, values in table().items()]
    TABLE.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
