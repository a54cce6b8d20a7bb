"""axe-core's verdict on a page."""

from axe_playwright_python.sync_playwright import Axe


def expect_accessible(page):
    """Fail on any serious or critical finding in the page as it now stands."""
    findings = [
        f"{violation['id']} at {node['target']}: {node['failureSummary']}"
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
    assert not findings, "\n".join(findings)
