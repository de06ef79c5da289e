"""Tables from loggers and building management systems, as CSV files or DataFrames: a time, and columns with names."""
