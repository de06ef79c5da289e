"""The search for observed hours that are similar to the hours of a source."""

import numpy as np
from numpy.typing import NDArray

from eaplugin.minutes.day_block import DayBlock, RandomStream
from eaplugin.weather import Array, Mask

_CANDIDATES = 4  # the seed chooses among this many of the most similar hours
_FARTHEST = 0.25  # the Euclidean distance between features beyond which two hours are not similar
_BELOW_ONE = 0.999  # keeps a random share from reaching 1, which would choose a candidate that does not exist


class SimilarHours:
    """The usable hours of a record, found by their features: one row of scaled numbers for each hour."""

    def __init__(self, features: Array, usable: Mask) -> None:
        self._hours = np.flatnonzero(usable & np.isfinite(features).all(axis=1))
        self._features = features[self._hours]
        self.is_empty = len(self._hours) == 0

    def choose(self, features: Array, random_shares: Array) -> tuple[Mask, NDArray[np.intp]]:
        """Say which rows of `features` have a similar hour in the record, and return the chosen hour for each of those.

        A random share near 0 chooses the nearest candidate, and one near 1 the farthest.
        """
        from scipy.spatial import KDTree  # slow to import, and needed only with a donor

        if self.is_empty:
            return np.zeros(len(features), dtype=bool), self._hours
        distances, candidates = KDTree(self._features).query(features, _CANDIDATES, distance_upper_bound=_FARTHEST)
        candidate_count = np.isfinite(np.asarray(distances)).sum(axis=1)
        found = candidate_count > 0
        choice = (random_shares * candidate_count)[found].astype(np.intp)
        return found, self._hours[np.asarray(candidates)[found, choice]]


def hourly_random_shares(block: DayBlock) -> Array:
    """Return a uniform random number from 0 to just below 1 for each hour of a block."""
    from scipy.special import ndtr  # slow to import

    no_filter = np.ones((1, 1))
    (noise,) = block.filtered_noise(RandomStream.DONOR, no_filter)
    return np.asarray(_BELOW_ONE * ndtr(noise[::60]))
