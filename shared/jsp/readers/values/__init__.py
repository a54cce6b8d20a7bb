"""From cells to numbers, lengths of time and dates, asking where a cell can be read in two ways."""
