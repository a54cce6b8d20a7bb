"""A shop as tables and as a workbook: what is read back, which cell is blamed, and how edits merge."""

import copy
import io
from datetime import datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

import jsp
from jsp.model.problem import Shop
from jsp.model.shop import Calendar, Machine, Resource, Setup
from jsp.readers import read_uploads
from jsp.readers.shop_tables import merge_tables, parse_tables, tables_in
from jsp.writers import template_workbook
from jsp.writers.shop import shop_document
from jsp.writers.shop_tables import shop_tables, shop_workbook

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
AWKWARD = {
    "name": "=1+1 <b>",
    "timezone": "Europe/Berlin",
    "time_unit": "hour",
    "start": "2027-01-04T06:00",
    "public_holidays": "DE-BY",
    "least_run": 1 / 3,
    "mapping": {"columns": {"Größe": "size"}},
    "calendars": [
        {
            "id": "Shop",
            "shifts": [
                {"days": ["mon", "tue", "sun"], "from": "22:00", "to": "06:00:30", "count": 2},
                {"days": ["sat"], "from": "00:00", "to": "24:00"},
            ],
            "holidays": ["2027-08-02", "2027-08-03", "2027-12-24"],
            "overtime": [["2027-01-09", "2027-01-10T00:00"]],
        },
        {"id": "On call", "shifts": [], "holidays": ["2027-12-24"]},
    ],
    "machines": [
        {
            "id": "Saw/Drill, 2 | 3",
            "capacity": 3,
            "calendar": "Shop",
            "efficiency": 1.125,
            "downtime": [[0, 1.5], {"from": "2027-01-05T10:00+02:00", "to": "2027-01-06", "unit": 2}],
            "needs": [
                {"resource": 'cut, "fine"', "first": 0.25},
                {"resource": "Ada + Bo", "during": "changeover"},
                {"resource": "all"},
            ],
        },
        {"id": "0450", "load": 2.125, "initial_family": "007", "efficiency": 1 / 3},
        {"id": "450", "outside": True, "overtime": [["2027-01-09T06:00", "2027-01-09T12:00:30"]]},
        {"id": "-"},
    ],
    "resources": [
        {"id": "Ada + Bo", "skills": ['cut, "fine"', "all"], "downtime": [["2027-02-01", "2027-02-05"]]},
        {"id": "🔧", "capacity": 2, "calendar": "On call"},
    ],
    "setups": [{"machine": "0450", "from": "any", "to": "007", "duration": 0}, {"duration": 1.125}],
}
PLAIN = {
    "name": "Works",
    "calendars": [{"id": "Days", "shifts": [{"days": WEEKDAYS, "from": "08:00", "to": "16:00"}]}],
    "machines": [{"id": "Saw", "calendar": "Days"}, {"id": "Mill", "calendar": "Days"}],
}
MODELS = {"calendars": Calendar, "machines": Machine, "resources": Resource, "setups": Setup}


def meaning(shop):
    return {
        key: [MODELS[key].model_validate(each) for each in value] if key in MODELS else value
        for key, value in shop.items()
        if value
    }


def edited(**rows):
    return shop_tables(PLAIN) | rows


def shops():
    yield AWKWARD
    yield shop_document(read_uploads([("template.xlsx", template_workbook())]).require())
    for path in sorted((Path(__file__).parents[2] / "examples").glob("*.json")):
        yield shop_document(jsp.read(path))


@pytest.mark.parametrize("shop", [*shops()], ids=lambda shop: shop["name"])
def test_a_shop_comes_back_from_its_tables_and_its_workbook(shop):
    for tables in (shop_tables(shop), tables_in("shop.xlsx", shop_workbook(shop))):
        document, faults = parse_tables(tables)
        assert faults == []
        assert meaning(document) == meaning(shop)


def test_cells_are_spelt_as_in_any_workbook():
    document, faults = parse_tables(
        edited(
            Machines=[[""] * 7, ["Saw", "days", "2", "nein", "80", "", ""]],
            Shifts=[["Days", "Montag bis Freitag", "6", "2:30 pm", ""]],
            Downtime=[["saw", "03/04/2027 8:00", "25/04/2027", ""]],
            Holidays=[["24.12.2027", "", ""]],
            Changeovers=[["", "red", "", "1h 30min"]],
        )
    )
    assert faults == []
    assert document["machines"] == [
        {"id": "Saw", "calendar": "Days", "capacity": 2, "efficiency": 0.8}
        | {"downtime": [["2027-04-03T08:00", "2027-04-25"]]}
    ]
    shifts = [{"days": WEEKDAYS, "from": "06:00", "to": "14:30"}]
    assert document["calendars"] == [{"id": "Days", "shifts": shifts, "holidays": ["2027-12-24"]}]
    assert document["setups"] == [{"machine": "*", "from": "red", "to": "*", "duration": 90}]


@pytest.mark.parametrize(
    ("table", "row", "column", "words"),
    [
        ("Machines", ["Lathe", "Dayz", "", "", "", "", ""], 1, 'did you mean "Days"'),
        ("Machines", ["Lathe", "", "1.5", "", "", "", ""], 2, "whole number"),
        ("Machines", ["Lathe", "", "", "yes", "", "4", ""], 5, "no load"),
        ("Machines", ["Saw", "", "", "", "", "", ""], 0, "Row 1 has this already"),
        ("Machines", ["", "Days", "", "", "", "", ""], 0, "No value"),
        ("Shifts", ["Days", "Sat", "06:00", "", ""], 3, "needs its days"),
        ("Shifts", ["Days", "Sat", "25:00", "12:00", ""], 2, "time of day"),
        ("Holidays", ["2027-08-13", "2027-08-02", ""], 1, "on or after"),
        ("Downtime", ["Saw", "03/04/2027", "2027-05-01", ""], 1, "3 April 2027 or 4 March 2027"),
        ("Downtime", ["Saw", "2027-05-02 10:00", "2027-05-01", ""], 2, "before its start"),
        ("Downtime", ["Saw", "2027-05-01", "2027-05-01", "2"], 3, "only 1"),
        ("Overtime", ["Saw", "", "Days", "2027-05-01", "2027-05-01"], 0, "Name one"),
        ("Needs", ["Saw", "sawing", "", ""], 1, "nobody's name or skill"),
        ("Changeovers", ["", "a", "b", "1:30"], 3, "hours or minutes"),
        ("Changeovers", ["", "a", "b", "1.500"], 3, "may be"),
        ("Changeovers", ["", "a", "b", "#REF!"], 3, "formula's error"),
    ],
)
def test_a_fault_points_at_its_cell(table, row, column, words):
    tables = shop_tables(PLAIN)
    tables[table].append(row)
    [fault] = parse_tables(tables)[1]
    assert fault[:3] == (table, len(tables[table]) - 1, column)
    assert words in fault.message


def test_tables_past_the_limit_are_refused():
    for table, row, copies in (
        ("Shifts", [""] * 5, 50_001),
        ("Holidays", ["2027-01-01", "2027-12-31", ""], 200),
    ):
        with pytest.raises(jsp.InputError, match="50,000"):
            parse_tables(edited(**{table: [row] * copies}))


def workbook(name, *rows):
    book, output = Workbook(), io.BytesIO()
    book.active.title = name
    for row in rows:
        book.active.append(row)
    book.save(output)
    return output.getvalue()


def test_a_workbook_may_have_some_of_the_sheets_and_columns_in_any_order():
    data = workbook("changeovers", ["Duration (h)", "To"], [1.125, "red"])
    assert parse_tables(edited(**tables_in("a.xlsx", data)))[0]["setups"][0]["duration"] == 67.5
    data = workbook("Downtime", ["To", "From", "Machine"], ["2027-01-06", datetime(2027, 1, 5, 8), "Saw"])
    assert tables_in("a.xlsx", data) == {"Downtime": [["Saw", "2027-01-05 08:00", "2027-01-06", ""]]}
    with pytest.raises(jsp.InputError, match="no use for the column “Speed”"):
        tables_in("a.xlsx", workbook("Machines", ["Machine", "Speed"], ["Saw", 2]))


def test_a_shops_workbook_is_not_misread_as_part_of_a_plan():
    files = [("orders.csv", b"Order,Machine,Minutes\nA,Saw,5"), ("shop.xlsx", shop_workbook(PLAIN))]
    with pytest.raises(jsp.InputError, match="Load it under Shops"):
        read_uploads(files).require()


def test_a_day_of_work_in_an_export_is_as_long_as_the_shops_shifts():
    export = [("orders.csv", b"Order,Machine,Time (days)\nA,Saw,2\nA,Plater,2")]
    [job] = read_uploads(export, None, Shop.model_validate(PLAIN)).require().jobs
    assert [step.duration for step in job.operations] == [2 * 8 * 60, 2 * 24 * 60]


def merged(my_edit, their_edit):
    base = edited(Downtime=[["Saw", "2027-01-05", "2027-01-05", ""], ["Saw", "2027-02-05", "2027-02-05", ""]])
    mine, theirs = copy.deepcopy(base), copy.deepcopy(base)
    my_edit(mine)
    their_edit(theirs)
    return merge_tables(base, mine, theirs)


def put(table, row, column, text):
    return lambda tables: tables[table][row].__setitem__(column, text)


def test_edits_to_other_cells_and_rows_are_all_kept():
    tables, collisions = merged(put("Machines", 0, 2, "2"), put("Machines", 0, 4, "80%"))
    assert (tables["Machines"][0], collisions) == (["Saw", "Days", "2", "", "80%", "", ""], [])
    tables, collisions = merged(put("Downtime", 0, 2, "2027-01-06"), put("Downtime", 1, 2, "2027-02-07"))
    assert ([row[2] for row in tables["Downtime"]], collisions) == (["2027-01-06", "2027-02-07"], [])
    tables, collisions = merged(put("Settings", 0, 0, "Plant"), lambda tables: tables["Machines"].pop())
    assert (tables["Settings"][0][0], len(tables["Machines"]), collisions) == ("Plant", 1, [])


def test_edits_to_the_same_thing_collide():
    tables, [collision] = merged(put("Machines", 1, 2, "2"), put("Machines", 1, 2, "3"))
    assert (collision.mine, collision.theirs[0][2]) == ([tables["Machines"][1]], "3")
    _, [collision] = merged(lambda tables: tables["Machines"].pop(), put("Machines", 1, 2, "3"))
    assert (collision.mine, collision.theirs[0][:3]) == ([], ["Mill", "Days", "3"])
    _, [collision] = merged(put("Downtime", 0, 2, "2027-01-06"), put("Downtime", 0, 2, "2027-01-07"))
    assert (collision.mine[0][2], collision.theirs[0][2]) == ("2027-01-06", "2027-01-07")
