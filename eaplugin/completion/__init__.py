"""Completing a source at its own step: checks, gaps, limits, and the elements that it lacks."""
