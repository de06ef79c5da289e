# RENAMED
from eaplugin.minutes.donors import Donor

__all__ = ["Donor"]
