"""Turning a JSON or multipart request into what a run needs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import NamedTuple

from flask import abort, request

from hicats_api import uploads
from hicats_api.schemas import MOST_NAME_CHARACTERS, Submission, UploadFields, validate
from jsp.model.errors import InputError
from jsp.model.parsing import parse_problem
from jsp.model.problem import Problem
from jsp.model.settings import Settings
from jsp.readers import load_json


class RunRequest(NamedTuple):
    """A problem that is possible, how to search it, and what to call the run."""

    problem: Problem
    settings: Settings
    name: str


def read_request() -> RunRequest:
    """What this request asks for, or an `InputError` with the faults of its problem and its settings."""
    if request.mimetype == "multipart/form-data":
        return _from_form()
    if not request.is_json:
        abort(415, "Send application/json, or files as multipart/form-data.")
    return _from_json()


def _from_json() -> RunRequest:
    try:
        document = load_json(request.get_data())
    except InputError as error:
        abort(400, str(error))
    if not isinstance(document, dict):
        raise InputError('The request must be an object: {"problem": ..., "settings": ...}.')
    submission = validate(Submission, document)
    faults: list[str] = []
    with _collecting(faults):
        settings = validate(Settings, submission.settings or {}, strict=True)
    with _collecting(faults):
        problem = parse_problem(submission.problem)
    if faults:
        raise InputError(*faults)
    return RunRequest(problem, settings, _name(submission.name, problem.name))


def _from_form() -> RunRequest:
    faults: list[str] = []
    with _collecting(faults):
        fields = validate(UploadFields, {name: value for name, value in request.form.items() if value})
    with _collecting(faults):
        upload = uploads.read_files()
        problem = upload.reading.require()
    if faults:
        raise InputError(*faults)
    uploads.remember(upload)
    settings = Settings(**fields.model_dump(include=set(Settings.model_fields)))
    file_name = PurePath(request.files["file"].filename or "").stem
    return RunRequest(problem, settings, _name(fields.name, problem.name, file_name))


@contextmanager
def _collecting(faults: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults += error.faults


def _name(*candidates: str | None) -> str:
    return next(
        (name.strip()[:MOST_NAME_CHARACTERS] for name in candidates if name and name.strip()), "Untitled"
    )
