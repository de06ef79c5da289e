"""A module or folder for each file format. registry.py lists them all."""
