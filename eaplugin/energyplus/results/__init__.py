"""What a run leaves behind: its folder, its time series and its log."""
