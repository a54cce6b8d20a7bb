"""A run is its stream of events: the events, their fold, the Redis store and the queue."""
