"""A rough-cut capacity plan, which tells dispatching whose turn it is and which orders will have to wait."""
