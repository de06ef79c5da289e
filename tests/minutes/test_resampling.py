import numpy as np

from eaplugin.minutes.resampling import at_stamps, interval_means, minutes_after_stamp, resample

VALUES = np.array([0.1, 0.2, 0.6, 1, 2, 6])


def test_states_are_sampled_and_fluxes_are_averaged_or_added():
    assert resample(VALUES, "state", 3).tolist() == at_stamps(VALUES, 3).tolist() == [0.6, 6]
    assert resample(VALUES, "mean", 3).tolist() == [0.3, 3]
    assert resample(VALUES, "sum", 2).tolist() == [0.3, 1.6, 8]
    assert interval_means(VALUES, 2)[1:].tolist() == [0.8, 4]


def test_only_means_and_sums_are_rounded():
    thirds = np.full(2, 1 / 3)
    assert resample(thirds, "mean", 2).tolist() == [0.333333333]
    assert resample(thirds, "mean", 1).tolist() == [1 / 3, 1 / 3]


def test_a_centred_window_has_its_spare_minute_before_the_stamp():
    assert [minutes_after_stamp(step) for step in (1, 2, 5, 10, 15, 60)] == [0, 0, 2, 4, 7, 29]
