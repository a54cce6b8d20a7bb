import json

from hicats_dashboards.report import html_report
from tests.dashboards.plans import odd_plan

OPENING = '<script type="application/json" id="hicats-result">'


def test_the_report_embeds_its_result_whatever_the_names():
    problem, result = odd_plan()
    _, embedded = html_report(problem, result).split(OPENING)
    assert json.loads(embedded.partition("</script>")[0]) == result.to_dict()
