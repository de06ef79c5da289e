# RENAMED
from eaplugin.completion.donor_record import prepare_donor as Donor

__all__ = ["Donor"]
