"""From a source to minutes: completing it, the smooth curve, the fluctuations, and coarser steps."""
