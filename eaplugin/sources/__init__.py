"""Where weather comes from: stations, their normal years, and users' files."""
