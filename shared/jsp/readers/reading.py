"""From files to a problem, with an account of how they were read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from jsp.model.bulk import collector_paused
from jsp.model.errors import InputError
from jsp.model.limits import MAX_OPERATIONS
from jsp.model.problem import Problem, Shop
from jsp.readers.account import Account, Counts
from jsp.readers.documents import Upload, read_document
from jsp.readers.limits import MAX_UPLOAD_BYTES, require_within
from jsp.readers.mapping import Mapping, parse_mapping
from jsp.validation.parsing import parse_problem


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
            document = read_document(uploads, mapping, account, shop)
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
