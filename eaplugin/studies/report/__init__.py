"""The tables and pages that the studies write."""
