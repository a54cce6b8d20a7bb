"""The names that one of a shop's tables gives, and that the others use."""

from collections.abc import Iterator
from itertools import count

from jsp.model.limits import MAX_FAULTS
from jsp.model.problem import ANY
from jsp.model.wording import did_you_mean
from jsp.readers.layouts.names import Names
from jsp.readers.shop_tables.cells import CellFault, Record
from jsp.writers.shop_tables.layout import SHEETS

Records = dict[str, list[Record]]

_UNKNOWN = {
    "calendar": "is no calendar under Shifts",
    "machine": "is not listed under Machines",
    "resource": "is not listed under People",
    "skill": "is nobody's name or skill under People",
}


def resolve_names(records: Records) -> Iterator[CellFault]:
    """Give each name its known spelling, and find those that are unknown."""
    people = [each["id"] for each in records["People"] if "id" in each]
    known = {
        "calendar": Names(each["calendar"] for each in records["Shifts"] if "calendar" in each),
        "machine": Names(each["id"] for each in records["Machines"] if "id" in each),
        "resource": Names(people),
        "skill": Names([*people, *(skill for each in records["People"] for skill in each.get("skills", ()))]),
    }
    misses = count()
    for table, listed in records.items():
        for field in SHEETS[table].fields:
            for record in listed:
                name = record.get(field.key)
                if not field.refers_to or name is None or (table, name) == ("Changeovers", ANY):
                    continue
                if found := known[field.refers_to].find(name):
                    record[field.key] = found
                else:
                    record.readable = False
                    hint = did_you_mean(name, known[field.refers_to]) if next(misses) < MAX_FAULTS else ""
                    yield record.fault(field.key, f"“{name}” {_UNKNOWN[field.refers_to]}{hint}")


def repeat_faults(records: Records) -> Iterator[CellFault]:
    """Rows that are about the same thing as an earlier one."""
    for table, listed in records.items():
        sheet, first_rows = SHEETS[table], dict[tuple[str, ...], int]()
        keys = [field.key for field in sheet.fields[sheet.subject]]
        for record in (each for each in listed if sheet.unique and each.readable):
            first = first_rows.setdefault(tuple(record.get(key, ANY) for key in keys), record.row)
            if first != record.row:
                yield record.fault(keys[0], f"row {first + 1} has this already")
