# RENAMED
from pathlib import Path

from eaplugin.formats.jma import feed
from eaplugin.ingest.reading import InputFile

is_jma_feed = feed.is_jma_feed
READER = feed.READER


def JmaFeed(path: Path) -> feed.JmaFeed:
    return feed.JmaFeed(InputFile.on_disk(path))
