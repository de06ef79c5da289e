"""Finding the engine, editing a copy of a model, injecting weather, and running."""
