"""The routes that come before a run: reading files, the template and the examples."""

from functools import cache
from pathlib import Path

from flask import Blueprint, Response, abort, request

from hicats_api.context import shops
from hicats_api.contract.openapi import documented
from hicats_api.contract.schemas import Example, ExampleList, ReadingReport, respond
from hicats_api.contract.shapes import FILE, TEXT
from hicats_api.offload.views import off_loop
from hicats_api.routes import uploads
from hicats_api.routes.downloads import MEDIA_TYPES, download
from jsp.model.problem import Problem
from jsp.readers import read
from jsp.writers import template_workbook

blueprint = Blueprint("files", __name__)


@blueprint.post("/readings")
@documented(ReadingReport, form={"properties": {"mapping": TEXT, "shop": TEXT}})
@off_loop
def read_files() -> Response:
    """Say how files are understood, without solving them."""
    shop = uploads.named_shop(request.form.get("shop"))
    definition = shops().definition(shop) if shop else None
    reading, mapping, remembered = uploads.read_files(definition)
    account, known = reading.account, {machine.id for machine in definition.machines} if definition else set()
    new = [name for name in reading.problem.all_machines() if name not in known] if reading.problem else []
    return respond(
        ReadingReport(
            account=account,
            faults=tuple(account.faults),
            mapping=mapping,
            remembered=remembered,
            new_machines=new,
        )
    )


@blueprint.get("/template")
@documented(media={MEDIA_TYPES["xlsx"]: FILE})
@off_loop
def get_template() -> Response:
    """Get a filled-in workbook that shows every shop rule."""
    return download(template_workbook(), "hicats template", "xlsx")


@blueprint.get("/examples")
@documented(ExampleList)
def list_examples() -> Response:
    """List the example shops."""
    listed = [
        Example(
            id=example_id,
            name=problem.name or example_id.replace("_", " ").capitalize(),
            jobs=len(problem.jobs),
            machines=len(problem.all_machines()),
            operations=sum(len(job.operations) for job in problem.jobs),
        )
        for example_id, problem in _examples().items()
    ]
    return respond(ExampleList(examples=listed))


@blueprint.get("/examples/<example_id>")
@documented(Problem)
def get_example(example_id: str) -> Response:
    """Get an example shop as a problem."""
    if example_id not in _examples():
        abort(404, "There is no such example.")
    return Response(
        _examples()[example_id].model_dump_json(exclude_defaults=True), content_type="application/json"
    )


@cache
def _examples() -> dict[str, Problem]:
    """A wheel has them inside this package, and a checkout at its root."""
    package = Path(__file__).parents[1]
    folder = package / "examples" if (package / "examples").is_dir() else package.parents[2] / "examples"
    return {path.stem: read(path) for path in sorted(folder.iterdir()) if path.suffix in (".json", ".csv")}
