"""Shops: what stays from day to day, the plans that were published, and what the floor reports."""
