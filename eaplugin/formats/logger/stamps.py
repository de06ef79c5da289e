# RENAMED
from eaplugin.ingest.stamps import parse_stamps

__all__ = ["parse_stamps"]
