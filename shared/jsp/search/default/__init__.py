"""The faster parts that the default preset puts in the same loop."""
