# RENAMED
from eaplugin.minutes.resampling import interval_means as means
from eaplugin.minutes.resampling import resample
from eaplugin.minutes.scaling import scale_rows_exactly as exactly
from eaplugin.minutes.smooth_curve import fourier_curve as harmonic

__all__ = ["exactly", "harmonic", "means", "resample"]
