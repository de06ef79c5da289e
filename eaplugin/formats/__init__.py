"""Readers and writers. Each converts between one file format and `Weather`."""
