"""Normal years: synthetic hourly weather that has a place's monthly normals."""
