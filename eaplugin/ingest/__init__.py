"""From the table that a reader finds to `Weather`: text, clock, grid, units, and checks against the sun."""
