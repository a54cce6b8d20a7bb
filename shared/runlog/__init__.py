"""A run as a stream of events: their types, their fold, the Redis store and the queue."""
