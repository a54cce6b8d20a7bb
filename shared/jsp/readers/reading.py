"""Tell what each file is, and hand it to its reader."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from jsp.model.bulk import collector_paused
from jsp.model.errors import InputError
from jsp.model.limits import MAX_OPERATIONS
from jsp.model.problem import Problem, Shop
from jsp.readers.account import Account, Counts, FileAccount
from jsp.readers.formats.delimited import read_delimited
from jsp.readers.formats.encodings import decode
from jsp.readers.formats.grid import Grid
from jsp.readers.formats.json_text import is_json, parse_json
from jsp.readers.formats.markup import is_markup, read_markup
from jsp.readers.formats.research import is_research, read_research
from jsp.readers.formats.workbooks import is_workbook, read_workbook
from jsp.readers.layouts.shop import read_shop
from jsp.readers.limits import MAX_CELLS, MAX_UPLOAD_BYTES, require_within
from jsp.readers.mapping import Mapping, parse_mapping
from jsp.readers.shop_tables.workbook import refuse_saved_shop
from jsp.validation.parsing import parse_problem

Upload = tuple[str, bytes]


@dataclass(frozen=True)
class Reading:
    """A problem, unless something stands in the way, and the account of how its files were read.

    If a shop filled the problem in, `unfilled` is what the files alone say.
    """

    problem: Problem | None
    account: Account
    unfilled: Problem | None = None

    def require(self) -> Problem:
        """The problem, or an `InputError` with every fault and open question."""
        if self.problem is None:
            raise InputError(*self.account.faults)
        return self.problem


def read(*paths: str | PathLike[str], mapping: Mapping | dict[str, Any] | None = None) -> Problem:
    """Read a shop from spreadsheets, a problem JSON or a benchmark file.

    Parameters
    ----------
    paths
        One file, or several tables that together describe the shop.
    mapping
        Corrections to how they are read, and answers to what they leave open.

    Raises
    ------
    InputError
        Naming the file, row and cause of every fault, and the option that settles each doubt.
    """
    return read_uploads(load_files(paths), mapping).require()


def load_files(paths: Iterable[str | PathLike[str]], limit: int = MAX_UPLOAD_BYTES) -> list[Upload]:
    """The name and bytes of each file, reading no further than the limit."""
    uploads = []
    for path in map(Path, paths):
        try:
            with path.open("rb") as file:
                data = file.read(limit + 1)
        except OSError as error:
            raise InputError(f"{path} can't be read: {error.strerror}.") from None
        require_within(len(data), limit, "bytes", path.name)
        uploads.append((path.name.encode(errors="replace").decode(), data))
    return uploads


def read_uploads(
    uploads: Sequence[Upload], mapping: Mapping | dict[str, Any] | None = None, shop: Shop | None = None
) -> Reading:
    """Read a shop from files in memory, and account for how.

    Faults in the files are not raised but listed in the account, beside all that could be understood.

    Parameters
    ----------
    uploads
        The name and bytes of each file. Pasted cells are a file too.
    mapping
        As for `read`.
    shop
        Fills in what the files leave unsaid.
    """
    mapping = parse_mapping(mapping)
    reading = _read(uploads, mapping, shop)
    if shop is None or shop.time_unit is None or not _lacks_unit(reading):
        return reading
    # A shop that knows its export expects the unit from there, unless only its own start calls for one.
    if shop.mapping and _lacks_unit(_read(uploads, mapping, None)):
        return reading
    reading = _read(uploads, mapping.model_copy(update={"time_unit": shop.time_unit}), shop)
    reading.account.remember = mapping.lasting()
    _assume_unit(shop, reading.account)
    return reading


def _lacks_unit(reading: Reading) -> bool:
    return any(question.option == "time_unit" for question in reading.account.questions)


def _assume_unit(shop: Shop, account: Account) -> None:
    account.assume(f"Times that state no unit are in {shop.time_unit}s, as the shop's are.", "time_unit")


def _read(uploads: Sequence[Upload], mapping: Mapping, shop: Shop | None) -> Reading:
    account = Account(remember=mapping.lasting(), skip_unusable_rows=mapping.skip_unusable_rows)
    try:
        with collector_paused():
            document = _document(uploads, mapping, account, shop)
            if account.faults:
                return Reading(None, account)
            problem = _problem(document, ", ".join(name for name, _ in uploads), shop)
    except InputError as error:
        account.errors += error.faults
        return Reading(None, account)
    if shop and shop.time_unit and not document.get("time_unit"):
        _assume_unit(shop, account)
    account.ready = True
    account.time_unit, account.start, account.timezone = problem.time_unit, problem.start, problem.timezone
    account.counts = Counts(
        jobs=len(problem.jobs),
        operations=sum(len(job.operations) for job in problem.jobs),
        machines=len(problem.all_machines()),
    )
    unfilled = _listing(Problem.model_validate(document), account) if shop else None
    return Reading(_listing(problem, account), account, unfilled)


def _listing(problem: Problem, account: Account) -> Problem:
    if not account.settles_done:
        return problem
    return problem.listing("remaining" if account.counts_done else "open")


def _document(uploads: Sequence[Upload], mapping: Mapping, account: Account, shop: Shop | None) -> Any:
    if not uploads:
        raise InputError("There is no file to read.")
    require_within(sum(len(data) for _, data in uploads), MAX_UPLOAD_BYTES, "bytes", "The upload")
    grids: list[Grid] = []
    for name, data in uploads:
        if is_workbook(data):
            account.files.append(FileAccount(name=name, format="workbook"))
            grids += read_workbook(name, data, account)
        else:
            text = _text(name, data, mapping, account)
            if is_markup(text):
                grids += read_markup(name, text, mapping.encoding, account)
            elif is_json(text) or is_research(name, text):
                if len(uploads) > 1:
                    raise InputError(
                        f"{name} is a whole problem, and can't be read together with other files."
                    )
                return _whole_problem(name, text, mapping, account)
            else:
                grids.append(read_delimited(name, text))
        require_within(sum(grid.cells for grid in grids), MAX_CELLS, "cells", "The upload")
    refuse_saved_shop(grids)
    return read_shop(grids, mapping, account, shop)


def _text(name: str, data: bytes, mapping: Mapping, account: Account) -> str:
    text, encoding = decode(data, name, mapping.encoding)
    account.files.append(FileAccount(name=name, format="table", encoding=encoding))
    if not text.strip():
        raise InputError(f"{name} is empty.")
    if not mapping.encoding and not encoding.startswith("utf"):
        word = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
        example = f", which gives “{word[0]}”" if word else ""
        account.assume(f"{name} is read in the encoding {encoding}{example}.", "encoding")
    return text


def _whole_problem(name: str, text: str, mapping: Mapping, account: Account) -> Any:
    if is_json(text):
        account.files[0].format = "json"
        document = parse_json(text, name)
    else:
        account.files[0].format = "benchmark"
        document = read_research(name, text, mapping.instance, account)
    if not isinstance(document, dict):
        return document
    # A problem's own unit stands: the mapping's is for times that state none.
    unit = {"time_unit": mapping.time_unit} if mapping.time_unit and not document.get("time_unit") else {}
    return document | unit | mapping.model_dump(include={"start", "timezone"}, exclude_none=True)


def _problem(document: Any, names: str, shop: Shop | None) -> Problem:
    if not isinstance(document, dict):
        raise InputError(f"{names}: a problem is a JSON object with the key “jobs”.")
    jobs = document.get("jobs")
    routes = (
        [job.get("operations") for job in jobs if isinstance(job, dict)] if isinstance(jobs, list) else []
    )
    count = sum(len(route) for route in routes if isinstance(route, list))
    require_within(count, MAX_OPERATIONS, "operations", names)
    try:
        return parse_problem(document, shop)
    except InputError as error:
        raise InputError(*(f"{names}: {fault}" for fault in error.faults)) from None
