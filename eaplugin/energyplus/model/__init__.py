"""Reading, upgrading and editing the copy of a model."""
