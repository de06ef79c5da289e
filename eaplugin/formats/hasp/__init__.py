"""HASP: seven cards a day, each with one element's 24 hours."""
