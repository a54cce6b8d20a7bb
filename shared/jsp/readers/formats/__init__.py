"""From bytes to text, JSON, benchmark instances or grids of cells."""
