"""From grids of cells to tables whose columns have roles and whose cells have values."""
