"""A shop's editor, and its workbook. The editor saves through the API's own routes."""

from datetime import date
from typing import Any, Self

from flask import Blueprint, Response, jsonify, request
from pydantic import BaseModel, model_validator

from hicats_api.context import shops
from hicats_api.contract.validation import json_body, validate
from hicats_api.offload.views import off_loop
from hicats_api.pages.layout import render_page
from hicats_api.routes.downloads import download
from hicats_dashboards.public_holidays import holiday_outlook
from jsp.model.errors import InputError
from jsp.model.limits import MAX_FAULTS
from jsp.model.public_holidays import Region
from jsp.readers import read_uploads
from jsp.readers.shop_tables import merge_tables, parse_tables, tables_in
from jsp.writers.shop import shop_document
from jsp.writers.shop_tables import SHEETS, Tables, shop_tables, shop_workbook

blueprint = Blueprint("shop_editor", __name__)


class Edit(BaseModel):
    """The tables as a planner has them now, and as they were when the editor got them."""

    shop: str | None
    base: Tables
    tables: Tables

    @model_validator(mode="after")
    def _is_laid_out(self) -> Self:
        for tables in self.base, self.tables:
            for name, sheet in SHEETS.items():
                if name not in tables or any(len(row) != len(sheet.fields) for row in tables[name]):
                    raise ValueError(f"the table {name} must have {len(sheet.fields)} columns")
        return self


class HolidayQuery(BaseModel):
    """Whose holidays."""

    region: Region


@blueprint.get("/shops/new")
@blueprint.get("/shops/<shop_id>/edit")
@off_loop
def editor_page(shop_id: str | None = None) -> str:
    """The tables of a shop, or blank ones."""
    shop = shops().shop(shop_id) if shop_id else None
    tables = shop_tables(_stored(shop_id)[0] if shop_id else {"time_unit": "minute"})
    layout = {name: [field._asdict() for field in sheet.fields] for name, sheet in SHEETS.items()}
    return render_page("shop_editor.html", shop=shop, sheets=SHEETS, layout=layout, tables=tables)


@blueprint.get("/shops/<shop_id>/view/tables")
@off_loop
def view_stored_tables(shop_id: str) -> Response:
    """The tables as they are saved, which a further edit starts from."""
    return jsonify(tables=shop_tables(_stored(shop_id)[0]))


@blueprint.post("/view/shop-tables")
@off_loop
def view_tables() -> Response:
    """The edit on top of the shop's newest revision: what to save, or the cells that stand in the way."""
    edit = validate(Edit, json_body())
    stored, revision = _stored(edit.shop) if edit.shop else ({}, None)
    base = shop_tables(stored) if edit.shop else edit.base
    tables, collisions = merge_tables(edit.base, edit.tables, base)
    shown, faults = parse_tables(tables)
    # The reading is kept where it is left out, so a cleared one must be sent as empty.
    shop = stored | shown | {"mapping": shown.get("mapping") or {}}
    return jsonify(
        base=base,
        tables=tables,
        collisions=[collision._asdict() for collision in collisions],
        faults=[fault._asdict() for fault in faults[:MAX_FAULTS]],
        fault_count=len(faults),
        shop={key: value for key, value in shop.items() if value is not None},
        revision=revision,
    )


@blueprint.post("/view/shop-workbook")
@off_loop
def view_workbook() -> Response:
    """The tables in an uploaded workbook. One with orders is read as for a plan, and its shop taken."""
    file = request.files["file"]
    name, data = file.filename or "the upload", file.read()
    tables = tables_in(name, data)
    if tables is None:
        reading = read_uploads([(name, data)])
        if reading.problem is None:
            sheets = f"{name} is not a shop's workbook, whose sheets are {', '.join(SHEETS)}."
            raise InputError(sheets, "Nor can it be read as a plan:", *reading.account.faults)
        tables = {name: rows for name, rows in shop_tables(shop_document(reading.problem)).items() if rows}
    return jsonify(tables=tables)


@blueprint.get("/shops/<shop_id>/workbook")
@off_loop
def get_workbook(shop_id: str) -> Response:
    """The shop as it was last saved."""
    shop, _ = _stored(shop_id)
    return download(shop_workbook(shop), shop["name"], "xlsx")


@blueprint.get("/view/holidays")
@off_loop
def view_holidays() -> Response:
    """The regions of the country of `?region=`, and its next holidays."""
    return jsonify(holiday_outlook(validate(HolidayQuery, request.args).region, date.today()))


def _stored(shop_id: str) -> tuple[dict[str, Any], int]:
    """A shop's JSON, and its revision."""
    state = shops().shop(shop_id)
    return shops().definition(state).model_dump(mode="json", exclude_unset=True), state.revision
