"""Iterated greedy for weighted lateness: take a few jobs out, and put each back at its best places."""
