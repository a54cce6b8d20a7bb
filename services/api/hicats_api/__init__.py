"""The HTTP API: routes parse, append or read, and respond."""
