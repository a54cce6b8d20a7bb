"""A small shop as a workbook that uses every rule, for a planner to write over."""

import io
from datetime import date, datetime, time, timedelta

from xlsxwriter import Workbook

from jsp.writers.sheets import SheetWriter, Value

_HELP = {
    "General": "Write over the examples. Delete any sheet or column that you don't need.",
    "Settings": "When the plan starts, the shop's time zone, and the unit of times that state none.",
    "Orders": "A due date with no time means the end of that day. Weight says how much lateness counts.",
    "After": "The orders that must end before this one starts, as for an assembly: 1001 | 1002.",
    "Operations": "A row for each step. It takes its setup time plus the quantity times the time per piece.",
    "Alternatives": "Write Mill 1 | Mill 2, or repeat the step on another row if the times differ.",
    "Wait after": "Cooling or transport before the next step. It holds no machine.",
    "May pause": "Write no if the step must fit into one stretch of open time.",
    "Pinned start": "Fixes a step. Name the machine too if it has alternatives.",
    "Machines": "Identical units work side by side. A machine with no calendar never closes.",
    "Shifts": "A shift may cross midnight. For a break, write the hours before and after it on two rows.",
    "Holidays": "With no calendar named, a holiday closes all of them.",
    "Changeovers": "Time between two families on a machine. * stands for any other family.",
}


def template_workbook(today: date | None = None) -> bytes:
    """The filled-in template, as xlsx. Its plan starts on the Monday after `today`."""
    today = today or date.today()
    output = io.BytesIO()
    with Workbook(output, {"in_memory": True}) as workbook:
        sheets = SheetWriter(workbook)
        sheets.add("Read me", {"Topic": 16, "How to fill it in": 100}, _HELP.items())
        for name, (headings, *rows) in _tables(today + timedelta(7 - today.weekday())).items():
            sheets.add(name, {str(heading): max(17, len(str(heading)) + 4) for heading in headings}, rows)
    return output.getvalue()


def _tables(monday: date) -> dict[str, list[list[Value]]]:
    def at(days: int, hour: int) -> datetime:
        return datetime.combine(monday + timedelta(days), time(hour))

    steps: list[Value] = ["Order", "Step", "Operation", "Machine", "Setup time (min)", "Time per piece (min)"]
    rules: list[Value] = ["Wait after (min)", "May pause", "Pinned start", "Pinned machine", "Pinned unit"]
    return {
        "Settings": [
            ["Setting", "Value"],
            ["Name", "Example week"],
            ["Start", at(0, 6)],
            ["Time zone", "Europe/Berlin"],
            ["Time unit", "minute"],
        ],
        "Orders": [
            ["Order", "Quantity", "Release", "Due", "Weight", "After"],
            ["1001", 40, None, monday + timedelta(1), 1],
            ["1002", 40, None, at(1, 12), 2],
            ["1003", 25, at(0, 10), monday + timedelta(3), 1],
            ["1004", 40, None, monday + timedelta(4), 3, "1001 | 1002"],
        ],
        "Operations": [
            [*steps, *rules, "Family"],
            ["1001", 10, "Cut", "Saw", 10, 1.5, None, None, at(0, 6), "Saw", 1],
            ["1001", 20, "Mill faces", "Mill 1 | Mill 2", 30, 4],
            ["1001", 30, "Paint", "Paint booth", 0, 2, 120, "no", None, None, None, "black"],
            ["1001", 40, "Inspect", "Bench", 0, 0.5],
            ["1002", 10, "Cut", "Saw", 10, 1],
            ["1002", 20, "Mill slot", "Mill 1", 20, 3],
            ["1002", 20, "Mill slot", "Mill 2", 20, 4.5],
            ["1002", 30, "Paint", "Paint booth", 0, 1.5, None, "no", None, None, None, "white"],
            ["1003", 10, "Mill pocket", "Mill 2", 45, 8],
            ["1003", 20, "Paint", "Paint booth", 0, 3, None, "no", None, None, None, "black"],
            ["1004", 10, "Assemble", "Bench", 15, 6],
        ],
        "Machines": [
            ["Machine", "Identical units", "Calendar", "Initial family"],
            ["Saw", 1, "Days"],
            ["Mill 1", 1, "Two shifts"],
            ["Mill 2", 1, "Days"],
            ["Paint booth", 1, "Days", "white"],
            ["Bench", 3, "Days"],
        ],
        "Shifts": [
            ["Calendar", "Days", "From", "To"],
            ["Days", "Mon-Fri", "06:00", "11:00"],
            ["Days", "Mon-Fri", "11:30", "14:30"],
            ["Two shifts", "Mon-Fri", "06:00", "22:00"],
        ],
        "Holidays": [["Date", "Calendar"], [monday + timedelta(2)]],
        "Downtime": [["Machine", "From", "To"], ["Mill 1", at(0, 12), at(0, 15)]],
        "Changeovers": [
            ["Machine", "From", "To", "Duration (min)"],
            ["Paint booth", "black", "white", 45],
            ["Paint booth", "*", "*", 15],
        ],
    }
