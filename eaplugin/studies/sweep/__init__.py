"""Every combination of models, weathers and field values, on this machine or on a cluster."""
