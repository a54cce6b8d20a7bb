"""The Celery worker: claim a run, solve it, append what happens."""
