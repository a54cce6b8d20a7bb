"""The hicats command."""
