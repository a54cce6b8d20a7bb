"""What a planner may ask of a run."""

from pydantic import Field

from jsp.model.settings import Settings

MOST_WORKERS = 32


class RunSettings(Settings):
    """A search's settings, and how far it may spread."""

    workers: int = Field(default=1, ge=1, le=MOST_WORKERS, description="Use up to this many free workers")
