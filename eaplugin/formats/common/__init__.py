"""What the readers of the named formats share: lines, columns, dates, the place, and the way to a `Reading`."""
