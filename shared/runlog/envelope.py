"""What the events of runs and of shops have in common. They are stored for good.

A new event type or optional field keeps `version`, because readers skip what they don't know.
"""

from datetime import UTC, datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

Number = int | float


class Event(BaseModel):
    """Anything in a stream. A type from a later release is read as this alone."""

    model_config = ConfigDict(frozen=True)

    type: str
    version: Literal[1] = 1
    at: datetime = Field(default_factory=lambda: datetime.now(UTC))


def parse_as(schema: TypeAdapter[Event], text: bytes) -> Event:
    """The event that this JSON stands for."""
    try:
        return schema.validate_json(text)
    except ValidationError as error:
        if error.errors()[0]["type"] != "union_tag_invalid":
            raise
        return Event.model_validate_json(text)
