"""The parts of HICATS as published, behind `--preset paper`."""
