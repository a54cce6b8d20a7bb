"""A problem as flat arrays of whole ticks, and the timing of work in it."""
