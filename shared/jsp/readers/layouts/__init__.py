"""From tables to the parts of a problem: one module for each kind of sheet."""
