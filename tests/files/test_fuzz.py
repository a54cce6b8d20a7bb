"""Damaged and nonsensical input gives a problem or faults, and never another exception."""

import io
import os
import random
import zipfile
from contextlib import suppress
from datetime import date, datetime, time, timedelta

import pytest
from python_calamine import CalamineWorkbook

import jsp
from jsp.readers.plans import read_schedule
from jsp.readers.roles import COLUMN_ROLES, SHEET_ROLES
from jsp.writers import template_workbook
from tests.files.samples import CASES, PLAIN, problem, reading, workbook
from tests.files.test_research import COLLECTION, TAILLARD

SEEDS = range(int(os.environ.get("HICATS_FUZZ_SEEDS", "4")))
TEMPLATE = template_workbook(date(2027, 1, 6))
FILES = [path.read_bytes() for path in sorted(CASES.glob("[a-z]*"))]
FILES += [TEMPLATE, COLLECTION.encode(), TAILLARD.format(1).encode(), b"2 2 1\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n"]
FILES += [problem(TEMPLATE).model_dump_json().encode()]
TEXTS = [
    *(
        "",
        "-",
        "0",
        "-1",
        "1,5",
        "1.000",
        "1e400",
        "9" * 400,
        "²",
        "٣",
        "1:30",
        "25:61",
        "1h",
        "PT",
        "P.D",
        "*",
        "|",
    ),
    *(
        "[]",
        "[",
        "()",
        "/",
        ",",
        '"',
        "\n",
        "#N/A",
        "Total",
        "03/04/2027",
        "13/13/13",
        "01/02/0000",
        "0001-01-01",
    ),
    *(
        "9999-12-31 23:59",
        "2027-01-15 24:00+99",
        "46402",
        "20271399",
        "Mon-",
        "no",
        "min",
        "Saw",
        "1001",
        "high",
    ),
    *("Job", "Machine", "Rate", "Priority", "Due", "Date", "From", "Base quantity", "Unit", "Product", "(h)"),
]
CELLS = [*TEXTS, None, 0, -1, 0.5, 1e300, 1e-300, 10**12, True, time(0), timedelta(-1), date(1900, 1, 1)]
CELLS += [datetime(9999, 12, 31, 23, 59, 59)]


def survives(files, **mapping):
    result = reading(files, **mapping)
    assert (result.problem is None) == bool(result.account.faults)
    assert result.account.model_dump_json()
    return result.account


def damage(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 5, 50])] = rng.choice(
            [rng.randbytes(1), rng.choice(TEXTS).encode()]
        )
    return bytes(data)


def damage_inside(data, rng):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as target:
        chosen = rng.choice(source.namelist())
        for name in source.namelist():
            target.writestr(name, damage(source.read(name), rng) if name == chosen else source.read(name))
    return output.getvalue()


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_bytes(seed):
    rng = random.Random(seed)
    for data in FILES * 12:
        inside = data.startswith(b"PK") and rng.random() < 0.7
        survives(damage_inside(data, rng) if inside else damage(data, rng), instance="tiny1")


@pytest.mark.parametrize("seed", SEEDS)
def test_nonsense_in_cells_and_mappings(seed):
    rng = random.Random(seed)
    for data in [TEMPLATE, TEMPLATE, *(data for data in FILES if data.startswith(b"PK"))] * 6:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
        for _ in range(rng.randint(1, 8)):
            row = rng.choice(rng.choice(list(sheets.values())))
            row[rng.randrange(len(row))] = rng.choice(CELLS)
        spoilt = workbook(sheets)
        sheet = rng.choice(survives(spoilt).sheets)
        survives(
            spoilt, skip_unusable_rows=True, time_unit="hour", times_per="piece", tied_steps="alternatives"
        )
        columns = {
            column.heading: rng.choice(sheet.column_roles or [*COLUMN_ROLES]) for column in sheet.columns[:1]
        }
        survives(spoilt, sheets={sheet.key: {"columns": columns}})
        survives(spoilt, sheets={sheet.key: {"role": rng.choice([*SHEET_ROLES])}}, skip_unusable_rows=True)
        survives(spoilt, sheets={sheet.key: {"header_row": rng.choice([0, 2, 99]), "role": sheet.role}})


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_schedules(seed):
    rng = random.Random(seed)
    shop = problem(PLAIN)
    plans = [
        b"job,step,machine,start,end\nA,1,Saw,0,30\n",
        b'[{"job":"A","step":1,"machine":"Saw","start":0,"end":30}]',
    ]
    for data in plans * 100:
        with suppress(jsp.InputError), pytest.raises(jsp.BrokenRuleError):
            jsp.check(shop, read_schedule("plan", damage(data, rng), shop))
