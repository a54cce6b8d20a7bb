import json
import re
from html import unescape

from hicats_dashboards.lists import work_lists
from hicats_dashboards.report import html_report
from tests.dashboards.plans import odd_plan, weekend_plan

OPENING = '<script type="application/json" id="hicats-result">'


def table_rows(markup):
    rows = re.findall(r"<tr.*?</tr>", re.sub(r"<thead>.*?</thead>", "", markup, flags=re.S), flags=re.S)
    return [[unescape(text) for text in re.findall(r">([^<>]+)<", row) if text.strip()] for row in rows]


def test_the_report_embeds_its_result_whatever_the_names():
    problem, result = odd_plan()
    _, embedded = html_report(problem, result).split(OPENING)
    assert json.loads(embedded.partition("</script>")[0]) == result.to_dict()


def test_a_machines_list_goes_day_by_day_and_says_where_each_part_goes_next():
    assert table_rows(work_lists(*weekend_plan(), machine="Paint")) == [
        ["Fri 8 Jan"],
        ["14:00", "Mon 11 Jan 09:00", "A", "Step 1 of 2: Coat", "3 h", "Oven"],
        ["Mon 11 Jan"],
        ["09:20", "10:30", "B", "Step 1 of 1", "20 min, to white", "1 h 10 min", "–"],
    ]


def test_only_units_with_work_get_a_list():
    assert re.findall("<h2>(.*)</h2>", work_lists(*weekend_plan())) == ["Paint", "Oven #2"]
