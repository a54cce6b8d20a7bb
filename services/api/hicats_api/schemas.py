"""The shapes of requests and answers, apart from the model's own."""

from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from flask import Response
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from jsp.model.errors import InputError
from jsp.model.settings import Settings
from jsp.model.wording import did_you_mean
from jsp.readers import Account
from runlog.state import Run

MOST_NAME_CHARACTERS = 200
LARGEST_ID = 2**53

Model = TypeVar("Model", bound=BaseModel)


class Submission(BaseModel):
    """A request for a run."""

    model_config = ConfigDict(extra="forbid")

    problem: dict[str, Any]
    settings: dict[str, Any] | None = None
    name: str | None = Field(default=None, max_length=MOST_NAME_CHARACTERS)


class UploadFields(Settings):
    """The fields that go with uploaded files."""

    name: str | None = Field(default=None, max_length=MOST_NAME_CHARACTERS)
    mapping: str | None = Field(default=None, description="Corrections to how the files are read, as JSON")


class PageQuery(BaseModel):
    """Which runs to list."""

    offset: int = Field(default=0, ge=0, le=LARGEST_ID)
    limit: int = Field(default=50, ge=1, le=200)


class EventsQuery(BaseModel):
    """Where a stream begins."""

    after: int = Field(
        default=0, ge=0, le=LARGEST_ID, description="An event id. `Last-Event-ID` overrides it"
    )


class ScheduleQuery(BaseModel):
    """The form of a plan."""

    format: Literal["json", "csv", "xlsx", "html"] = "json"
    download: bool = Field(default=False, description="Send JSON as an attachment, like the other formats")


class RunPage(BaseModel):
    """Some runs, newest first."""

    runs: list[Run]
    total: int
    next: str | None


class ReadingReport(BaseModel):
    """How files were understood. They can be solved once `faults` is empty."""

    account: Account
    faults: tuple[str, ...]
    mapping: dict[str, Any] = Field(description="The mapping in force")
    remembered: bool = Field(description="Whether it came from an earlier run with these headings")


class Example(BaseModel):
    """A shop to try."""

    id: str
    name: str
    jobs: int
    machines: int
    operations: int


class ExampleList(BaseModel):
    """The shops to try."""

    examples: list[Example]


class Health(BaseModel):
    """The API and Redis are up."""

    status: Literal["ok"] = "ok"
    workers: int = Field(description="Workers, busy or idle, whose kernels are loaded")


class ErrorDocument(BaseModel):
    """An RFC 9457 problem document."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    faults: tuple[str, ...] = Field(description="Every cause found")


def validate(model: type[Model], fields: Mapping[str, Any], *, strict: bool = False) -> Model:
    """The model with these fields, or an `InputError` with every fault."""
    try:
        return model.model_validate(fields, strict=strict)
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            name = ".".join(map(str, fault["loc"]))
            if fault["type"] == "extra_forbidden":
                faults.append(f'Unknown key "{name}"{did_you_mean(name, model.model_fields)}.')
            else:
                faults.append(f"{name}: {fault['msg']}.")
        raise InputError(*faults) from None


def respond(document: BaseModel, status: int = 200) -> Response:
    """A JSON answer."""
    return Response(document.model_dump_json(), status, content_type="application/json")
