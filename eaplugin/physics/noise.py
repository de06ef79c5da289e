"""Random numbers that depend only on their key, on every machine and with every version of NumPy."""

from collections.abc import Sequence

import numpy as np

from eaplugin.physics.polynomials import polynomial
from eaplugin.weather import Array

_RAW_BITS = 64
_KEPT_BITS = 52  # few enough that adding 0.5 is exact in a float

# The coefficients of Wichura's three ratios of polynomials, from the highest power down.
_CENTRE = (
    (2.5090809287301226727e3, 3.3430575583588128105e4, 6.7265770927008700853e4, 4.5921953931549871457e4,
     1.3731693765509461125e4, 1.9715909503065514427e3, 1.3314166789178437745e2, 3.3871328727963666080),
    (5.2264952788528545610e3, 2.8729085735721942674e4, 3.9307895800092710610e4, 2.1213794301586595867e4,
     5.3941960214247511077e3, 6.8718700749205790830e2, 4.2313330701600911252e1, 1.0),
)  # fmt: skip
_TAIL = (
    (7.7454501427834140764e-4, 2.2723844989269184583e-2, 2.4178072517745061177e-1, 1.2704582524523683826,
     3.6478483247632046050, 5.7694972214606914055, 4.6303378461565452959, 1.4234371107496835773),
    (1.0507500716444168432e-9, 5.4759380849953449460e-4, 1.5198666563616457197e-2, 1.4810397642748007459e-1,
     6.8976733498510000455e-1, 1.6763848301838038494, 2.0531916266377588219, 1.0),
)  # fmt: skip
_FAR_TAIL = (
    (2.0103343992922881327e-7, 2.7115555687434875782e-5, 1.2426609473880784386e-3, 2.6532189526576123093e-2,
     2.9656057182850489123e-1, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772),
    (2.0442631033899397856e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.8686913114561329059e-4,
     1.4875361290850614853e-2, 1.3692988092273580531e-1, 5.9983220655588793769e-1, 1.0),
)  # fmt: skip
_CENTRE_WIDTH = 0.425  # of the shares on each side of one half
#: Where the tails begin, in sqrt(-ln(share)).
_TAIL_START = 1.6
_FAR_TAIL_START = 5.0


def uniform_noise(key: Sequence[int], count: int) -> Array:
    """Return independent numbers between 0 and 1.

    NumPy promises to keep a bit generator's raw stream, but not the way its distributions draw from it.
    """
    raw = np.random.PCG64(np.random.SeedSequence(list(key))).random_raw(count)
    whole_numbers = (raw >> np.uint64(_RAW_BITS - _KEPT_BITS)).view(np.int64)  # signed ones convert faster
    return np.asarray((whole_numbers + 0.5) * 2.0**-_KEPT_BITS)  # never 0 or 1, whose normal quantiles are infinite


def normal_quantiles(shares: Array) -> Array:
    """Return the standard normal values below which these shares lie (Wichura 1988, algorithm AS 241).

    They are good to 15 digits. SciPy has the same function, but importing it takes longer than a year's numbers do.
    """
    from_middle = shares - 0.5
    quantiles = from_middle * _ratio(_CENTRE, _CENTRE_WIDTH**2 - from_middle * from_middle)

    tails = np.flatnonzero(np.abs(from_middle) > _CENTRE_WIDTH)
    depth = np.sqrt(-np.log(np.minimum(shares[tails], 1 - shares[tails])))
    size = _ratio(_TAIL, depth - _TAIL_START)
    if (is_far := depth > _FAR_TAIL_START).any():
        size[is_far] = _ratio(_FAR_TAIL, depth[is_far] - _FAR_TAIL_START)
    quantiles[tails] = np.copysign(size, from_middle[tails])
    return quantiles


def _ratio(polynomials: Sequence[Sequence[float]], x: Array) -> Array:
    numerator, denominator = polynomials
    return polynomial(numerator, x) / polynomial(denominator, x)
