"""What the minutes change: metrics, compare, sweep, inspect, and their pages."""
