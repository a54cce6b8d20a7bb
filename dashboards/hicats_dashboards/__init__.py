"""Plotly figures, page templates and their scripts."""
